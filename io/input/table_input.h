/* An input that is a table: a row for each point of a grid over some of x, z and time, in any
 * order. */
#ifndef FW_IO_INPUT_TABLE_INPUT_H
#define FW_IO_INPUT_TABLE_INPUT_H

#include "io/input/input.h"
#include "io/table/table.h"

/* What a column can be: an axis, or after those a field. */
enum { FW_ROLES = FW_AXES + FW_INPUT_FIELDS };

typedef struct {
    fw_input_kind kind;
    fw_table table;
    int column[FW_ROLES];     /* -1 where there is none */
    double *values[FW_ROLES]; /* of each row; NULL where there are none */
    fw_word unit[FW_ROLES];
    double *at[FW_AXES]; /* the grid */
    int count[FW_AXES];
    int *row_of; /* each of its points */
} fw_table_input;

static inline fw_quantity fw_quantity_of_role(fw_input_kind kind, int role) {
    return role >= FW_AXES         ? fw_input_forms[kind].quantities[role - FW_AXES]
           : role == FW_ALONG_TIME ? FW_TIME
                                   : FW_LENGTH;
}

/* table_columns.c: reads the table, and the values and units of the columns that have a role. */
fw_status fw_read_table_columns(fw_table_input *in, const char *path, const char *text,
                                fw_error *error);

bool fw_has_role(const fw_table_input *in, int column);

/* Those columns that could have been meant as input, and have no role. */
fw_error fw_unused_columns(const fw_table_input *in);

/* table_grid.c: finds the grid that the rows lie on. */
fw_status fw_find_table_grid(fw_table_input *in, fw_error *error);

#endif
