/* What the paper's schemes need of the cells beyond the waves' lengths. A change to these rules
 * changes the schemes' results on automatic cells. */
#include "resolution/need.h"
#include "stability/dispersion.h"

/* Whether there is only a forced wave, which leaves long before its crest could catch its trough,
 * and before any other wave could grow. */
static bool only_forced_wave_passes(const fw_problem *problem, double k, double time) {
    const fw_film *film = &problem->film;
    const double steepening = 2 * k * film->h0 * film->h0 * fabs(problem->inlet.amplitude),
                 growth = cimag(fw_temporal_mode(film, 0.5 * fw_rough_cutoff(film), 0));
    return problem->boundary.x == FW_X_INLET && film->configuration == FW_MOVING &&
           !problem->inlet.signal.text && !problem->inlet_samples.open &&
           problem->inlet.noise == 0 && !problem->initial.formula[0].text &&
           !problem->initial.formula[1].text && !problem->initial.samples.open &&
           !fw_problem_has_gas(problem) && fmax(steepening, growth) * time < 0.4;
}

void fw_require_for_papers_schemes(const fw_problem *problem, double k, double time,
                                   fw_need *cell) {
    if (problem->boundary.x == FW_X_INLET)
        fw_require_cell(cell, 0.012 / (k * fabs(problem->inlet.amplitude)),
                        "the forced wave's slope at the inlet");
    if (only_forced_wave_passes(problem, k, time))
        return;
    fw_require_cell(cell, cbrt(problem->film.h0) / 4, "the fronts of steep waves");
    fw_require_cell(cell, 0.08 / fw_rough_cutoff(&problem->film), "capillary ripples");
}
