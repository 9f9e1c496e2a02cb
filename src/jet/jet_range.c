#include "jet/jet_range.h"

#include <math.h>

enum { MOST_PLACES = 128, SCATTERED_TIMES = 48 };

fw_jet_range fw_range_of(const fw_jet_state *jet) {
    return (fw_jet_range){
        jet->position, jet->position, jet->pressure_width, jet->pressure_width, *jet, *jet, NAN};
}

static double strength(const fw_jet_state *jet) {
    return jet->peak_pressure / jet->pressure_width;
}

static void take_in(fw_jet_range *range, const fw_nozzle *nozzle, const fw_jet_state *jet) {
    const bool fitted = nozzle && (!nozzle->peak_pressure.text || !nozzle->half_width.text ||
                                   !nozzle->peak_shear.text);
    range->highest = fmin(range->highest, jet->position);
    range->lowest = fmax(range->lowest, jet->position);
    range->narrowest = fmin(range->narrowest, jet->pressure_width);
    range->widest = fmax(range->widest, jet->pressure_width);
    range->weakest = strength(jet) < strength(&range->weakest) ? *jet : range->weakest;
    range->strongest = strength(jet) > strength(&range->strongest) ? *jet : range->strongest;
    range->stray_ratio = fitted && !fw_jet_in_range(jet) ? jet->ratio : range->stray_ratio;
}

static void take_in_moment(fw_jet_range *range, fw_jet_cursor *cursor, const fw_lattice *points,
                           double t) {
    const double width = points->z.high - points->z.low + points->dz,
                 first = points->z.low - points->dz / 2;
    const int places =
        cursor->uses & FW_USES_Z ? (int)fmin(round(width / points->dz), MOST_PLACES) : 1;
    fw_error not_yet; /* the run reports a jet that fails, if it gets that far */
    for (int j = 0; j < places; j++)
        if (fw_jet_move(cursor, first + width * (j + 0.5) / places, t, &not_yet) == FW_OK)
            take_in(range, cursor->jet->nozzle, &cursor->state);
}

/* Where each of its formulas is at an extreme and, for their combinations, at times that no period
 * can keep step with. */
fw_status fw_find_jet_range(const fw_jet *jet, const fw_survey *survey, double end,
                            fw_jet_range *range, fw_error *error) {
    fw_extreme_times times;
    fw_jet_cursor cursor;
    *range = fw_range_of(&jet->start);
    FW_TRY(fw_survey_extremes(survey, FW_IN_JET, end, &times, error));
    const fw_status status = fw_jet_open(&cursor, jet, error);
    for (int k = 0; status == FW_OK && k < (times.count > 0 ? SCATTERED_TIMES : 1); k++)
        take_in_moment(range, &cursor, &survey->points, fmax(end, 0) * fmod(0.6180339887 * k, 1));
    for (int k = 0; status == FW_OK && k < times.count; k++)
        take_in_moment(range, &cursor, &survey->points, times.at[k]);
    fw_jet_close(&cursor);
    return status;
}
