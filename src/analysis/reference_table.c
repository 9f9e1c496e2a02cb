#include <stdlib.h>

#include "analysis/comparison.h"
#include "io/table.h"
#include "io/units.h"

static int next_numeric(const fw_table *table, int after, int but) {
    for (int k = after + 1; k < table->columns; k++)
        if (table->numeric[k] && k != but)
            return k;
    return -1;
}

/* Counted from 0; *x is -1 for a table without x. */
static fw_status choose_columns(const fw_table *table, const char *path,
                                const fw_comparison_options *options, int *x, int *h,
                                fw_error *error) {
    static const char *const x_names[] = {"x", "position", NULL},
                             *const h_names[] = {"h", "thickness", NULL},
                             *const rate_names[] = {"qx", NULL};
    *x = options->x_column ? options->x_column - 1 : fw_table_column(table, x_names);
    *h = options->h_column ? options->h_column - 1 : fw_table_column(table, h_names);
    const bool only_fields = !isnan(options->spacing) || fw_table_column(table, rate_names) >= 0;
    if (*x < 0 && !only_fields)
        *x = next_numeric(table, -1, *h);
    if (*h < 0)
        *h = next_numeric(table, -1, *x);
    if (*h < 0 || *h >= table->columns || !table->numeric[*h] || *x >= table->columns ||
        (*x >= 0 && !table->numeric[*x]) || *x == *h)
        return FW_REFUSE(error,
                         "%s: cannot find numbers for x and h among its %d columns; choose them "
                         "with --x-column and --h-column, or give --spacing",
                         path, table->columns);
    return FW_OK;
}

static fw_status take_points(const fw_study *study, const fw_table *table, const char *path,
                             const fw_comparison_options *options, fw_units *units,
                             fw_comparison *comparison, fw_error *error) {
    int x, h;
    double x_factor, h_factor;
    FW_TRY(choose_columns(table, path, options, &x, &h, error));
    FW_TRY(fw_error_locate(error,
                           fw_unit_in_model(units,
                                            options->x_unit ? options->x_unit
                                            : x < 0         ? ""
                                                            : table->unit[x].chars,
                                            FW_LENGTH, &study->scales, &x_factor, error),
                           path));
    FW_TRY(fw_error_locate(
        error,
        fw_unit_in_model(units, options->h_unit ? options->h_unit : table->unit[h].chars,
                         FW_THICKNESS, &study->scales, &h_factor, error),
        path));
    FW_TRY(FW_NEW(comparison->x, table->rows, error));
    FW_TRY(FW_NEW(comparison->reference, table->rows, error));
    comparison->count = table->rows;
    /* The paper's solver writes a row per cell and one for the inlet. */
    const double spacing = isnan(options->spacing)
                               ? study->length / (table->rows - (table->rows != study->nx))
                               : options->spacing;
    for (int k = 0; k < table->rows; k++) {
        const double *row = table->values + (ptrdiff_t)k * table->columns;
        comparison->x[k] = x < 0 ? (k + 0.5) * spacing : row[x] * x_factor;
        comparison->reference[k] = row[h] * h_factor;
        if (!(row[h] > 0))
            return FW_REFUSE(
                error, "%s: column %d holds %g, which is no thickness; choose h with --h-column",
                path, h + 1, row[h]);
    }
    return FW_OK;
}

fw_status fw_read_reference_table(const fw_study *study, const char *path,
                                  const fw_comparison_options *options, fw_comparison *comparison,
                                  fw_error *error) {
    fw_table table;
    fw_units units = {0};
    fw_status status = fw_table_read(&table, path, error);
    if (status == FW_OK)
        status = take_points(study, &table, path, options, &units, comparison, error);
    fw_table_free(&table);
    fw_units_close(&units);
    return status;
}
