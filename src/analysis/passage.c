/* Waves as they pass the gauges: their crests, their troughs, and their speed from one to the next.
 */
#include "analysis/analysis.h"
#include "maths/delay.h"
#include "stability/dispersion.h"

fw_status fw_speed_between(const fw_study *study, const fw_analysis *analysis, fw_series first,
                           const double *second, double distance, double *speed, fw_error *error) {
    const double expected = isfinite(analysis->snapshot_speed) ? analysis->snapshot_speed
                                                               : fw_kinematic_speed(&study->film);
    double delay;
    FW_TRY(fw_find_delay(first.values, second, first.count, distance / expected / first.spacing,
                         &delay, error));
    *speed = distance / (delay * first.spacing);
    return FW_OK;
}

/* -1 if there is none. */
static int gauge_before(const fw_study *study, const fw_analysis *analysis, const fw_gauge *gauge) {
    int before = -1;
    for (int k = 0; k < analysis->gauge_count; k++) {
        const fw_gauge *other = &analysis->gauges[k];
        if (other->z == gauge->z && study->direction * (gauge->x - other->x) > 0 &&
            (before < 0 || study->direction * (other->x - analysis->gauges[before].x) > 0))
            before = k;
    }
    return before;
}

fw_status fw_measure_passage(const fw_study *study, fw_analysis *analysis, fw_series each,
                             fw_error *error) {
    double with_crests = -INFINITY, with_speed = -INFINITY; /* the furthest so far */
    for (int k = 0; k < analysis->gauge_count; k++) {
        fw_gauge *gauge = &analysis->gauges[k];
        const double *series = each.values + (ptrdiff_t)k * each.count,
                     way = study->direction * gauge->x;
        const int before = gauge_before(study, analysis, gauge);
        fw_crests crests = {0};
        gauge->crest_height = gauge->trough_height = gauge->speed = NAN;
        if (isnan(gauge->frequency.value) && isnan(gauge->crest_rate.value))
            continue;
        fw_add_crests(&crests, series, each.count, 1);
        gauge->crest_height = crests.highest / crests.gaps;
        gauge->trough_height = crests.lowest / crests.gaps;
        if (before >= 0)
            FW_TRY(fw_speed_between(
                study, analysis,
                (fw_series){each.values + (ptrdiff_t)before * each.count, each.count, each.spacing},
                series, gauge->x - analysis->gauges[before].x, &gauge->speed, error));
        if (!isnan(gauge->crest_height) && way > with_crests) {
            with_crests = way;
            analysis->crest_height = gauge->crest_height;
            analysis->trough_height = gauge->trough_height;
        }
        if (!isnan(gauge->speed) && way > with_speed) {
            with_speed = way;
            analysis->probe_speed = gauge->speed;
        }
    }
    return FW_OK;
}
