/* A table's separator, found from the shape of its rows. */
#ifndef FW_IO_TABLE_LAYOUT_H
#define FW_IO_TABLE_LAYOUT_H

#include "io/table/record.h"

typedef struct {
    char separator;
    int count;          /* of a typical row's cells */
    int values;         /* of those that are not text; 0 if there is no such row */
    bool has_row_names; /* a quoted number before unquoted ones, as R writes with no heading */
    int needed;         /* cells, to reach the last of these */
    unsigned char kinds[FW_TABLE_COLUMNS + 1]; /* fw_cell_kind */
} fw_table_layout;

/* `storage` needs as much room as the text. */
fw_table_layout fw_find_table_layout(const char *text, char *storage);

/* How many of a typical row's values the record has, each of its kind. */
int fw_values_in_place(const fw_table_layout *layout, const fw_record *record);

#endif
