#include "io/case/rules.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/settings.h"
#include "io/case/usage.h"
#include "io/input/input.h"
#include "model/grading.h"
#include "model/knife.h"
#include "model/model.h"
#include "model/profile.h"
#include "model/run_back.h"

static const double most_records = 1e7, most_probe_values = 2e7, most_steps = 1e13;

static fw_status require(const fw_case *setup, const char *key, const char *example,
                         fw_error *error) {
    return fw_is_given(setup, key)
               ? FW_OK
               : FW_REFUSE_KEY(setup, key, error, "missing; set it, as in %s=%s", key, example);
}

/* The first key of a section that the user has set, or NULL. */
static const char *given_in(const fw_case *setup, const char *section) {
    for (int k = 0; k < setup->settings->count; k++)
        if (fw_starts_with(setup->settings->list[k].key, section))
            return setup->settings->list[k].key;
    return NULL;
}

static fw_status cell_rules(fw_case *setup, fw_error *error) {
    fw_grid *grid = &setup->grid;
    if (grid->spacing_x.text && fw_is_given(setup, "grid.cells_x"))
        return FW_REFUSE_KEY(
            setup, "grid.spacing_x", error,
            "it takes the place of grid.cells_x; remove one of the two, as with grid.cells_x=");
    if (!grid->spacing_x.text && grid->refine_x != 1)
        return FW_REFUSE_KEY(setup, "grid.refine_x", error,
                             "it does not apply to grid.cells_x; multiply that, or remove it");
    if (grid->spacing_x.uses && setup->scheme.name != FW_HIGH_ORDER)
        return FW_REFUSE_KEY(setup, "grid.spacing_x", error,
                             "the paper's schemes need cells of one size; give a plain number, or "
                             "set scheme.name = high-order");
    if (grid->spacing_x.text)
        return fw_grade(grid, setup->boundary.x == FW_X_PERIODIC, error);
    grid->dx = grid->length_x / grid->cells_x;
    return grid->cells_x >= 4
               ? FW_OK
               : FW_REFUSE_KEY(setup, "grid.cells_x", error,
                               "%d is out of range; it must be 4 or more", grid->cells_x);
}

static fw_status grid_rules(fw_case *setup, fw_purpose purpose, fw_error *error) {
    fw_grid *grid = &setup->grid;
    grid->dx = NAN;
    if (purpose == FW_FOR_RUN) {
        FW_TRY(require(setup, "grid.length_x", setup->scales.known ? "100mm" : "100", error));

        FW_TRY(fw_is_3d(grid)
                   ? require(setup, "grid.length_z", setup->scales.known ? "20mm" : "20", error)
                   : FW_OK);
        FW_TRY(cell_rules(setup, error));
    }
    if (isnan(grid->length_z))
        grid->length_z = 1;
    grid->dz = grid->length_z / grid->cells_z;
    if (grid->dx < 1e-12 || grid->dz < 1e-12)
        return FW_REFUSE_KEY(
            setup, grid->dx < 1e-12 ? "grid.length_x" : "grid.length_z", error,
            "the cells would be smaller than 1e-12; check the length and its unit");
    return FW_OK;
}

static fw_status stand_in(fw_expression *field, double value, fw_error *error) {
    field->value = value;
    return fw_format(&field->text, error, "%g", value);
}

static fw_status jet_rules(fw_case *setup, fw_purpose purpose, fw_error *error) {
    if (purpose >= FW_FOR_KNIFE && !setup->jet.position.text)
        FW_TRY(stand_in(&setup->jet.position, 0, error));
    if (purpose == FW_FOR_PRESSURE && fw_expression_is_zero(&setup->jet.nozzle_pressure))
        FW_TRY(stand_in(&setup->jet.nozzle_pressure, 100, error));
    if (setup->film.configuration != FW_MOVING)
        return FW_REFUSE_KEY(setup, given_in(setup, "jet."), error,
                             "a jet wipes a moving substrate; set film.configuration = moving, or "
                             "give the gas under [gas]");
    if (setup->boundary.x == FW_X_PERIODIC)
        return FW_REFUSE_KEY(setup, "boundary.x", error,
                             "a jet needs ends that the run-back can leave by; use open");
    FW_TRY(setup->jet.position.text
               ? FW_OK
               : require(setup, "jet.position", setup->scales.known ? "40mm" : "40", error));
    if (!setup->jet.nozzle_pressure.text &&
        (!setup->jet.peak_pressure.text || !setup->jet.peak_shear.text))
        FW_TRY(require(setup, "jet.nozzle_pressure", "20kPa", error));
    if (!setup->jet.peak_pressure.text || !setup->jet.peak_shear.text ||
        !setup->jet.half_width.text) {
        FW_TRY(require(setup, "jet.slot", "1.2mm", error));
        FW_TRY(require(setup, "jet.standoff", "15mm", error));
    }
    if (setup->film.epsilon == 0 && !setup->jet.peak_shear.text)
        return FW_REFUSE_KEY(
            setup, "jet.peak_shear", error,
            "its fit needs a [fluid] or film.epsilon, since shear and pressure scale differently; "
            "add one, or set this key");
    fw_jet_state state;
    FW_TRY(fw_jet_find_blend(setup, error));
    FW_TRY(fw_jet_at_start(setup, &state, error));
    setup->jet.start_position = state.position;
    if (purpose == FW_FOR_RUN && (state.position <= 0 || state.position >= setup->grid.length_x))
        return FW_REFUSE_KEY(
            setup, "jet.position", error,
            "%s lies outside the domain, 0 to %s; move it, or lengthen grid.length_x",
            fw_say_as(setup, "jet.position", state.position).chars,
            fw_say_as(setup, "grid.length_x", setup->grid.length_x).chars);
    if (purpose == FW_FOR_RUN)
        setup->jet.end_slope = fw_run_back_slope(&setup->film, &state, setup->grid.length_x);
    return FW_OK;
}

/* A case that gives film.h0 and leaves the ends alone has an inlet, whatever its gas. */
static fw_status measured_jet_rules(fw_case *setup, fw_purpose purpose, fw_error *error) {
    const bool has_h0 = fw_is_given(setup, "film.h0");
    /* With film.h0, a file that is gone or bad is for a run to report: a result's case must open.
     */
    const fw_status status = fw_find_measured_jet(setup, error);
    if (!setup->jet.measured)
        return has_h0 && purpose < FW_FOR_KNIFE ? FW_OK : status;
    if (!fw_is_given(setup, "boundary.x") && (!has_h0 || !fw_is_given(setup, "grid.length_x")))
        setup->boundary.x = FW_X_OPEN;
    if (setup->boundary.x != FW_X_OPEN && purpose < FW_FOR_KNIFE)
        return FW_OK;
    const fw_jet_state *jet = setup->jet.frozen = &setup->jet.measured->state;
    setup->jet.start_position = jet->position;
    if (purpose < FW_FOR_KNIFE &&
        (jet->position < 3 * jet->pressure_width || jet->position >= setup->grid.length_x) &&
        !isnan(setup->time.end))
        return FW_REFUSE_KEY(setup, "gas.shift", error,
                             "the file's jet stands at x = %s, which is not well inside the "
                             "domain; shift it to the length of strip to follow above it",
                             fw_say(&setup->message_units, FW_LENGTH, jet->position).chars);
    if (purpose == FW_FOR_RUN)
        setup->jet.end_slope = fw_run_back_slope(&setup->film, jet, setup->grid.length_x);
    return FW_OK;
}

static fw_status film_rules(fw_case *setup, fw_error *error) {
    if (isnan(setup->film.delta))
        return FW_REFUSE_KEY(
            setup, "film.delta", error,
            "missing; set it, as in film.delta=76, or give fluid.name and film.speed");
    if (fw_has_jet(setup) && isnan(setup->film.h0)) {
        fw_jet_state state;
        FW_TRY(fw_jet_at_start(setup, &state, error));
        setup->film.h0 = fw_knife_thickness(fw_knife_solve(&state).rate, 1, 0, false);
    }
    if (isnan(setup->film.h0))
        FW_TRY(require(setup, "film.h0", setup->scales.known ? "40um" : "0.2", error));
    setup->film.q0 = fw_flat_rate(setup->film.h0, setup->film.alpha);
    return FW_OK;
}

static fw_status probe_rules(fw_case *setup, fw_error *error) {
    const fw_points *probes = &setup->output.probes;
    if (isnan(setup->output.probe_every))
        setup->output.probe_every =
            setup->inlet.frequency > 0 ? 1 / (32 * setup->inlet.frequency) : 0.1;
    for (int k = 0; k < probes->count; k++) {
        if (isnan(probes->at[k].z) || !fw_is_3d(&setup->grid))
            probes->at[k].z = setup->grid.length_z / 2;
        const double x = probes->at[k].x, z = probes->at[k].z;
        const bool along = x < 0 || x > setup->grid.length_x * (1 + 1e-12);
        if (along || z < 0 || z > setup->grid.length_z * (1 + 1e-12))
            return FW_REFUSE_KEY(
                setup, "output.probes", error, "%c = %s lies outside the domain, 0 to %s; move it",
                along ? 'x' : 'z', fw_say_as(setup, "output.probes", along ? x : z).chars,
                along ? fw_say_as(setup, "grid.length_x", setup->grid.length_x).chars
                      : fw_say_as(setup, "grid.length_z", setup->grid.length_z).chars);
    }
    if (probes->count * (setup->time.end / setup->output.probe_every) > most_probe_values)
        return FW_REFUSE_KEY(
            setup, "output.probe_every", error,
            "more than the limit of %g probe values; sample less often, or use fewer probes",
            most_probe_values);
    return FW_OK;
}

static fw_status run_rules(fw_case *setup, fw_error *error) {
    FW_TRY(require(setup, "time.end", setup->scales.known ? "0.5s" : "100", error));
    if (setup->scheme.name != FW_HIGH_ORDER && setup->film.model != FW_MODEL_integral)
        return FW_REFUSE_KEY(setup, "scheme.name", error,
                             "the paper's schemes solve only its own model; set scheme.name = "
                             "high-order, or film.model = integral");
    if (setup->output.si && !setup->scales.known)
        return FW_REFUSE_KEY(setup, "output.units", error,
                             "SI needs a [fluid]; add one, or remove this key");
    if (isnan(setup->time.cfl))
        setup->time.cfl =
            setup->scheme.name != FW_HIGH_ORDER && setup->scheme.low_flux == FW_LOW_PUBLISHED ? 0.3
                                                                                              : 0.8;
    if (setup->time.end / fmin(setup->time.step, setup->time.max_step) > most_steps)
        return FW_REFUSE_KEY(setup, isnan(setup->time.step) ? "time.max_step" : "time.step", error,
                             "more than %g steps to reach time.end; raise it", most_steps);
    if (setup->time.end / setup->output.every > most_records)
        return FW_REFUSE_KEY(
            setup, "output.every", error,
            "more than the limit of %g records; write less often, or use output.probes",
            most_records);
    FW_TRY(probe_rules(setup, error));
    if (setup->output.file)
        return FW_OK;
    char *name = NULL;
    FW_TRY(fw_case_name(setup->settings, &name, error));
    const fw_status status = fw_format(&setup->output.file, error, "%s.nc", name);
    free(name);
    return status;
}

fw_status fw_apply_rules(fw_case *setup, fw_purpose purpose, fw_error *error) {
    const bool jet = fw_has_jet(setup) || setup->jet.nozzle_pressure.text ||
                     setup->jet.peak_pressure.text || setup->jet.slot.text ||
                     setup->jet.standoff.text || setup->jet.half_width.text ||
                     setup->jet.peak_shear.text;
    if (setup->boundary.x < 0)
        setup->boundary.x = jet ? FW_X_OPEN : FW_X_INLET;
    if (setup->film.angle != 90 && setup->film.epsilon == 0)
        return FW_REFUSE_KEY(setup, "film.angle", error,
                             "an incline acts through epsilon cot(angle), and epsilon is 0; add a "
                             "[fluid], or set film.epsilon");
    if (!isnan(setup->film.flow_rate) && setup->film.h0 != 1)
        return FW_REFUSE_KEY(setup, "film.h0", error,
                             "it follows from film.flow_rate; remove one of the two");
    fw_derive_film(&setup->film);
    FW_TRY(grid_rules(setup, purpose, error));
    FW_TRY(jet ? jet_rules(setup, purpose, error) : FW_OK);
    if (!jet && setup->gas.file && setup->film.configuration == FW_MOVING &&
        setup->boundary.x != FW_X_PERIODIC)
        FW_TRY(measured_jet_rules(setup, purpose, error));
    FW_TRY(purpose < FW_FOR_KNIFE ? film_rules(setup, error) : FW_OK);
    if (purpose != FW_FOR_RUN)
        return FW_OK;
    return run_rules(setup, error);
}
