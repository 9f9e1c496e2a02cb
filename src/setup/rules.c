#include "setup/rules.h"

#include <math.h>
#include <stdlib.h>

#include "io/case/settings.h"
#include "io/case/usage.h"
#include "jet/knife.h"
#include "model/model.h"
#include "model/profile.h"

static const double most_records = 1e7, most_probe_values = 2e7, most_steps = 1e13;

fw_status fw_require(const fw_case *setup, const char *key, const char *example, fw_error *error) {
    return fw_is_given(setup, key)
               ? FW_OK
               : FW_REFUSE_KEY(setup, key, error, "missing; set it, as in %s=%s", key, example);
}

static fw_status film_rules(fw_case *setup, fw_error *error) {
    if (isnan(setup->film.delta))
        return FW_REFUSE_KEY(
            setup, "film.delta", error,
            "missing; set it, as in film.delta=76, or give fluid.name and film.speed");
    if (setup->jet.present && isnan(setup->film.h0))
        setup->film.h0 = fw_knife_thickness(fw_knife_solve(&setup->jet.start).rate, 1, 0, false);
    if (isnan(setup->film.h0))
        FW_TRY(fw_require(setup, "film.h0", setup->scales.known ? "40um" : "0.2", error));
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
    FW_TRY(fw_require(setup, "time.end", setup->scales.known ? "0.5s" : "100", error));
    if (setup->scheme.name != FW_HIGH_ORDER && setup->film.model != FW_MODEL_integral)
        return FW_REFUSE_KEY(setup, "scheme.name", error,
                             "the paper's schemes solve only its own model; set scheme.name = "
                             "high-order, or film.model = integral");
    if (setup->output.si && !setup->scales.known)
        return FW_REFUSE_KEY(setup, "output.units", error,
                             "SI needs a [fluid]; add one, or remove this key");
    if (isnan(setup->time.cfl))
        setup->time.cfl = setup->scheme.name == FW_HIGH_ORDER          ? FW_USUAL_CFL
                          : setup->scheme.low_flux == FW_LOW_PUBLISHED ? 0.3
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

fw_status fw_apply_rules(fw_case *setup, fw_error *error) {
    const bool for_run = setup->purpose == FW_FOR_RUN;
    if (setup->film.angle != 90 && setup->film.epsilon == 0)
        return FW_REFUSE_KEY(setup, "film.angle", error,
                             "an incline acts through epsilon cot(angle), and epsilon is 0; add a "
                             "[fluid], or set film.epsilon");
    if (!isnan(setup->film.flow_rate) && setup->film.h0 != 1)
        return FW_REFUSE_KEY(setup, "film.h0", error,
                             "it follows from film.flow_rate; remove one of the two");
    fw_derive_film(&setup->film);
    FW_TRY(fw_width_rules(setup, error));
    FW_TRY(fw_find_jet(setup, error));
    FW_TRY(setup->purpose < FW_FOR_KNIFE ? film_rules(setup, error) : FW_OK);
    FW_TRY(for_run ? fw_length_rules(setup, error) : FW_OK);
    FW_TRY(fw_place_jet(setup, error));
    return for_run ? run_rules(setup, error) : FW_OK;
}
