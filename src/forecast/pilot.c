#include "forecast/pilot.h"

#include "base/stopwatch.h"
#include "model/dispersion.h"
#include "model/schedule.h"

/* A hundredth of the run, since a shared machine's speed wanders within seconds. */
static double pilot_seconds(double run_seconds) {
    return fmin(fmax(run_seconds / 100, 0.25), 2);
}

/* Waves that grow to their full height shorten the step by about this much. */
static const double slowing_by_waves = 1.4;

static bool waves_will_grow(const fw_case *setup, const fw_solver *solver) {
    const fw_film *film = &setup->film;
    const double growth = cimag(fw_temporal_mode(film, fw_cutoff_wavenumber(film) / 2.5, 0));
    return growth * setup->time.end > 3 && solver->clock.extremes[FW_THICKEST] < 1.3 * film->h0 &&
           isnan(setup->time.step);
}

/* A case that breaks down so early is timed as far as it goes; the run will say why. */
static void fly(const fw_case *setup, fw_solver *solver, bool own_cells, fw_pilot *pilot) {
    fw_error later;
    const double end = setup->time.end > 0 ? setup->time.end : INFINITY;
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
        going &= timed == 0 ||
                 (spent < pilot_seconds(spent / timed * pilot->steps) && solver->clock.time < end);
    }
    pilot->cell_rate =
        timed * fw_layout_work(&solver->setup->grid, (fw_layout){1, 1}) / (fw_now() - start);
    latest = fmax(latest, fmin(fw_wanted_step(setup, solver->clock.extremes),
                               pilot->steps > 0 ? end / pilot->steps : 0));
    if (own_cells && latest > 0 && solver->clock.time < setup->time.end)
        pilot->steps = solver->clock.steps + (setup->time.end - solver->clock.time) / latest;
    if (solver->clock.time < setup->time.end && waves_will_grow(setup, solver))
        pilot->steps *= slowing_by_waves;
}

fw_status fw_run_pilot(const fw_case *setup, const fw_forecast *forecast, fw_pilot *pilot,
                       fw_error *error) {
    fw_case trial = *setup;
    trial.grid = fw_surveyed_grid(setup->grid);
    trial.output.statistics_from = setup->output.statistics_from < setup->time.end / 2 ? 0 : NAN;
    fw_solver *solver = NULL;
    FW_TRY(fw_solver_create(MPI_COMM_SELF, &trial, &solver, error));
    pilot->steps = forecast->steps;
    fly(setup, solver, fw_cell_count(&trial.grid) == fw_cell_count(&setup->grid), pilot);
    fw_solver_free(solver);
    /* Each sample ends a step early. */
    const double samples = (double)fw_probe_sample_count(setup);
    pilot->steps = samples > 0 && isnan(setup->time.step) ? samples * ceil(pilot->steps / samples)
                                                          : pilot->steps;
    return FW_OK;
}
