#ifndef FW_IO_CASE_LIST_H
#define FW_IO_CASE_LIST_H

#include "base/text.h"

/* A list of values, cut at its commas. Start it zeroed. */
typedef struct {
    char **items, *storage;
    int count;
} fw_list;

typedef enum { FW_ITEMS_OF_TEXT, FW_ITEMS_OF_NUMBERS, FW_ITEMS_OF_INTEGERS } fw_item_kind;

/* Commas within parentheses or quotes stay. Among numbers, refuses one that may be part of a
 * number. */
fw_status fw_list_split(fw_list *list, const char *written, fw_item_kind items, fw_error *error);

/* Item k of a list of lengths. As in a sweep, a unit after the last one alone is for all. */
typedef struct {
    char chars[512];
} fw_list_item;

fw_list_item fw_item_with_unit(const fw_list *list, int k);

void fw_list_free(fw_list *list);

#endif
