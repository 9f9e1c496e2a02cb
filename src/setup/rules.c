#include "setup/rules.h"

#include <math.h>

#include "io/case/settings.h"
#include "io/case/usage.h"
#include "jet/knife.h"
#include "model/model.h"
#include "model/profile.h"

static const double most_steps = 1e13;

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
    /* A crest's thickness, since a feedback is often 0 on the flat film. */
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        if (key->variables & FW_USES_H)
            ((fw_expression *)fw_key_member(key, setup))->usual_h = 1.1 * setup->film.h0;
    return FW_OK;
}

static fw_status run_rules(fw_case *setup, fw_error *error) {
    FW_TRY(fw_require(setup, "time.end", setup->scales.known ? "0.5s" : "100", error));
    if (setup->scheme.name != FW_HIGH_ORDER && setup->film.model != FW_MODEL_integral)
        return FW_REFUSE_KEY(setup, "scheme.name", error,
                             "the paper's schemes solve only its own model; set scheme.name = "
                             "high-order, or film.model = integral");
    if (setup->scheme.name != FW_HIGH_ORDER &&
        (setup->gas.pressure.uses | setup->gas.shear_x.uses | setup->gas.shear_z.uses) & FW_USES_H)
        return FW_REFUSE_KEY(setup, "scheme.name", error,
                             "the paper's schemes take the gas once in a step, which is unstable "
                             "if it uses h; set scheme.name = high-order");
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
    return fw_output_rules(setup, error);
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
