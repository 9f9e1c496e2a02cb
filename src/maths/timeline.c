#include "maths/timeline.h"

#include <math.h>

#include "maths/instants.h"
#include "maths/interpolation.h"

/* What to take off t to bring it into the first period. */
static double periods_before(const fw_timeline *line, double t) {
    return isnan(line->period) ? 0 : line->period * floor((t - line->at[0]) / line->period);
}

fw_between fw_timeline_at(const fw_timeline *line, double t) {
    const int last = line->count - 1;
    if (last == 0)
        return (fw_between){0};
    t -= periods_before(line, t);
    const bool wraps = !isnan(line->period) && t > line->at[last];
    /* At a record's own time the next one is not needed, and may have gaps. */
    const int before =
                  wraps ? last : fw_interval_of(line->at, line->count, t > 0 ? t * (1 - 2e-12) : t),
              after = wraps ? 0 : before + 1;
    const double start = line->at[before],
                 end = wraps ? line->at[0] + line->period : line->at[after];
    return (fw_between){before, after, fmin(1, fmax(0, (t - start) / (end - start)))};
}

double fw_timeline_landing(const fw_timeline *line, double t) {
    if (line->count == 1)
        return INFINITY;
    const double shift = periods_before(line, t);
    /* The last record may lie on the next period's first, and so make a jump. */
    const double seam = shift + line->at[0], margin = 2 * fw_instant(seam + line->period);
    if (!isnan(line->period) && seam > 0 && !fw_reached(t, seam + margin / 2))
        return seam + margin;
    const double before_seam = isnan(line->period) ? INFINITY : seam + line->period - margin;
    if (fw_reached(t, before_seam))
        return before_seam + 2 * margin;
    int next = fw_interval_of(line->at, line->count, t - shift);
    while (next < line->count && fw_reached(t, shift + line->at[next]))
        next++;
    return next < line->count ? fmin(shift + line->at[next], before_seam) : before_seam;
}
