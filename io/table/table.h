/* Text tables as people, spreadsheets, instruments and CFD programs save them. Every line after the
 * headings that is neither blank nor a comment is a row, so that none is dropped unseen. */
#ifndef FW_IO_TABLE_TABLE_H
#define FW_IO_TABLE_TABLE_H

#include "io/table/heading.h"

typedef struct {
    const char *path;
    int rows, columns;
    bool numeric[FW_TABLE_COLUMNS]; /* most of what the column holds is numbers */
    fw_heading heading[FW_TABLE_COLUMNS];
    const char **cells; /* row by row */
    int *lines;         /* of each row in the file */
    bool *misaligned;   /* the row has too many cells, or too few to tell which is missing */
    char *storage;
} fw_table;

/* `names` are those that its headings may have; they tell the headings from a title. The table
 * keeps `path`. Free it also after a failure. */
fw_status fw_table_read(fw_table *table, const char *path, const char *const *names,
                        fw_error *error);
void fw_table_free(fw_table *table);

/* The same in two steps. The caller frees the text; without one, the second reads the file. */
fw_status fw_table_text(const char *path, char **text, fw_error *error);
fw_status fw_table_parse(fw_table *table, const char *path, const char *text,
                         const char *const *names, fw_error *error);

static inline const char *fw_table_cell(const fw_table *table, int row, int column) {
    return table->cells[(ptrdiff_t)row * table->columns + column];
}

/* The column that has one of these names, the earlier the better; or -1. */
int fw_table_column(const fw_table *table, const char *const *names, fw_quantity quantity);

/* Refuses, naming its line and column, a cell that holds no number. */
fw_status fw_table_number(const fw_table *table, int row, int column, double *number,
                          fw_error *error);

/* layout.c: which separator the text has, and which cells of a typical row are numbers. */
typedef struct {
    char separator;
    uint64_t numbers;
    int count; /* of that row's cells */
} fw_table_layout;

fw_table_layout fw_find_table_layout(const char *text, char *storage);

#endif
