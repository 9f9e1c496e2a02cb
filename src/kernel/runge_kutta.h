/* The default scheme's Runge-Kutta method. Everything else about a step follows from this file: the
 * schedules, the memory, the times at which gas and inlet are taken, and the step's size. */
#ifndef FW_KERNEL_RUNGE_KUTTA_H
#define FW_KERNEL_RUNGE_KUTTA_H

#include "base/error.h"

/* With u0 the film at the start of the step and L its rate of change, a stage turns the result u of
 * the one before into
 *
 *     u0 + carry (u - u0) + weight dt L(u, t + time dt)
 *
 * This form needs only two copies of the film. */
typedef struct {
    double time, carry, weight;
} fw_stage_rule;

/* The most that dt may be, times the rate of each kind of term acting alone. */
typedef struct {
    double advection;   /* wave speed over cell size: the Courant number */
    double oscillation; /* capillary and gravity waves, on the imaginary axis */
    double diffusion;   /* viscosity, on the real axis */
    double friction;    /* also on the real axis, with room to spare for accuracy */
    /* Friction that is faster is slowed to this, and leaves the other terms that share of dt. */
    double slowed_friction, share_beside_friction;
} fw_stability_limits;

/* Shu and Osher's strong-stability-preserving method of third order. */
static const fw_stage_rule fw_stage_rules[] = {
    {.time = 0, .carry = 1, .weight = 1},
    {.time = 1, .carry = 1.0 / 4, .weight = 1.0 / 4},
    {.time = 1.0 / 2, .carry = 2.0 / 3, .weight = 2.0 / 3},
};
static const fw_stability_limits fw_runge_kutta_limits = {
    .advection = 1,
    .oscillation = 1.6,
    .diffusion = 2.5,
    .friction = 2,
    .slowed_friction = 1.2,
    .share_beside_friction = 2.0 / 3,
};

enum { FW_STAGES = FW_COUNT(fw_stage_rules), FW_MOST_STAGE_TIMES = FW_STAGES + 1 };
_Static_assert(FW_STAGES >= 2, "the schedules treat the first stage and the last apart");

/* When the result of stage k stands, as a share of the step. */
static inline double fw_time_after_stage(int k) {
    return k + 1 < FW_STAGES ? fw_stage_rules[k + 1].time : 1;
}

/* The different times of a step at which the gas is needed: those of its stages, and its end. */
typedef struct {
    int count;
    double time[FW_MOST_STAGE_TIMES]; /* as shares of the step; the first is 0 */
    int rising[FW_MOST_STAGE_TIMES];  /* the moments in order of time */
    int of_stage[FW_STAGES];
    /* Stage k's slope of the polynomial through values v at the moments is the sum of
     * slope[k][m] v[m] / dt. The method integrates that exactly, so the stages together make up
     * the whole change of v, even across a jump. */
    double slope[FW_STAGES][FW_MOST_STAGE_TIMES];
} fw_stage_times;

fw_stage_times fw_runge_kutta_times(void);

#endif
