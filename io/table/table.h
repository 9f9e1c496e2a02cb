/* Text tables as people, spreadsheets, instruments and CFD programs save them. A line after the
 * headings is a row, or blank, a comment or a repeat of a line above the rows; or `left_out` names
 * it. */
#ifndef FW_IO_TABLE_TABLE_H
#define FW_IO_TABLE_TABLE_H

#include "base/warning.h"
#include "io/table/heading.h"
#include "io/table/layout.h"

typedef struct {
    const char *path;
    int rows, columns;
    fw_cell_kind *kind; /* of most of each column's cells */
    fw_heading *heading;
    int heading_line;   /* 0 if there is none */
    const char **cells; /* row by row */
    int *lines;         /* of each row in the file */
    bool *misaligned;   /* the row has too many cells, or too few to tell which is missing */
    char *preamble;     /* all the text above the rows */
    fw_error left_out;  /* rows that sum up the others, and words after the last */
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

/* Names the lines that were left out, if any were. */
void fw_advise_on_table(fw_adviser to, const fw_table *table);

static inline const char *fw_table_cell(const fw_table *table, int row, int column) {
    return table->cells[(ptrdiff_t)row * table->columns + column];
}

static inline bool fw_is_numeric(const fw_table *table, int column) {
    return table->kind[column] == FW_CELL_NUMBER;
}

/* column.c */

/* The column that has one of these names, the earlier the better; or -1. */
int fw_table_column(const fw_table *table, const char *const *names, fw_quantity quantity);

/* A column's name, and its unit wherever the table states that. */
fw_column_label fw_table_label(const fw_table *table, int column, fw_quantity quantity);

/* Such as "column 2 (h [mm])". */
fw_origin fw_column_name(const fw_table *table, int column);

/* The first row whose number lacks a sign that another in its column has; -1 if there is none. A
 * zero needs none. */
int fw_row_without(const fw_table *table, int column, char sign);

/* Whether it only numbers the rows. */
bool fw_is_counter(const fw_table *table, int column);

/* Refuses, naming its line and column, a cell that holds no number. */
fw_status fw_table_number(const fw_table *table, int row, int column, double *number,
                          fw_error *error);

/* For a column of times of day: each row's seconds since the earliest. */
fw_status fw_table_seconds(const fw_table *table, int column, double *seconds, fw_error *error);

/* statements.c: in seconds, from a line such as "Sample rate: 2 kHz" or "Delta_X, 0.002". NaN if
 * none says. */
double fw_stated_interval(const fw_table *table);

#endif
