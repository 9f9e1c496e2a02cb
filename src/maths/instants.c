#include "maths/instants.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

double fw_tick(int64_t k, double interval) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.15g", (double)k * interval);
    return strtod(digits, NULL);
}

int64_t fw_ticks_reached(double time, double interval) {
    const int64_t nearest = llround(time / interval);
    return nearest + fw_reached(time, fw_tick(nearest, interval));
}
