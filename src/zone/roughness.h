/* Sums of a film's differences from cell to cell, where its waves are to be trusted. */
#ifndef FW_ZONE_ROUGHNESS_H
#define FW_ZONE_ROUGHNESS_H

#include "zone/zone.h"

enum { FW_STRETCHES = 8 };

/* Of the squares of the first, second and fourth differences along an axis. */
typedef struct {
    double first, second, fourth;
} fw_differences;

typedef struct {
    double cells, h, dx;
    fw_differences along_x;
} fw_stretch_sums;

/* The shape is that of h. Where an inlet or a jet keeps making waves, a steady shape must not hide
 * them. The shape is then that of the laboratory's qx, which a steady film has only across the
 * strip, and the waves along x are what varies within a row. Above a jet they are what the last
 * step changed, since the run-back's foot leaves a steady zigzag. */
typedef struct {
    fw_stretch_sums stretch[FW_STRETCHES]; /* equal parts of the length */
    fw_differences along_z;
    double drift_z; /* the sum of |qz|/h */
    /* The sums of the squared deviations: */
    double of_shape, of_waves;
} fw_roughness;

static inline bool fw_is_driven(const fw_problem *problem) {
    return problem->jet.present || fw_inlet_varies(problem);
}

/* After a step. Collective. Gives the length that it covers. */
double fw_measure_roughness(const fw_zone *zone, fw_roughness *found);

#endif
