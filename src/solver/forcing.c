#include "solver/forcing.h"

#include <math.h>

#include "io/case/case.h"
#include "model/schedule.h"

static fw_status watch(fw_forcing *forcing, const fw_expression *formula, fw_error *error) {
    return formula->uses & FW_USES_T ? fw_watch_open(&forcing->watches[forcing->count++], formula,
                                                     &forcing->setup->grid, error)
                                     : FW_OK;
}

fw_status fw_forcing_open(fw_forcing *forcing, const fw_case *setup, const fw_gas_file *file,
                          fw_error *error) {
    const fw_expression *formulas[] = {
        &setup->gas.pressure,      &setup->gas.shear_x,    &setup->jet.nozzle_pressure,
        &setup->jet.peak_pressure, &setup->jet.peak_shear, &setup->jet.slot,
        &setup->jet.standoff,      &setup->jet.half_width, NULL};
    const double frequency =
        fmax(setup->inlet.amplitude != 0 && !setup->inlet.signal.text ? setup->inlet.frequency : 0,
             setup->inlet.noise > 0 ? setup->inlet.noise_frequency : 0);
    *forcing = (fw_forcing){.setup = setup,
                            .file = file,
                            .longest_step = setup->boundary.x == FW_X_INLET
                                                ? 1 / (FW_STEPS_PER_PERIOD * frequency)
                                                : INFINITY};
    if (setup->jet.position.uses & FW_USES_T) { /* a jet that moves past is a pulse at each place */
        fw_jet_state jet;
        FW_TRY(fw_jet_at_start(setup, &jet, error));
        FW_TRY(watch(forcing, &setup->jet.position, error));
        forcing->watches[0].width = jet.pressure_width;
    }
    FW_TRY(setup->boundary.x == FW_X_INLET ? watch(forcing, &setup->inlet.signal, error) : FW_OK);
    FW_TRY(fw_is_3d(&setup->grid) ? watch(forcing, &setup->gas.shear_z, error) : FW_OK);
    for (int k = 0; formulas[k]; k++)
        FW_TRY(watch(forcing, formulas[k], error));
    return FW_OK;
}

void fw_forcing_close(fw_forcing *forcing) {
    for (; forcing->count > 0; forcing->count--)
        fw_watch_close(&forcing->watches[forcing->count - 1]);
}

static void note_unresolved(fw_forcing *forcing, const char *origin, double needed) {
    if (!forcing->unresolved) {
        forcing->unresolved = origin;
        forcing->needed_step = needed;
    }
}

/* Six steps a period still give the impulse to a fraction of 1 %. */
static double resolving(fw_forcing *forcing, const char *origin, double dt, double longest) {
    if (isnan(forcing->setup->time.step))
        return dt < longest ? dt : longest;
    if (dt > 4 * longest)
        note_unresolved(forcing, origin, longest);
    return dt;
}

/* The paper's schemes take the forcing at the start of a step for all of it. */
static void note_first_order(fw_forcing *forcing, const char *origin, double t, double dt,
                             double landing) {
    if (forcing->setup->scheme.name != FW_HIGH_ORDER && landing < t + dt * (1 - 1e-6))
        note_unresolved(forcing, origin, NAN);
}

fw_step_plan fw_plan_step(fw_forcing *forcing, double t, double wanted, double until) {
    const bool fixed = !isnan(forcing->setup->time.step);
    double dt = resolving(forcing, "the [inlet]", wanted, forcing->longest_step),
           landing = INFINITY;
    for (fw_watch *w = forcing->watches; w < forcing->watches + forcing->count; w++)
        dt = resolving(forcing, w->expression->origin, dt, fw_watch_step(w, t, dt));
    if (forcing->inlet_times) {
        landing = fw_timeline_landing(forcing->inlet_times, t);
        note_first_order(forcing, "inlet.file", t, dt, landing);
    }
    if (forcing->setup->gas.file) {
        landing = fmin(landing, fw_gas_file_landing(forcing->file, t));
        note_first_order(forcing, "gas.file", t, dt, landing);
    }
    for (fw_watch *w = forcing->watches; w < forcing->watches + forcing->count; w++) {
        const double own = fw_watch_landing(w, t, dt);
        note_first_order(forcing, w->expression->origin, t, dt, own);
        landing = fmin(landing, own);
    }
    until = fw_reached(landing, until) ? until : landing;
    const double left = until - t;
    if (left <= dt * (1 + 1e-6))
        return (fw_step_plan){left, until};
    dt = !fixed && left < 2 * dt ? left / 2 : dt; /* two even steps beat a tiny one */
    return (fw_step_plan){dt, t + dt};
}

void fw_advise_on_forcing(fw_adviser to, const fw_forcing *forcing) {
    const fw_case *setup = forcing->setup;
    for (const fw_watch *w = forcing->watches; w < forcing->watches + forcing->count; w++)
        if (w->blind || fw_watch_travels(w, setup->time.end))
            fw_warn(
                to,
                "%s: %s, so the run cannot promise a short pulse's impulse to 1 %%; keep "
                "time.max_step "
                "below a hundredth of the shortest pulse",
                w->expression->origin,
                w->blind
                    ? "its jumps in time cannot be located"
                    : "it has a jump or kink that comes at different times in different places");
    if (forcing->unresolved && isnan(forcing->needed_step))
        fw_warn(to,
                "%s: it has jumps or kinks in time, and the paper's schemes cannot promise their "
                "impulse "
                "to 1 %%; use scheme.name = high-order, or keep time.max_step below a hundredth of "
                "the shortest pulse",
                forcing->unresolved);
    else if (forcing->unresolved)
        fw_warn(
            to,
            "%s: it changes too fast for time.step, so the run cannot promise its impulse to 1 %%; "
            "lower that to %s, or give time.max_step in its place",
            forcing->unresolved, fw_say_as(setup, "time.step", forcing->needed_step).chars);
}
