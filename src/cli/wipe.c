#include <math.h>

#include "advice/jet_advice.h"
#include "cli/wipe.h"

static void report_point(const invocation *call, const fw_case *setup, const fw_wiping *found) {
    const fw_jet_state *jet = &found->jet;
    const fw_scales *si = &setup->scales;
    const double rate = -found->coating,
                 coating = -rate * setup->wipe.factor * (si->known ? si->h : 1);
    report_scaled(call, "flow_rate", rate, si->q, "m2/s");
    report_number(call, "coating_thickness", coating, si->known ? "m" : NULL);
    if (si->known) {
        report_number(call, "coating_um", 1e6 * coating, "um");
        report_number(call, "coating_weight", fw_calibrated_weight(setup, found->coating), "g/m2");
    }
    if (setup->wipe.factor != 1)
        report_number(call, "factor", setup->wipe.factor,
                      "in the coatings, but not in the flow rates");
    if (option_text(call, "full") && si->known)
        report_number(call, "knife_weight", fw_calibrated_weight(setup, found->knife_coating),
                      "g/m2");
    if (option_text(call, "full"))
        report_scaled(call, "knife_flow_rate", -found->knife_coating, si->q, "m2/s");
    report_scaled(call, "run_back_thickness", fw_knife_thickness(rate, 1, 0, true), si->h, "m");
    report_scaled(call, "run_back_rate", 2.0 / 3 + rate, si->q,
                  "m2/s"); /* of the most that the strip can lift */
    if (!setup->jet.present)
        return;
    report_text(call, "profile", fw_jet_profile_name(jet));
    report_scaled(call, "peak_pressure", jet->peak_pressure, si->pressure, "Pa");
    report_scaled(call, "half_width", jet->pressure_width, si->x, "m");
    report_scaled(call, "peak_shear", jet->peak_shear, si->shear, "Pa");
    if (!isnan(jet->nozzle_pressure))
        report_scaled(call, "nozzle_pressure", jet->nozzle_pressure, si->pressure, "Pa");
}

static fw_status wanted_coating(const invocation *call, const fw_case *setup, double *coating,
                                fw_error *error) {
    const fw_scales *si = &setup->scales;
    fw_error not_a_weight;
    const fw_status as_thickness =
        option_quantity(call, "coating", FW_THICKNESS, si, coating, error);

    if (as_thickness == FW_OK || !si->known)
        return as_thickness;
    FW_TRY(option_quantity(call, "coating", FW_AREAL_MASS, si, coating, &not_a_weight));
    *coating *= 1e3 / fw_coat_weight(si, 1);
    return FW_OK;
}

fw_status wipe_point(const invocation *call, const fw_case *setup, fw_adviser adviser,
                     fw_wiping *found, fw_error *error) {
    fw_wiping_task task = {option_text(call, "full") != NULL, NAN};
    fw_advise_on_other_gas(adviser, setup, "wipe");
    FW_TRY(wanted_coating(call, setup, &task.wanted, error));
    FW_TRY(fw_wipe(setup, task, found, error));
    if (!setup->jet.present)
        fw_warn(adviser, "the case has no jet, so this is the film that the strip lifts unwiped; "
                         "describe one under [jet]");
    fw_advise_on_coating(adviser, setup, found->coating, found->knife_coating);
    if (found->jet.nozzle_pressure != setup->jet.start.nozzle_pressure)
        fw_advise_on_nozzle(adviser, setup, found->jet.nozzle_pressure);
    return FW_OK;
}

static fw_status wipe_case(const invocation *call, const fw_case *setup, fw_error *error) {
    fw_wiping found;
    FW_TRY(wipe_point(call, setup, adviser_of(call), &found, error));
    if (option_text(call, "output"))
        FW_TRY(fw_write_wiped_film(setup, &found, option_text(call, "full"),
                                   option_text(call, "output"), error));
    report_point(call, setup, &found);
    return FW_OK;
}

static fw_status check_options(const invocation *call, const fw_settings *settings,
                               fw_error *error) {
    static const char *const apart[][2] = {{"across", "table"},
                                           {"across", "coating"},
                                           {"across", "fit"},
                                           {"fit", "coating"}},
                             *const needs[][2] = {
                                 {"fit", "table"}, {"holdout", "fit"}, {"gap", "across"}};
    for (int k = 0; k < FW_COUNT(apart); k++)
        if (option_text(call, apart[k][0]) && option_text(call, apart[k][1]))
            return FW_REFUSE(error, "--%s and --%s do not go together; use one at a time",
                             apart[k][0], apart[k][1]);
    for (int k = 0; k < FW_COUNT(needs); k++)
        if (option_text(call, needs[k][0]) && !option_text(call, needs[k][1]))
            return FW_REFUSE(error, "--%s needs --%s; add it", needs[k][0], needs[k][1]);
    if (option_text(call, "across") && fw_settings_sweep(settings))
        return FW_REFUSE(error, "--across takes one operating point; remove the [sweep]");
    return FW_OK;
}

static fw_status wipe(const invocation *call, const fw_settings *settings, fw_error *error) {
    FW_TRY(check_options(call, settings, error));
    if (option_text(call, "table") || fw_settings_sweep(settings))
        return wipe_table(call, settings, error);
    return with_case(call, settings, wiping_purpose(call),
                     option_text(call, "across") ? wipe_across : wipe_case, error);
}

const command wipe_command = {
    .name = "wipe",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "the coating that a steady jet leaves, and its calibration",
    .most_files = 1,
    .takes_overrides = true,
    .runs = ON_FIRST_RANK,
    .options = {{"full", NULL,
                 "the steady film of the case's model, in place of the knife model's"},
                {"coating", "C",
                 "find the nozzle pressure that leaves this coating, such as 10um or 70g/m2"},
                {"table", "IN.csv",
                 "a row per operating point, under headings such as film.speed [m/min]"},
                {"fit", "KEY,...",
                 "fit these keys to the table's measured weights, as in jet.slot,factor"},
                {"holdout", "SHARE",
                 "of the coils that test the fit and take no part in it; 0.2 from 20 coils on"},
                {"across", NULL, "the coating against z, on both faces"},
                {"gap", "D", "the two faces' stand-offs together; twice their mean if not given"},
                {"output", "F",
                 "write the film to F.nc, or the rows of a table, a [sweep] or --across to F.csv"}},
    .act_on = wipe,
};
