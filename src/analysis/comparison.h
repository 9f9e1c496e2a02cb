/* The last record of a result against another result or a table. Sponge cells are left out. */
#ifndef FW_ANALYSIS_COMPARISON_H
#define FW_ANALYSIS_COMPARISON_H

#include <math.h>

#include "analysis/study.h"
#include "base/warning.h"

/* How the reference's x maps onto the result's, and what part to compare. In the model's units. */
typedef struct {
    bool flip;  /* x becomes length - x */
    bool align; /* find the shift that fits best (tables only) */
    double shift;
    double from, to; /* NaN for no limit */
    /* For a table: */
    int x_column, h_column;      /* from 1; 0 to go by the header, or else take the first two */
    const char *x_unit, *h_unit; /* NULL to go by the header */
    double spacing; /* of a table without x, whose rows are cell centres; NaN to span the domain */
    double z;       /* of the result's profile; NaN for mid-span */
    fw_adviser adviser;
} fw_comparison_options;

static inline fw_comparison_options fw_plain_comparison(void) {
    return (fw_comparison_options){.from = NAN, .to = NAN, .spacing = NAN, .z = NAN};
}

typedef struct {
    double points, max_error, max_error_x, rms_error, mape;
    double weight; /* of all points: a table's count alike, and cells by their length */
    double shift;
    double reference_time; /* NaN for a table */
    double *x, *reference; /* of the table, or of the reference's middle row */
    int count;
} fw_comparison;

fw_status fw_compare(const fw_study *study, const char *reference,
                     const fw_comparison_options *options, fw_comparison *comparison,
                     fw_error *error);
void fw_comparison_free(fw_comparison *comparison);

/* The profile that a table is compared with, at the result's own cells or any other x. */
fw_status fw_study_profile(const fw_study *study, const double *x, int count, double z, double *h,
                           fw_error *error);

/* reference_table.c: the table's points, as comparison->x and ->reference, before flip and shift.
 */
fw_status fw_read_reference_table(const fw_study *study, const char *path,
                                  const fw_comparison_options *options, fw_comparison *comparison,
                                  fw_error *error);

#endif
