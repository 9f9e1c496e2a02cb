/* Looks ahead along a formula of t, for the steps that deliver all of it: they land on either
 * side of each jump and kink, and resolve what is smooth.
 *
 * Its answers follow from the formula and the question alone, so a resumed run gets the same. */
#ifndef FW_FORMULA_SCAN_H
#define FW_FORMULA_SCAN_H

#include "formula/enclosure.h"
#include "formula/formula.h"

enum { FW_STEPS_PER_PERIOD = 24 };

typedef struct {
    double start, end;
    double longest_step;
} fw_stretch;

typedef struct {
    const fw_expression *expression;
    fw_postfix formula;
    fw_enclosure *stack;
    fw_box domain;
    double dx, dz;
    double width; /* if the formula is the position of something: its size. Else infinite */
    fw_stretch stretch;
    double last_break, next_break; /* the next is infinite until it is found */
    double searched, stride;       /* how far the search for it has come, and how fast it goes */
    int false_alarms;
    bool blind; /* its jumps cannot be found */
} fw_scan;

fw_status fw_scan_open(fw_scan *scan, const fw_expression *expression, const fw_lattice *points,
                       fw_error *error);
void fw_scan_close(fw_scan *scan);

/* From one call of these two to the next, t must not fall. The first gives the longest step from t,
 * up to dt, that resolves the smooth parts. The second gives a time that it must not pass. */
double fw_scan_step(fw_scan *scan, double t, double dt);
double fw_scan_landing(fw_scan *scan, double t, double dt);

/* The next jump or kink that has not been given yet; infinite if there is none before `end`. */
double fw_scan_next_break(fw_scan *scan, double end);

/* Whether, before `end`, it may have jumps or kinks that no step can land on everywhere at once. */
bool fw_scan_travels(const fw_scan *scan, double end);

#endif
