/* Finding a table's columns, and reading their cells. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "io/table/preamble.h"
#include "io/table/timestamp.h"

int fw_table_column(const fw_table *table, const char *const *names, fw_quantity quantity) {
    int found = -1;
    const char *const *best = NULL;
    for (int k = 0; k < table->columns; k++) {
        const fw_column_label label = fw_heading_label(&table->heading[k], quantity);
        for (const char *const *name = names; *name && name != best; name++)
            if (fw_label_is(&label, *name)) {
                found = k;
                best = name;
                break;
            }
    }
    return found;
}

static bool is_in_per_cent(const fw_table *table, int column) {
    for (int row = 0; row < table->rows; row++)
        if (strchr(fw_table_cell(table, row, column), '%'))
            return true;
    return false;
}

fw_column_label fw_table_label(const fw_table *table, int column, fw_quantity quantity) {
    fw_column_label label = fw_heading_label(&table->heading[column], quantity);
    if (fw_is_numeric(table, column) && is_in_per_cent(table, column))
        label.unit = (fw_word){"%"};
    else if (!*label.unit.chars)
        label.unit = fw_stated_unit(table, column, label.name, quantity);
    return label;
}

fw_origin fw_column_name(const fw_table *table, int column) {
    const char *heading = table->heading[column].text;
    fw_origin name;
    snprintf(name.chars, sizeof name.chars, *heading ? "column %d (%s)" : "column %d", column + 1,
             heading);
    return name;
}

bool fw_is_counter(const fw_table *table, int column) {
    const double first = fw_cell_number(fw_table_cell(table, 0, column));
    for (int row = 0; row < table->rows; row++)
        if (fw_cell_number(fw_table_cell(table, row, column)) != round(first) + row)
            return false;
    return table->rows > 2;
}

static fw_status refuse_cell(const fw_table *table, int row, int column, const char *wanted,
                             fw_error *error) {
    const char *cell = fw_table_cell(table, row, column);
    fw_error_set(error, "%s:%d: ", table->path, table->lines[row]);
    if (table->misaligned[row])
        fw_error_append(error,
                        "the row that starts with '%.40s' does not have the %d cells of the others",
                        fw_table_cell(table, row, 0), table->columns);
    else if (*cell)
        fw_error_append(error, "%s holds '%.40s', which is not %s",
                        fw_column_name(table, column).chars, cell, wanted);
    else
        fw_error_append(error, "%s is empty", fw_column_name(table, column).chars);
    return FW_BAD_INPUT;
}

fw_status fw_table_number(const fw_table *table, int row, int column, double *number,
                          fw_error *error) {
    *number = table->misaligned[row] ? NAN : fw_cell_number(fw_table_cell(table, row, column));
    return isnan(*number) ? refuse_cell(table, row, column, "a number", error) : FW_OK;
}

/* The date may have a column of its own. */
static fw_status read_stamp(const fw_table *table, int row, int column, fw_timestamp *stamp,
                            fw_error *error) {
    if (table->misaligned[row] || !fw_read_timestamp(fw_table_cell(table, row, column), stamp))
        return refuse_cell(table, row, column, "a time", error);
    for (int k = 0; k < table->columns && !stamp->has_date; k++) {
        fw_timestamp date;
        if (table->kind[k] != FW_CELL_DATE)
            continue;
        if (!fw_read_timestamp(fw_table_cell(table, row, k), &date))
            return refuse_cell(table, row, k, "a date", error);
        memcpy(stamp->days, date.days, sizeof date.days);
        stamp->has_date = true;
    }
    return FW_OK;
}

/* Of the orders of day and month that fit all rows, the one that makes the log shortest. */
static fw_status find_date_order(const fw_table *table, int column, const fw_timestamp *first,
                                 int *order, fw_error *error) {
    double reach[FW_DATE_ORDERS] = {0};
    for (int row = 0; row < table->rows; row++) {
        fw_timestamp stamp;
        FW_TRY(read_stamp(table, row, column, &stamp, error));
        for (int k = 0; k < FW_DATE_ORDERS; k++) {
            const double days = fabs(stamp.days[k] - first->days[k]);
            reach[k] =
                isnan(days) || stamp.has_date != first->has_date ? INFINITY : fmax(reach[k], days);
        }
        *order = 0;
        for (int k = 1; k < FW_DATE_ORDERS; k++)
            *order = reach[k] < reach[*order] ? k : *order;
        if (isinf(reach[*order]))
            return refuse_cell(table, row, column, "written as the times above it are", error);
    }
    return FW_OK;
}

fw_status fw_table_seconds(const fw_table *table, int column, double *seconds, fw_error *error) {
    const double day = 86400;
    fw_timestamp first, stamp;
    double earliest = 0;
    int order = 0;
    FW_TRY(read_stamp(table, 0, column, &first, error));
    FW_TRY(find_date_order(table, column, &first, &order, error));
    for (int row = 0; row < table->rows; row++) {
        FW_TRY(read_stamp(table, row, column, &stamp, error));
        seconds[row] =
            stamp.seconds - first.seconds + day * (stamp.days[order] - first.days[order]);
        const double turn = stamp.lacks_hours ? 3600 : day; /* a clock alone starts again */
        if (row > 0 && !stamp.has_date)
            seconds[row] -= turn * round((seconds[row] - seconds[row - 1]) / turn);
        earliest = fmin(earliest, seconds[row]);
    }
    for (int row = 0; row < table->rows; row++)
        seconds[row] = round((seconds[row] - earliest) * 1e9) / 1e9;
    return FW_OK;
}

int fw_row_without(const fw_table *table, int column, char sign) {
    int without = -1;
    bool with = false;
    for (int row = table->rows - 1; row >= 0 && fw_is_numeric(table, column); row--) {
        const char *cell = fw_table_cell(table, row, column);
        with |= strchr(cell, sign) != NULL;
        without = !strchr(cell, sign) && fabs(fw_cell_number(cell)) > 0 ? row : without;
    }
    return with ? without : -1;
}
