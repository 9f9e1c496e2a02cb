#include "jet/jet_range.h"

enum { MOST_PLACES = 128, TIMES = 48 };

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

/* Times from `start` for `span`, in an order that no period can keep step with. */
static void sample(fw_jet_cursor *jet, const fw_grid *grid, double start, double span, double end,
                   fw_jet_range *range) {

    const int places = jet->uses & FW_USES_Z ? (int)fmin(grid->cells_z, MOST_PLACES) : 1;
    fw_error not_yet; /* the run reports a jet that fails, if it gets that far */
    for (int k = 0; k < (jet->uses & FW_USES_T ? TIMES : 1); k++) {
        const double t = start + span * fmod(0.6180339887 * k, 1);
        for (int j = 0; j < places && t <= end; j++)
            if (fw_jet_move(jet, grid->length_z * (j + 0.5) / places, t, &not_yet) == FW_OK)
                take_in(range, jet->jet->nozzle, &jet->state);
    }
}

fw_status fw_survey_jet(const fw_jet *whole, const fw_grid *grid, double end, fw_jet_range *range,
                        fw_error *error) {
    const fw_jet_state first = whole->start;
    *range = fw_range_of(&first);
    fw_jet_cursor jet;
    const fw_status status = fw_jet_open(&jet, whole, error);
    double span = fmax(first.position, first.pressure_width);
    if (status == FW_OK)
        sample(&jet, grid, 0, span, end > 0 ? end : 0, range);
    for (; status == FW_OK && jet.uses & FW_USES_T && span < end; span *= 2)
        sample(&jet, grid, span, span, end, range);
    fw_jet_close(&jet);
    return status;
}
