/* How far the grid has put the size of a film's waves off, judged from the film itself. The rule is
 * fitted to runs on finer grids: see docs/numerics.md. */
#ifndef FW_ZONE_ERROR_RULE_H
#define FW_ZONE_ERROR_RULE_H

#include "zone/zone.h"

/* What one axis shows. All is 0 if the film is as good as flat along it. */
typedef struct {
    double size;      /* the rms of the waves in h */
    double damping;   /* the scheme's rate, as far as it changes the size */
    double roughness; /* the rms of the fourth difference, over the size */
} fw_axis_look;

typedef struct {
    fw_axis_look x, z;
    double h, length;  /* the mean thickness, over so much of the film */
    double turn;       /* of the usual wave's phase along x, from cell to cell */
    double wavenumber; /* of that wave */
} fw_look;

/* After a step, in a run whose steps last dt. Collective. */
fw_look fw_look_at(const fw_zone *zone, double dt);

/* From the latest look, and the damping that `watch` has summed. */
fw_grid_error fw_error_from(const fw_look *seen, const fw_grid_watch *watch,
                            const fw_problem *problem);

#endif
