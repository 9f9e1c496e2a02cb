/* A table has a row per point of a grid over some of x, z and time, in any order. */
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/input/input.h"
#include "io/table/table.h"

enum { COLUMNS = FW_AXES + FW_INPUT_FIELDS, ALIASES = 12 };

static const char *const axis_headings[FW_AXES][ALIASES] = {
    {"x", "x coordinate", "position", "distance", "x position", "points:0"},
    {"z", "z coordinate", "span", "z position", "points:2"},
    {"time", "t", "flow time", "seconds", "elapsed time"}};
static const char *const field_headings[FW_INPUTS][FW_INPUT_FIELDS][ALIASES] = {
    {{"h", "thickness", "film thickness"}, {"qx"}, {"qz"}},
    {{"pressure", "p", "static pressure", "gauge pressure", "wall pressure"},
     {"shear x", "tau x", "tx", "x wall shear", "wall shear x", "x wall shear stress", "shear",
      "tau", "shear stress"},
     {"shear z", "tau z", "tz", "z wall shear", "wall shear z", "z wall shear stress"}},
    {{"signal", "s"}}};

typedef struct {
    fw_input *input;
    fw_table table;
    int column[COLUMNS]; /* of the axes, then the fields; -1 where there is none */
    double *at[FW_AXES], *values;
    int count[FW_AXES], dimension[FW_AXES], rank;
    int *row_of; /* each point of the grid, plus 1 */
} conversion;

static fw_quantity quantity_of(const conversion *c, int k) {
    return k >= FW_AXES         ? fw_input_forms[c->input->kind].quantities[k - FW_AXES]
           : k == FW_ALONG_TIME ? FW_TIME
                                : FW_LENGTH;
}

static bool is_taken(const conversion *c, int column) {
    for (int k = 0; k < COLUMNS; k++)
        if (c->column[k] == column)
            return true;
    return false;
}

static fw_status choose_columns(conversion *c, fw_error *error) {
    const fw_input_kind kind = c->input->kind;
    int spare = -1, spares = 0;
    bool any = false;
    for (int k = 0; k < COLUMNS; k++) {
        c->column[k] = fw_table_column(
            &c->table, k < FW_AXES ? axis_headings[k] : field_headings[kind][k - FW_AXES],
            quantity_of(c, k));
        any |= k >= FW_AXES && c->column[k] >= 0;
    }
    if (kind == FW_INLET_INPUT && !*c->table.heading[0].text && c->table.columns == 2)
        c->column[FW_ALONG_TIME] = 0;
    for (int column = 0; column < c->table.columns; column++)
        if (c->table.numeric[column] && !is_taken(c, column)) {
            spare = column;
            spares++;
        }
    if (kind == FW_INLET_INPUT && !any && spares == 1) {
        c->column[FW_AXES] = spare;
        any = true;
    }
    const fw_axis_name main = kind == FW_INLET_INPUT ? FW_ALONG_TIME : FW_ALONG_X;
    if (any && (c->column[main] >= 0 || c->column[FW_ALONG_TIME] >= 0))
        return FW_OK;
    return FW_REFUSE(error, "%s: no column is headed %s; head the columns as in: %s", c->table.path,
                     any ? fw_axis_names[main] : field_headings[kind][0][0],
                     kind == FW_INLET_INPUT ? "time [s], signal"
                     : kind == FW_GAS_INPUT ? "x [mm], pressure [Pa], shear_x [Pa]"
                                            : "x [mm], h [um]");
}

static fw_status number_at(const conversion *c, int row, int k, double *number, fw_error *error) {
    const fw_status status = fw_table_number(&c->table, row, c->column[k], number, error);
    if (status != FW_OK)
        fw_error_append(error, "; correct the row, or delete it");
    return status;
}

static int rising(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static fw_status read_axis(conversion *c, int which, fw_error *error) {
    c->count[which] = 1;
    if (c->column[which] < 0)
        return FW_OK;
    FW_TRY(FW_NEW(c->at[which], c->table.rows, error));
    double *at = c->at[which];
    for (int row = 0; row < c->table.rows; row++)
        FW_TRY(number_at(c, row, which, &at[row], error));
    qsort(at, (size_t)c->table.rows, sizeof *at, rising);
    for (int row = 1; row < c->table.rows; row++)
        if (at[row] > at[c->count[which] - 1])
            at[c->count[which]++] = at[row];
    return FW_OK;
}

static fw_status place_rows(conversion *c, fw_error *error) {
    const fw_table *table = &c->table;
    const double points = (double)c->count[0] * c->count[1] * c->count[2];
    if (points > table->rows)
        return FW_REFUSE(error,
                         "%s: its %d rows do not fill a grid of %d x, %d z and %d times; give a "
                         "row for every combination",
                         table->path, table->rows, c->count[0], c->count[1], c->count[2]);
    FW_TRY(FW_NEW(c->row_of, table->rows, error));
    for (int row = 0; row < table->rows; row++) {
        ptrdiff_t point = 0;
        for (int which = FW_AXES - 1; which >= 0; which--) {
            if (c->column[which] < 0)
                continue;
            const double value = fw_cell_number(fw_table_cell(table, row, c->column[which])),
                         *found = bsearch(&value, c->at[which], (size_t)c->count[which],
                                          sizeof value, rising);
            point = point * c->count[which] + (found - c->at[which]);
        }
        if (c->row_of[point])
            return FW_REFUSE(error,
                             "%s:%d: this row is at the same point as line %d; keep one of them",
                             table->path, table->lines[row], table->lines[c->row_of[point] - 1]);
        c->row_of[point] = row + 1;
    }
    return FW_OK;
}

static fw_status add_variable(const conversion *c, const char *name, int column,
                              fw_quantity quantity, int rank, const int *dimensions,
                              const double *values, fw_error *error) {
    static const char *const fluents[] = {"x coordinate",
                                          NULL}; /* it writes SI, and does not say so */
    const fw_reader *reader = &c->input->reader;
    const fw_column_label label = fw_heading_label(&c->table.heading[column], quantity);
    const char *unit = *label.unit.chars || fw_table_column(&c->table, fluents, FW_LENGTH) < 0
                           ? label.unit.chars
                           : fw_quantities[quantity].si;
    int id = -1;
    FW_TRY(fw_reader_check(reader, nc_def_var(reader->id, name, NC_DOUBLE, rank, dimensions, &id),
                           error));
    if (unit && *unit)
        nc_put_att_text(reader->id, id, "units", strlen(unit), unit);
    nc_enddef(reader->id);
    FW_TRY(fw_reader_check(reader, nc_put_var_double(reader->id, id, values), error));
    return fw_reader_check(reader, nc_redef(reader->id), error);
}

static fw_status convert(conversion *c, fw_error *error) {
    static int made; /* each needs a name of its own */
    fw_reader *reader = &c->input->reader;
    char name[64];
    FW_TRY(choose_columns(c, error));
    for (int which = 0; which < FW_AXES; which++)
        FW_TRY(read_axis(c, which, error));
    FW_TRY(place_rows(c, error));
    FW_TRY(FW_NEW(c->values, c->table.rows, error));
    FW_TRY(fw_format(&reader->path, error, "%s", c->table.path));
    snprintf(name, sizeof name, "table-%d", made++);
    FW_TRY(fw_reader_check(reader, nc_create(name, NC_DISKLESS | NC_64BIT_OFFSET, &reader->id),
                           error));
    reader->open = true;
    for (int which = FW_AXES - 1; which >= 0; which--) {
        if (c->count[which] == 1)
            continue;
        int *dimension = &c->dimension[c->rank++];
        nc_def_dim(reader->id, fw_axis_names[which], (size_t)c->count[which], dimension);
        FW_TRY(add_variable(c, fw_axis_names[which], c->column[which], quantity_of(c, which), 1,
                            dimension, c->at[which], error));
    }
    for (int k = FW_AXES; k < COLUMNS; k++) {
        if (c->column[k] < 0)
            continue;
        for (int point = 0; point < c->table.rows; point++)
            FW_TRY(number_at(c, c->row_of[point] - 1, k, &c->values[point], error));
        FW_TRY(add_variable(c, fw_input_forms[c->input->kind].names[k - FW_AXES][0], c->column[k],
                            quantity_of(c, k), c->rank, c->dimension, c->values, error));
    }
    /* So that the advice can name a column that looks like input and is not used. */
    for (int column = 0, id; column < c->table.columns; column++)
        if (c->table.numeric[column] && !is_taken(c, column) &&
            !strstr(c->table.heading[column].text, "number") &&
            !strstr(c->table.heading[column].text, "coordinate"))
            nc_def_var(reader->id, fw_heading_label(&c->table.heading[column], FW_PURE).name,
                       NC_DOUBLE, c->rank, c->dimension, &id);
    return fw_reader_check(reader, nc_enddef(reader->id), error);
}

fw_status fw_input_read_table(fw_input *input, fw_error *error) {
    static const char *const names[] = {"x",     "z",   "t",      "time", "p", "pressure",
                                        "shear", "tau", "signal", "h",    NULL};
    conversion c = {.input = input};
    const char *path = input->setup->input_files[input->kind];
    fw_status status = fw_table_parse(&c.table, path, fw_input_shared_text(input), names, error);
    if (status == FW_OK)
        status = convert(&c, error);
    for (int which = 0; which < FW_AXES; which++)
        free(c.at[which]);
    free(c.values);
    free(c.row_of);
    fw_table_free(&c.table);
    return status;
}
