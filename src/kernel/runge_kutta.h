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

/* Of the methods in this form, these four stages are of third order, have the classical method's
 * polynomial on linear terms, and need the gas at only one time within a step. */
static const fw_stage_rule fw_stage_rules[] = {
    {.time = 0, .carry = 1, .weight = 2.0 / 3},
    {.time = 2.0 / 3, .carry = -0.26710550109073769, .weight = 0.17807033406049180},
    {.time = 0, .carry = 1.7672497700214208, .weight = 2.0 / 3},
    {.time = 2.0 / 3, .carry = 0.71028395469720039, .weight = 0.52647736353519974},
};

/* The method is stable while dt times a rate stays within FW_STABLE_REACH, along the imaginary axis
 * and along the real one. Friction may take FW_SLOWED_FRICTION of that; what is faster is slowed.
 */
#define FW_STABLE_REACH 2.75
#define FW_SLOWED_FRICTION 1.3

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
