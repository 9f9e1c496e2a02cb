/* Text tables of numbers, as people and spreadsheets save them. */
#ifndef FW_IO_TABLE_H
#define FW_IO_TABLE_H

#include "base/text.h"

enum { FW_TABLE_COLUMNS = 64 };

typedef struct {
    int rows, columns;
    double *values; /* row by row; NaN in columns that hold no numbers */
    bool numeric[FW_TABLE_COLUMNS];
    fw_word name[FW_TABLE_COLUMNS],
        unit[FW_TABLE_COLUMNS]; /* from a header such as "x [m]"; else empty */
} fw_table;

/* Finds the separator, skips a title, blank rows and comments, and reads decimal commas. */
fw_status fw_table_read(fw_table *table, const char *path, fw_error *error);
void fw_table_free(fw_table *table);

/* The numeric column that has one of these names, or -1. */
int fw_table_column(const fw_table *table, const char *const *names);

/* Adds a cell to a line of CSV, quoted if need be, and so that no spreadsheet takes it for a
 * formula. */
void fw_add_csv_text(fw_text *csv, const char *cell);

#endif
