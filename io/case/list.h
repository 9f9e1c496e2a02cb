#ifndef FW_IO_CASE_LIST_H
#define FW_IO_CASE_LIST_H

#include "base/text.h"

/* A list of values, cut at its commas. Start it zeroed. */
typedef struct {
    char **items, *storage;
    int count;
} fw_list;

/* Commas within parentheses or quotes stay. With `numeric`, refuses what may be a decimal comma. */
fw_status fw_list_split(fw_list *list, const char *written, bool numeric, fw_error *error);
void fw_list_free(fw_list *list);

#endif
