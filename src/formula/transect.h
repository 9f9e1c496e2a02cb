/* A formula, or one of its terms, along one axis and through the place where it varies most.
 * Interval arithmetic says where that is, where it is fastest, and where it jumps. */
#ifndef FW_FORMULA_TRANSECT_H
#define FW_FORMULA_TRANSECT_H

#include "formula/scan.h"
#include "formula/terms.h"

/* It must not be moved while it is open. */
typedef struct {
    fw_formula formula;
    unsigned axis; /* FW_USES_X, FW_USES_Z or FW_USES_T */
    fw_scan scan;  /* of the formula with that axis and t exchanged */
    fw_interval span;
    fw_terms terms;
    fw_scan unused_scan; /* as it was opened, for the next term */
    bool of_term;
} fw_transect;

/* Within `points` and `times`. Close it also after a failure. */
fw_status fw_transect_open(fw_transect *line, const fw_expression *expression, unsigned axis,
                           const fw_lattice *points, fw_interval times, fw_error *error);
void fw_transect_close(fw_transect *line);

/* Makes it that of one of its `terms`. */
void fw_transect_take_term(fw_transect *line, int term);

double fw_transect_value(fw_transect *line, double at);

/* The fastest part of its span, short enough for the samples to resolve. That may be all of it. */
fw_interval fw_transect_fastest_part(const fw_transect *line);

/* What evenly spaced samples of a part show. */
typedef struct {
    double spacing;
    double wavenumber; /* the rms one of its slope, jumps and kinks left out */
    double lowest, highest, lowest_at, highest_at;
    double cycles; /* its smooth rises and falls, over twice its range */
} fw_sampled_part;

fw_sampled_part fw_transect_sample(fw_transect *line, fw_interval part);

/* Lists the first `most` jumps and kinks of its span, and returns their number. Call it once for
 * the formula, and once for each term. */
int fw_transect_breaks(fw_transect *line, double *breaks, int most);

#endif
