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

static bool waves_will_grow(const fw_zone *zone) {
    const fw_problem *problem = &zone->problem;
    const fw_film *film = &problem->film;
    const double growth = cimag(fw_temporal_mode(film, fw_cutoff_wavenumber(film) / 2.5, 0));
    return growth * problem->time.end > 3 && zone->clock.extremes[FW_THICKEST] < 1.3 * film->h0 &&
           isnan(problem->time.step);
}

/* A case that breaks down so early is timed as far as it goes; the run will say why. */
static void fly(fw_zone *zone, bool own_cells, fw_zone_forecast *forecast) {
    const fw_problem *problem = &zone->problem;
    fw_error later;
    const double end = problem->time.end > 0 ? problem->time.end : INFINITY;
    double start = fw_now(), timed = 0, latest = 0;
    for (bool going = true; going;) {
        const double before = zone->clock.time;
        going = fw_zone_step(zone, INFINITY, &later) == FW_OK;
        latest = zone->clock.time - before;
        timed++;
        if (zone->clock.steps == 1 && going) { /* it paid for first touching the memory */
            start = fw_now();
            timed = 0;
        }
        const double spent = fw_now() - start;
        going &= timed == 0 || (spent < pilot_seconds(spent / timed * forecast->expected_steps) &&
                                zone->clock.time < end);
    }
    forecast->cell_rate =
        timed * fw_layout_work(&problem->grid, (fw_layout){1, 1}) / (fw_now() - start);
    latest = fmax(latest, fmin(fw_wanted_step(problem, zone->clock.extremes),
                               forecast->expected_steps > 0 ? end / forecast->expected_steps : 0));
    if (own_cells && latest > 0 && zone->clock.time < problem->time.end)
        forecast->expected_steps =
            zone->clock.steps + (problem->time.end - zone->clock.time) / latest;
    if (zone->clock.time < problem->time.end && waves_will_grow(zone))
        forecast->expected_steps *= slowing_by_waves;
}

void fw_run_pilot(const fw_case *setup, const fw_problem *problem, fw_zone *zone,
                  fw_zone_forecast *forecast) {
    fly(zone, fw_cell_count(&zone->problem.grid) == fw_cell_count(&problem->grid), forecast);
    /* Under the paper's schemes, each sample ends a step early. */
    const double samples = (double)fw_probe_sample_count(setup);
    if (samples > 0 && setup->scheme.name != FW_HIGH_ORDER && isnan(setup->time.step))
        forecast->expected_steps = samples * ceil(forecast->expected_steps / samples);
}
