#include "kernel/runge_kutta.h"

static int moment_at(fw_stage_times *moments, double time) {
    for (int m = 0; m < moments->count; m++)
        if (moments->time[m] == time)
            return m;
    moments->time[moments->count] = time;
    return moments->count++;
}

/* Of the polynomial that is 1 at moment m and 0 at the others. */
static double lagrange_slope(const fw_stage_times *moments, int m, double time) {
    double value = 1, slope = 0;
    for (int other = 0; other < moments->count; other++) {
        if (other == m)
            continue;
        const double gap = moments->time[m] - moments->time[other],
                     factor = (time - moments->time[other]) / gap;
        slope = slope * factor + value / gap;
        value *= factor;
    }
    return slope;
}

fw_stage_times fw_runge_kutta_times(void) {
    fw_stage_times moments = {0};
    for (int k = 0; k < FW_STAGES; k++)
        moments.of_stage[k] = moment_at(&moments, fw_stage_rules[k].time);
    moment_at(&moments, 1);
    for (int m = 0; m < moments.count; m++) {
        int earlier = 0;
        for (int other = 0; other < moments.count; other++)
            earlier += moments.time[other] < moments.time[m];
        moments.rising[earlier] = m;
        for (int k = 0; k < FW_STAGES; k++)
            moments.slope[k][m] = lagrange_slope(&moments, m, fw_stage_rules[k].time);
    }
    return moments;
}
