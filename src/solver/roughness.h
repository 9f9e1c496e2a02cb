/* Sums of a film's differences from cell to cell, where its waves are to be trusted. */
#ifndef FW_SOLVER_ROUGHNESS_H
#define FW_SOLVER_ROUGHNESS_H

#include "solver/solver.h"

enum { FW_STRETCHES = 8 };

/* Of the squares of the first, second and fourth differences along an axis. */
typedef struct {
    double first, second, fourth;
} fw_differences;

typedef struct {
    double cells, h, dx;
    fw_differences along_x;
} fw_stretch_sums;

/* The waves are those of h. Under a jet they are those of qx above it, which a steady film lacks.
 */
typedef struct {
    fw_stretch_sums stretch[FW_STRETCHES]; /* equal parts of the length */
    double sum, squares;                   /* of the waves, about some level */
    fw_differences along_z;
    double drift_z; /* the sum of |qz|/h */
} fw_roughness;

/* Collective. Gives the length that it covers. */
double fw_measure_roughness(const fw_solver *solver, fw_roughness *found);

#endif
