/* What the stages need to know of each column's size.
 *
 * With J = dx/di, g = J'/J and primes along the index i,
 *
 *     f_x = f'/J
 *     f_xx = (f'' - g f')/J^2
 *     f_xxx = (f''' - 3 g f'' + (3 g^2 - J''/J) f')/J^3 */
#ifndef FW_KERNEL_COLUMNS_H
#define FW_KERNEL_COLUMNS_H

#include "kernel/patch.h"
#include "kernel/runge_kutta.h"
#include "problem/problem.h"

enum {
    FW_PER_SIZE, /* 1/J */
    FW_STRETCH,  /* g */
    FW_BEND,     /* 3 g^2 - J''/J */
    /* The rates of the shortest waves that the differences hold: */
    FW_WAVE_RATE,    /* of capillary and gravity waves, over sqrt(h) */
    FW_VISCOUS_RATE, /* of the second-order terms */
    FW_COLUMN_VALUES
};

/* What each term's rate adds to 1/dt at a CFL number of 1. That of advection is the wave speed over
 * the cell size. */
typedef struct {
    double advection, waves, viscous;
} fw_rate_weights;

/* 1/dt is the larger of two sums, one for each axis of the region of stability, plus friction's. */
typedef struct {
    fw_rate_weights oscillating, damped;
    double friction;
} fw_step_weights;

/* Where friction is so many times the other damping, it is slowed. The rate is then that of waves,
 * plus these multiples of the rates of advection and of kinematic waves. */
#define FW_SLOWED_BEYOND 1.1
#define FW_SLOWED_ADVECTION 2.0
#define FW_SLOWED_KINEMATIC 1.6

typedef struct {
    fw_fields rows;
    double per_dz; /* 0 in 2-D */
    fw_step_weights weights;
    bool gentle;
} fw_columns;

/* Whether the default scheme may damp as little as blend.h allows. Without surface tension fronts
 * become shocks. And on cells that are fixed to the wall, if waves of a few cells would grow, those
 * keep each other going. */
bool fw_is_gentle(const fw_film *film, double largest_cell);

/* The default scheme's stable step on a flat film of thickness h, without gas, as a stage would
 * find it. In 2-D, dz is infinite. */
double fw_flat_step(const fw_film *film, double h, double dx, double dz);

/* Free its rows also after a failure. */
fw_status fw_columns_make(fw_columns *columns, const fw_problem *problem, const fw_patch *patch,
                          fw_error *error);

#endif
