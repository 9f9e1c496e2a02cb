#ifndef FW_BASE_STOPWATCH_H
#define FW_BASE_STOPWATCH_H

#include <time.h>

/* Seconds of wall clock from an arbitrary origin. */
static inline double fw_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
