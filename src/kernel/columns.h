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
    /* What 1/dt needs for each kind of term, at a CFL number of 1: */
    FW_ADVECTION_RATE, /* over the wave speed */
    FW_WAVE_RATE,      /* of the shortest capillary and gravity waves, over sqrt(h) */
    FW_VISCOUS_RATE,   /* of the second-order terms */
    FW_COLUMN_VALUES
};

typedef struct {
    fw_fields rows;
    double advection_rate_z; /* 0 in 2-D */
    double friction_rate;    /* times h^2 */
} fw_columns;

/* Free its rows also after a failure. */
fw_status fw_columns_make(fw_columns *columns, const fw_problem *problem, const fw_patch *patch,
                          fw_error *error);

#endif
