#include <math.h>

#include "analysis/wiping.h"
#include "cli/command.h"

static void report_knife(const invocation *call, const fw_case *setup, const fw_jet_state *jet) {
    const fw_scales *si = &setup->scales;
    const double rate = fw_knife_solve(jet).rate, coating = -rate * (si->known ? si->h : 1);
    report_scaled(call, "flow_rate", rate, si->q, "m2/s");
    report_number(call, "coating_thickness", coating, si->known ? "m" : NULL);
    if (si->known) {
        report_number(call, "coating_um", 1e6 * coating, "um");
        report_number(call, "coating_weight", 1e3 * coating * si->fluid.density, "g/m2");
    }
    report_scaled(call, "run_back_thickness", fw_knife_thickness(rate, 1, 0, true), si->h, "m");
    report_scaled(call, "run_back_rate", 2.0 / 3 + rate, si->q,
                  "m2/s"); /* of the most that the strip can lift */
    if (!fw_has_jet(setup))
        return;
    report_text(call, "profile", jet->profile == FW_JET_FAR ? "far" : "near");
    report_scaled(call, "peak_pressure", jet->peak_pressure, si->pressure, "Pa");
    report_scaled(call, "half_width", jet->pressure_width, si->x, "m");
    report_scaled(call, "peak_shear", jet->peak_shear, si->shear, "Pa");
}

static fw_status wanted_coating(const invocation *call, const fw_case *setup, double *coating,
                                fw_spoken_unit *unit, fw_error *error) {
    const fw_scales *si = &setup->scales;
    fw_error not_a_weight;
    const fw_status as_thickness =
        option_quantity(call, "coating", FW_THICKNESS, si, coating, error);
    *unit = setup->voice.of[FW_THICKNESS];
    if (as_thickness == FW_OK || !si->known)
        return as_thickness;
    FW_TRY(option_quantity(call, "coating", FW_AREAL_MASS, si, coating, &not_a_weight));
    *coating /= si->fluid.density * si->h;
    *unit = (fw_spoken_unit){"g/m2", 1e3 * si->fluid.density * si->h};
    return FW_OK;
}

static fw_status wipe_case(const invocation *call, const fw_case *setup, fw_error *error) {
    fw_jet_state jet = {.pressure_width = 1, .shear_width = 1};
    double coating = NAN, factor = 1, nozzle = NAN;
    if (setup->film.configuration != FW_MOVING)
        return FW_REFUSE_KEY(setup, "film.configuration", error,
                             "only a moving substrate is wiped; set it to moving");
    if (setup->gas.file || !fw_expression_is_zero(&setup->gas.pressure) ||
        !fw_expression_is_zero(&setup->gas.shear_x))
        fw_warn(adviser_of(call), "the knife model uses only [jet], and ignores [gas]");
    fw_advise_on_units(adviser_of(call), setup);
    fw_spoken_unit unit;
    FW_TRY(wanted_coating(call, setup, &coating, &unit, error));
    if (fw_has_jet(setup)) {
        FW_TRY(fw_jet_at_start(setup, &jet, error));
        fw_advise_on_jet(adviser_of(call), setup);
        nozzle = jet.nozzle_pressure;
    }
    if (!isnan(coating))
        FW_TRY(fw_has_jet(setup)
                   ? fw_pressure_factor_for(setup, &jet, coating, &unit, &factor, error)
                   : FW_REFUSE(error, "--coating needs a jet; set jet.slot and jet.standoff"));
    jet = fw_jet_times(setup, jet, factor);
    if (option_text(call, "output"))
        FW_TRY(fw_write_knife_profile(setup, &jet, option_text(call, "output"), error));
    report_knife(call, setup, &jet);
    if (!isnan(nozzle))
        report_scaled(call, "nozzle_pressure", nozzle * factor, setup->scales.pressure, "Pa");
    return FW_OK;
}

static fw_status wipe(invocation *call, fw_error *error) {
    return with_case(call, option_text(call, "coating") ? FW_FOR_PRESSURE : FW_FOR_KNIFE, wipe_case,
                     error);
}

const command wipe_command = {
    .name = "wipe",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "the knife model of jet wiping, at mid-span and t = 0",
    .most_files = 1,
    .takes_overrides = true,
    .runs = ON_FIRST_RANK,
    .options = {{"coating", "C",
                 "find the nozzle pressure that leaves this coating, such as 10um or 70g/m2"},
                {"output", "F.nc", "write the profile"}},
    .act = wipe,
};
