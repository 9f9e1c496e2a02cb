/* How large a swing may be. The factors are tried against runs: see docs/response.md. */
#include "jet/knife.h"
#include "maths/search.h"
#include "response/response.h"

static double knife_coating(const fw_swing *swing, double by) {
    const fw_jet_state jet = fw_swung_jet(swing, by);
    return -fw_knife_solve(&jet).rate;
}

/* The fits of the jet bend, and have a kink where the nozzle's core reaches the strip. */
static bool is_proportional(double by, void *context) {
    const fw_swing *swing = context;
    const double small = 1e-4 * fw_size_of_input(swing),
                 slope = (knife_coating(swing, small) - knife_coating(swing, -small)) / small;
    return fabs((knife_coating(swing, by) - knife_coating(swing, -by)) / by - slope) <=
           0.01 * fabs(slope);
}

double fw_linear_gas_limit(const fw_swing *swing) {
    if (swing->input == FW_JET_POSITION)
        return INFINITY;
    return fw_bisect(is_proportional, (void *)swing, (fw_bracket){0, 0.5 * fw_size_of_input(swing)},
                     12, 0)
        .fails;
}

/* How far a swing of 1 moves the jet, and the end of its shear's plateau. */
static double displacement_of(const fw_swing *swing) {
    const double small = 1e-4 * fw_size_of_input(swing);
    const fw_jet_state swung = fw_swung_jet(swing, small);
    return (fabs(swung.position - swing->jet.position) +
            FW_FAR_SHEAR_REACH * fabs(swung.shear_width - swing->jet.shear_width)) /
           small;
}

/* A sine loses an eighth of the square of its steepening to its harmonics, and as much of the
 * square of the phase by which its source moves. */
double fw_linear_limit(const fw_swing *swing, const fw_ripple *ripple) {
    const double moved = 2 * M_PI * ripple->frequency * displacement_of(swing);
    return fmin(0.4 / hypot(ripple->steepening, moved), 0.3 / ripple->strain);
}
