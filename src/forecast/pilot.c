#include "forecast/pilot.h"

#include "base/stopwatch.h"
#include "io/case/output_times.h"
#include "stability/dispersion.h"

/* A hundredth of the run, since a shared machine's speed wanders within seconds. */
static double pilot_seconds(double run_seconds) {
    return fmin(fmax(run_seconds / 100, 0.25), 2);
}

/* Waves that grow to their full height shorten the step by about this much. */
static const double slowing_by_waves = 1.4;

static bool waves_will_grow(const fw_solver *solver) {
    const fw_problem *problem = &solver->problem;
    const fw_film *film = &problem->film;
    const double growth = cimag(fw_temporal_mode(film, fw_cutoff_wavenumber(film) / 2.5, 0));
    return growth * problem->time.end > 3 && solver->clock.extremes[FW_THICKEST] < 1.3 * film->h0 &&
           isnan(problem->time.step);
}

/* A case that breaks down so early is timed as far as it goes; the run will say why. */
static void fly(fw_solver *solver, bool own_cells, fw_forecast *forecast) {
    const fw_problem *problem = &solver->problem;
    fw_error later;
    const double end = problem->time.end > 0 ? problem->time.end : INFINITY;
    double start = fw_now(), timed = 0, latest = 0;
    for (bool going = true; going;) {
        const double before = solver->clock.time;
        going = fw_solver_step(solver, INFINITY, &later) == FW_OK;
        latest = solver->clock.time - before;
        timed++;
        if (solver->clock.steps == 1 && going) { /* it paid for first touching the memory */
            start = fw_now();
            timed = 0;
        }
        const double spent = fw_now() - start;
        going &= timed == 0 || (spent < pilot_seconds(spent / timed * forecast->expected_steps) &&
                                solver->clock.time < end);
    }
    forecast->cell_rate =
        timed * fw_layout_work(&problem->grid, (fw_layout){1, 1}) / (fw_now() - start);
    latest = fmax(latest, fmin(fw_wanted_step(problem, solver->clock.extremes),
                               forecast->expected_steps > 0 ? end / forecast->expected_steps : 0));
    if (own_cells && latest > 0 && solver->clock.time < problem->time.end)
        forecast->expected_steps =
            solver->clock.steps + (problem->time.end - solver->clock.time) / latest;
    if (solver->clock.time < problem->time.end && waves_will_grow(solver))
        forecast->expected_steps *= slowing_by_waves;
}

void fw_run_pilot(const fw_case *setup, fw_solver *solver, fw_forecast *forecast) {
    fly(solver, fw_cell_count(&solver->problem.grid) == fw_cell_count(&setup->grid), forecast);
    /* Under the paper's schemes, each sample ends a step early. */
    const double samples = (double)fw_probe_sample_count(setup);
    if (samples > 0 && setup->scheme.name != FW_HIGH_ORDER && isnan(setup->time.step))
        forecast->expected_steps = samples * ceil(forecast->expected_steps / samples);
}
