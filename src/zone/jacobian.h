/* How the rate of change of a film on one rank follows small changes of the film. The kernel gives
 * that by differences, so no equation is written twice.
 *
 * The unknowns are the fields of each column in turn. In 3-D the film must not vary along z, and an
 * unknown is one wave across the periodic strip: a cosine of h or qx, or a sine of qz. */
#ifndef FW_ZONE_JACOBIAN_H
#define FW_ZONE_JACOBIAN_H

#include "zone/zone.h"

typedef struct {
    fw_zone *zone;
    int fields, count, reach; /* the last is the diagonals on each side of the main one */
    double *rate;             /* of the film as it is */
    double *band;             /* as maths/linear_algebra.h lays it out */
    double *nudge, *nudged;   /* each unknown's, and the rates with some of them */
    double *shape;            /* of each field along z */
} fw_jacobian;

/* Close it also after a failure. */
fw_status fw_jacobian_open(fw_jacobian *jacobian, fw_zone *zone, fw_error *error);
void fw_jacobian_close(fw_jacobian *jacobian);

/* Sets `rate` and `band`. */
fw_status fw_linearise(fw_jacobian *jacobian, fw_error *error);

fw_status fw_rates_of_unknowns(const fw_jacobian *jacobian, double *rates, fw_error *error);

void fw_change_unknown(const fw_jacobian *jacobian, int k, double change);

/* In the column of unknown k. */
static inline double fw_thickness_at_unknown(const fw_jacobian *jacobian, int k) {
    return fw_row(&jacobian->zone->state, FW_H, 0)[k / jacobian->fields];
}

#endif
