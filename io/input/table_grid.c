/* The grid that a table's rows lie on. A row may repeat another, and a coordinate that was rounded
 * or computed may differ from row to row in its last digits. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/input/table_input.h"
#include "maths/interpolation.h"

/* Rounding is at most this share of the coordinates' size, and far below the grid's spacing. */
static const double coarsest_rounding = 1e-3, spacing_over_rounding = 20;

/* Rows at one point agree if they differ by less than this share of the column's largest value. */
static const double agreement = 1e-4;

static int rising(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double largest_of(const fw_table_input *in, int role) {
    double largest = 0;
    for (int row = 0; row < in->table.rows && in->values[role]; row++)
        largest = fmax(largest, fabs(in->values[role][row]));
    return largest;
}

/* The widest gap between sorted coordinates that is only rounding; 0 if none is. */
static double rounding_in(const double *sorted, int count, double size, double *gaps) {
    double rounding = 0;
    for (int k = 0; k < count; k++)
        gaps[k] = k + 1 < count ? sorted[k + 1] - sorted[k] : size;
    qsort(gaps, (size_t)count, sizeof *gaps, rising);
    const bool all_one = sorted[count - 1] - sorted[0] < coarsest_rounding * size;
    for (int k = 0; k + 1 < count && gaps[k] < coarsest_rounding * size; k++)
        if (gaps[k + 1] > spacing_over_rounding * gaps[k] && (k + 2 < count || all_one))
            rounding = gaps[k];
    return rounding;
}

/* A run of close points is no single one if it is as long as the gap beside it. */
static bool are_points(const double *sorted, int count, double rounding) {
    double start = sorted[0], longest = 0, least_gap = INFINITY;
    for (int k = 1; k < count; k++)
        if (sorted[k] - sorted[k - 1] > rounding) {
            least_gap = fmin(least_gap, sorted[k] - sorted[k - 1]);
            start = sorted[k];
        } else {
            longest = fmax(longest, sorted[k] - start);
        }
    return longest < least_gap / 5;
}

/* Each point of the axis is the least of the coordinates that it stands for. */
static void find_axis(fw_table_input *in, int axis, bool rounded, double *scratch) {
    const int rows = in->table.rows;
    double *at = in->at[axis];
    in->count[axis] = 1;
    if (!in->values[axis])
        return;
    memcpy(at, in->values[axis], (size_t)rows * sizeof *at);
    qsort(at, (size_t)rows, sizeof *at, rising);
    const double size = fmax(largest_of(in, axis),
                             axis == FW_ALONG_Z ? largest_of(in, FW_ALONG_X) : 0),
                 gap = rounded ? rounding_in(at, rows, size, scratch) : 0,
                 rounding = are_points(at, rows, gap) ? gap : 0;
    double before = at[0];
    for (int row = 1; row < rows; row++) {
        const double here = at[row];
        if (here - before > rounding)
            at[in->count[axis]++] = here;
        before = here;
    }
}

static ptrdiff_t point_of(const fw_table_input *in, int row) {
    ptrdiff_t point = 0;
    for (int axis = FW_AXES - 1; axis >= 0; axis--) {
        const int count = in->count[axis];
        if (count == 1)
            continue;
        const double value = in->values[axis][row];
        point = point * count + (value >= in->at[axis][count - 1]
                                     ? count - 1
                                     : fw_interval_of(in->at[axis], count, value));
    }
    return point;
}

static fw_status refuse_clash(const fw_table_input *in, int row, int other, int role,
                              fw_error *error) {
    const fw_table *table = &in->table;
    fw_error_set(error, "%s:%d: this row is at the same point as line %d, but differs in %s",
                 table->path, table->lines[row], table->lines[other],
                 fw_column_name(table, in->column[role]).chars);
    for (int k = 0; k < table->columns; k++)
        if (table->kind[k] != FW_CELL_TEXT && !fw_has_role(in, k) && !fw_is_counter(table, k) &&
            strcmp(fw_table_cell(table, row, k), fw_table_cell(table, other, k)) != 0) {
            fw_error_append(error,
                            " and in %s; if that is a coordinate, head it x, z or time, or keep "
                            "the rows of one of its values",
                            fw_column_name(table, k).chars);
            return FW_BAD_INPUT;
        }
    fw_error_append(error, "; keep one of them, or give their coordinates more digits");
    return FW_BAD_INPUT;
}

static fw_status place_rows(fw_table_input *in, fw_error *error) {
    const fw_table *table = &in->table;
    const double points = (double)in->count[0] * in->count[1] * in->count[2];
    double sizes[FW_ROLES];
    int filled = 0;
    for (int role = 0; role < FW_ROLES; role++)
        sizes[role] = largest_of(in, role);
    for (int point = 0; point < table->rows; point++)
        in->row_of[point] = -1;
    for (int row = 0; row < table->rows && points <= table->rows; row++) {
        int *first = &in->row_of[point_of(in, row)];
        for (int role = FW_AXES; role < FW_ROLES && *first >= 0; role++)
            if (in->values[role] &&
                fabs(in->values[role][row] - in->values[role][*first]) > agreement * sizes[role])
                return refuse_clash(in, row, *first, role, error);
        filled += *first < 0;
        *first = *first < 0 ? row : *first;
    }
    if (filled < points)
        return FW_REFUSE(
            error,
            "%s: its %d rows do not fill a grid of %d x, %d z and %d times; give a row "
            "for every combination, or sample the data on a rectangular grid",
            table->path, table->rows, in->count[0], in->count[1], in->count[2]);
    return FW_OK;
}

/* Two close points may also be meant as a step, so each axis is tried with and without rounding. */
static fw_status try_roundings(fw_table_input *in, double *scratch, fw_error *error) {
    int present = 0;
    for (int axis = 0; axis < FW_AXES; axis++)
        present |= (in->values[axis] != NULL) << axis;
    for (int rounded = present;; rounded = (rounded - 1) & present) {
        fw_error later;
        for (int axis = 0; axis < FW_AXES; axis++)
            find_axis(in, axis, rounded >> axis & 1, scratch);
        if (place_rows(in, rounded == present ? error : &later) == FW_OK)
            return FW_OK;
        if (rounded == 0)
            return FW_BAD_INPUT;
    }
}

fw_status fw_find_table_grid(fw_table_input *in, fw_error *error) {
    double *scratch = NULL;
    for (int axis = 0; axis < FW_AXES; axis++)
        FW_TRY(FW_NEW(in->at[axis], in->table.rows, error));
    FW_TRY(FW_NEW(in->row_of, in->table.rows, error));
    FW_TRY(FW_NEW(scratch, in->table.rows, error));
    const fw_status status = try_roundings(in, scratch, error);
    free(scratch);
    return status;
}
