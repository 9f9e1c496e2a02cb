#include "campaign/coil_errors.h"

#include <math.h>
#include <stdlib.h>

#include "maths/integers.h"

fw_coil_errors fw_errors_of(const fw_coil *coils, int count, bool only_held_out) {
    fw_coil_errors found = {0};
    double sum = 0, squares = 0;
    for (const fw_coil *coil = coils; coil < coils + count; coil++)
        if (coil->held_out || !only_held_out) {
            found.count++;
            sum += coil->error;
            squares += coil->error * coil->error;
        }
    found.bias = sum / found.count;
    found.scatter =
        found.count > 1 ? sqrt(fmax(0, squares - sum * found.bias) / (found.count - 1)) : NAN;
    return found;
}

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median_of(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, by_value);
    return count > 0 ? (values[(count - 1) / 2] + values[count / 2]) / 2 : NAN;
}

/* Five standard deviations as the middle half shows them, but never less than a factor of 1.35. */
fw_usual_errors fw_usual_errors_of(const double *logarithms, int count, double *spare) {
    int known = 0;
    for (int n = 0; n < count; n++)
        if (!isnan(logarithms[n]))
            spare[known++] = logarithms[n];
    const double middle = median_of(spare, known);
    for (int n = 0; n < known; n++)
        spare[n] = fabs(spare[n] - middle);
    return (fw_usual_errors){middle, fmax(5 * 1.483 * median_of(spare, known), 0.3)};
}

static int in_order(const void *a, const void *b, void *by) {
    const fw_grouping which = *(fw_grouping *)by;
    const double difference = ((const fw_coil *)a)->by[which] - ((const fw_coil *)b)->by[which];
    return (difference > 0) - (difference < 0);
}

/* A line runs at a few set speeds, and coils of one speed stay together. */
int fw_group_coils(fw_coil *coils, int count, fw_grouping by,
                   fw_coil_errors groups[FW_MOST_GROUPS]) {
    const int most = fw_greater(1, fw_lesser(FW_MOST_GROUPS, count / 3));
    int made = 0;
    qsort_r(coils, (size_t)count, sizeof *coils, in_order, &by);
    for (int first = 0, end = 0; first < count; first = end, made++) {
        end = first + fw_greater(1, (count - first) / (most - made));
        while (end < count && coils[end].by[by] == coils[end - 1].by[by])
            end++;
        groups[made] = fw_errors_of(coils + first, end - first, false);
        groups[made].from = coils[first].by[by];
        groups[made].to = coils[end - 1].by[by];
    }
    return made;
}
