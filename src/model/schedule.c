#include "model/schedule.h"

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

int64_t fw_record_count(const fw_case *c) {
    if (isnan(c->output.every))
        return c->time.end > 0 ? 2 : 1;
    const int64_t ticks = fw_ticks_reached(c->time.end, c->output.every);
    return ticks + !fw_reached(fw_tick(ticks - 1, c->output.every), c->time.end);
}

int64_t fw_probe_sample_count(const fw_case *c) {
    return c->output.probes.count > 0 ? fw_ticks_reached(c->time.end, c->output.probe_every) : 0;
}
