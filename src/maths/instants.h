/* Comparing times, and regular ticks. They follow from the time alone, so a resume agrees. */
#ifndef FW_MATHS_INSTANTS_H
#define FW_MATHS_INSTANTS_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* Times that differ only by rounding count as one. */
static inline bool fw_reached(double time, double mark) {
    return time * (1 + 1e-12) >= mark;
}

/* A time around t that is negligible, yet well above that rounding. A step across a jump lasts a
 * few. */
static inline double fw_instant(double t) {
    return ldexp(1, ilogb(fmax(t, 1)) - 36);
}

/* Tick k of an interval, rounded so that 3 times 0.1 is 0.3. */
double fw_tick(int64_t k, double interval);

/* How many of the ticks 0, 1, 2, ... `time` has reached. */
int64_t fw_ticks_reached(double time, double interval);

#endif
