/* Defaults that depend on other keys, and what keys must satisfy together. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/resolver.h"
#include "model/flux.h"
#include "model/knife.h"

static const double most_records = 1e7, most_probe_values = 2e7, most_steps = 1e13;

static fw_status require(const fw_case *c, const char *key, const char *example, fw_error *error) {
    return fw_is_given(c, key)
               ? FW_OK
               : FW_REFUSE_KEY(c, key, error, "missing; set it, as in %s=%s", key, example);
}

/* The first key of a section that the user has set, or NULL. */
static const char *given_in(const fw_case *c, const char *section) {
    for (int k = 0; k < c->settings->count; k++)
        if (fw_starts_with(c->settings->list[k].key, section))
            return c->settings->list[k].key;
    return NULL;
}

static fw_status grid_rules(fw_case *c, fw_purpose purpose, fw_error *error) {
    fw_grid *grid = &c->grid;
    if (purpose == FW_FOR_RUN) {
        FW_TRY(require(c, "grid.length_x", c->scales.known ? "100mm" : "100", error));
        FW_TRY(require(c, "grid.cells_x", "512", error));
        FW_TRY(fw_is_3d(grid) ? require(c, "grid.length_z", c->scales.known ? "20mm" : "20", error)
                              : FW_OK);
        if (grid->cells_x < 4)
            return FW_REFUSE_KEY(c, "grid.cells_x", error,
                                 "%d is out of range; it must be 4 or more", grid->cells_x);
    }
    if (isnan(grid->length_z))
        grid->length_z = 1;
    grid->dx = grid->length_x / grid->cells_x;
    grid->dz = grid->length_z / grid->cells_z;
    if (grid->dx < 1e-12 || grid->dz < 1e-12)
        return FW_REFUSE_KEY(
            c, grid->dx < 1e-12 ? "grid.length_x" : "grid.length_z", error,
            "the cells would be smaller than 1e-12; check the length and its unit");
    return FW_OK;
}

static fw_status stand_in(fw_expression *field, double value, fw_error *error) {
    field->value = value;
    return fw_format(&field->text, error, "%g", value);
}

static fw_status jet_rules(fw_case *c, fw_purpose purpose, fw_error *error) {
    if (purpose >= FW_FOR_KNIFE && !c->jet.position.text)
        FW_TRY(stand_in(&c->jet.position, 0, error));
    if (purpose == FW_FOR_PRESSURE && fw_expression_is_zero(&c->jet.nozzle_pressure))
        FW_TRY(stand_in(&c->jet.nozzle_pressure, 100, error));
    if (c->film.configuration != FW_MOVING)
        return FW_REFUSE_KEY(c, given_in(c, "jet."), error,
                             "a jet wipes a moving substrate; set film.configuration = moving, or "
                             "give the gas under [gas]");
    if (c->boundary.x == FW_X_PERIODIC)
        return FW_REFUSE_KEY(c, "boundary.x", error,
                             "a jet needs ends that the run-back can leave by; use open");
    FW_TRY(c->jet.position.text
               ? FW_OK
               : require(c, "jet.position", c->scales.known ? "40mm" : "40", error));
    if (!c->jet.nozzle_pressure.text && (!c->jet.peak_pressure.text || !c->jet.peak_shear.text))
        FW_TRY(require(c, "jet.nozzle_pressure", "20kPa", error));
    if (!c->jet.peak_pressure.text || !c->jet.peak_shear.text || !c->jet.half_width.text) {
        FW_TRY(require(c, "jet.slot", "1.2mm", error));
        FW_TRY(require(c, "jet.standoff", "15mm", error));
    }
    if (!c->scales.known && !c->jet.peak_shear.text)
        return FW_REFUSE_KEY(c, "jet.peak_shear", error,
                             "its fit needs a [fluid], since shear and pressure scale differently; "
                             "add one, or set this key");
    fw_jet_state state;
    FW_TRY(fw_jet_at_start(c, &state, error));
    c->jet.profile = state.profile;
    c->jet.start_position = state.position;
    if (purpose == FW_FOR_RUN && (state.position <= 0 || state.position >= c->grid.length_x))
        return FW_REFUSE_KEY(
            c, "jet.position", error,
            "%s lies outside the domain, 0 to %s; move it, or lengthen grid.length_x",
            fw_say_as(c, "jet.position", state.position).chars,
            fw_say_as(c, "grid.length_x", c->grid.length_x).chars);
    return FW_OK;
}

static fw_status film_rules(fw_case *c, fw_error *error) {
    if (isnan(c->film.delta))
        return FW_REFUSE_KEY(
            c, "film.delta", error,
            "missing; set it, as in film.delta=76, or give fluid.name and film.speed");
    if (fw_has_jet(c) && isnan(c->film.h0)) {
        fw_jet_state state;
        FW_TRY(fw_jet_at_start(c, &state, error));
        c->film.h0 = fw_knife_thickness(fw_knife_solve(&state).rate, 1, 0, false);
    }
    if (isnan(c->film.h0))
        FW_TRY(require(c, "film.h0", c->scales.known ? "40um" : "0.2", error));
    c->film.q0 = fw_flat_rate(c->film.h0, c->film.alpha);
    return FW_OK;
}

static fw_status probe_rules(fw_case *c, fw_error *error) {
    const fw_points *probes = &c->output.probes;
    if (isnan(c->output.probe_every))
        c->output.probe_every = c->inlet.frequency > 0 ? 1 / (32 * c->inlet.frequency) : 0.1;
    for (int k = 0; k < probes->count; k++) {
        if (isnan(probes->at[k].z) || !fw_is_3d(&c->grid))
            probes->at[k].z = c->grid.length_z / 2;
        const double x = probes->at[k].x, z = probes->at[k].z;
        const bool along = x < 0 || x > c->grid.length_x * (1 + 1e-12);
        if (along || z < 0 || z > c->grid.length_z * (1 + 1e-12))
            return FW_REFUSE_KEY(
                c, "output.probes", error, "%c = %s lies outside the domain, 0 to %s; move it",
                along ? 'x' : 'z', fw_say_as(c, "output.probes", along ? x : z).chars,
                along ? fw_say_as(c, "grid.length_x", c->grid.length_x).chars
                      : fw_say_as(c, "grid.length_z", c->grid.length_z).chars);
    }
    if (probes->count * (c->time.end / c->output.probe_every) > most_probe_values)
        return FW_REFUSE_KEY(
            c, "output.probe_every", error,
            "more than the limit of %g probe values; sample less often, or use fewer probes",
            most_probe_values);
    return FW_OK;
}

static fw_status run_rules(fw_case *c, fw_error *error) {
    FW_TRY(require(c, "time.end", c->scales.known ? "0.5s" : "100", error));
    if (isnan(c->time.cfl))
        c->time.cfl =
            c->scheme.name != FW_HIGH_ORDER && c->scheme.low_flux == FW_LOW_PUBLISHED ? 0.3 : 0.8;
    if (c->time.end / fmin(c->time.step, c->time.max_step) > most_steps)
        return FW_REFUSE_KEY(c, isnan(c->time.step) ? "time.max_step" : "time.step", error,
                             "more than %g steps to reach time.end; raise it", most_steps);
    if (c->time.end / c->output.every > most_records)
        return FW_REFUSE_KEY(
            c, "output.every", error,
            "more than the limit of %g records; write less often, or use output.probes",
            most_records);
    FW_TRY(probe_rules(c, error));
    if (c->output.file)
        return FW_OK;
    char *name = NULL;
    FW_TRY(fw_case_name(c->settings, &name, error));
    const fw_status status = fw_format(&c->output.file, error, "%s.nc", name);
    free(name);
    return status;
}

fw_status fw_apply_rules(fw_case *c, fw_purpose purpose, fw_error *error) {
    const bool jet = fw_has_jet(c) || c->jet.nozzle_pressure.text || c->jet.peak_pressure.text ||
                     c->jet.slot.text || c->jet.standoff.text || c->jet.half_width.text ||
                     c->jet.peak_shear.text;
    if (c->boundary.x < 0)
        c->boundary.x = jet ? FW_X_OPEN : FW_X_INLET;
    FW_TRY(grid_rules(c, purpose, error));
    FW_TRY(jet ? jet_rules(c, purpose, error) : FW_OK);
    FW_TRY(purpose < FW_FOR_KNIFE ? film_rules(c, error) : FW_OK);
    if (purpose != FW_FOR_RUN)
        return FW_OK;
    return run_rules(c, error);
}
