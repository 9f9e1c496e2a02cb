#include <stdlib.h>

#include "analysis/comparison.h"
#include "io/table/table.h"

#define X_NAMES "x", "position", "distance", "x position", "position x", "x coordinate"
#define H_NAMES \
    "h", "thickness", "film thickness", "thickness h", "film thickness h", "height", "film height"

enum { MOST_NAMED = 5 };

static int numeric_columns(const fw_table *table) {
    int count = 0;
    for (int k = 0; k < table->columns; k++)
        count += fw_is_numeric(table, k);
    return count;
}

static int first_numeric(const fw_table *table, int but) {
    for (int k = 0; k < table->columns; k++)
        if (fw_is_numeric(table, k) && k != but)
            return k;
    return -1;
}

/* Counted from 0; *x is -1 for a table without x. */
static fw_status choose_columns(const fw_table *table, const fw_comparison_options *options, int *x,
                                int *h, fw_error *error) {
    static const char *const x_names[] = {X_NAMES, NULL}, *const h_names[] = {H_NAMES, NULL},
                             *const rate_names[] = {"qx", NULL};
    *x = options->x_column ? options->x_column - 1 : fw_table_column(table, x_names, FW_LENGTH);
    *h = options->h_column ? options->h_column - 1 : fw_table_column(table, h_names, FW_THICKNESS);
    const bool only_fields =
        !isnan(options->spacing) || fw_table_column(table, rate_names, FW_FLOW_RATE) >= 0;
    const bool guessed = (*x < 0 || *h < 0) && !only_fields;
    if (*x < 0 && !only_fields)
        *x = first_numeric(table, *h);
    if (*h < 0)
        *h = first_numeric(table, *x);
    for (int k = 0; k < 2; k++) { /* the first cell shows what is wrong with a column of text */
        const int column = k ? *h : *x;
        double number;
        if (column >= 0 && column < table->columns && !fw_is_numeric(table, column) &&
            fw_table_number(table, 0, column, &number, error) != FW_OK) {
            fw_error_append(error, "; give numbers alone, with their unit in the heading");
            return FW_BAD_INPUT;
        }
    }
    if (*h < 0 || *h >= table->columns || *x >= table->columns || *x == *h ||
        (*x < 0 && !only_fields && table->columns > 1))
        return FW_REFUSE(error,
                         "%s: cannot find numbers for x and h among its %d columns; choose them "
                         "with --x-column and --h-column, or give --spacing",
                         table->path, table->columns);
    if (guessed && numeric_columns(table) > 2)
        fw_warn(
            options->adviser,
            "%s: its headings do not name both x and h, so columns %d and %d are taken for them; "
            "--x-column and --h-column choose",
            table->path, *x + 1, *h + 1);
    return FW_OK;
}

static fw_status factor_of(const fw_study *study, const fw_table *table, int column,
                           fw_quantity quantity, const fw_comparison_options *options,
                           double *factor, fw_error *error) {
    const char *chosen = quantity == FW_LENGTH ? options->x_unit : options->h_unit;
    const fw_column_label label = fw_table_label(table, column, quantity);
    const char *unit = chosen ? chosen : label.unit.chars,
               letter = quantity == FW_LENGTH ? 'x' : 'h';
    if (!*unit && study->scales.known)
        fw_warn(options->adviser,
                "%s: column %d states no unit, so %c is dimensionless, and 1 stands for %.4g m; "
                "head it like %c [mm], or give --%c-unit",
                table->path, column + 1, letter, fw_scale_of(&study->scales, quantity), letter,
                letter);
    return fw_error_locate(error, fw_unit_in_model(unit, quantity, &study->scales, factor, error),
                           table->path);
}

static fw_status read_point(const fw_table *table, int row, int x, int h, double point[2],
                            fw_error *error) {
    FW_TRY(x < 0 ? FW_OK : fw_table_number(table, row, x, &point[0], error));
    return fw_table_number(table, row, h, &point[1], error);
}

static fw_status take_points(const fw_study *study, const fw_table *table,
                             const fw_comparison_options *options, fw_comparison *comparison,
                             fw_error *error) {
    int x, h;
    double x_factor = 1, h_factor = 1;
    fw_advise_on_table(options->adviser, table);
    FW_TRY(choose_columns(table, options, &x, &h, error));
    FW_TRY(x < 0 ? FW_OK : factor_of(study, table, x, FW_LENGTH, options, &x_factor, error));
    FW_TRY(factor_of(study, table, h, FW_THICKNESS, options, &h_factor, error));
    FW_TRY(FW_NEW(comparison->x, table->rows, error));
    FW_TRY(FW_NEW(comparison->reference, table->rows, error));
    /* The paper's solver writes a row per cell and one for the inlet. */
    const double spacing = isnan(options->spacing)
                               ? study->length / (table->rows - (table->rows != study->nx))
                               : options->spacing;
    for (int row = 0; row < table->rows; row++) {
        double point[2] = {(row + 0.5) * spacing, 0};
        if (read_point(table, row, x, h, point, error) != FW_OK) {
            if (x < 0) { /* it may or may not stand for a cell */
                fw_error_append(error, "; correct the row, or start it with #");
                return FW_BAD_INPUT;
            }
            if (row - comparison->count < MOST_NAMED)
                fw_warn(options->adviser, "%s; the row is left out", error->message);
            continue;
        }
        if (!(point[1] > 0))
            return FW_REFUSE(error,
                             "%s:%d: column %d holds %g, which is no thickness; correct it, or "
                             "choose h with --h-column",
                             table->path, table->lines[row], h + 1, point[1]);
        comparison->x[comparison->count] = point[0] * x_factor;
        comparison->reference[comparison->count++] = point[1] * h_factor;
    }
    if (table->rows - comparison->count > MOST_NAMED)
        fw_warn(options->adviser, "%s: in all, %d of its %d rows cannot be read and are left out",
                table->path, table->rows - comparison->count, table->rows);
    return FW_OK;
}

fw_status fw_read_reference_table(const fw_study *study, const char *path,
                                  const fw_comparison_options *options, fw_comparison *comparison,
                                  fw_error *error) {
    static const char *const names[] = {X_NAMES, H_NAMES, "qx", NULL};
    fw_table table;
    fw_status status = fw_table_read(&table, path, names, error);
    if (status == FW_OK)
        status = take_points(study, &table, options, comparison, error);
    fw_table_free(&table);
    return status;
}
