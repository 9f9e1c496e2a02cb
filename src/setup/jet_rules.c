#include "io/case/settings.h"
#include "io/case/usage.h"
#include "io/input/input.h"
#include "setup/rules.h"

/* The first key of a section that the user has set, or NULL. */
static const char *given_in(const fw_case *setup, const char *section) {
    for (int k = 0; k < setup->settings->count; k++)
        if (fw_starts_with(setup->settings->list[k].key, section))
            return setup->settings->list[k].key;
    return NULL;
}

static fw_status stand_in(fw_expression *field, double value, fw_error *error) {
    field->value = value;
    return fw_format(&field->text, error, "%g", value);
}

static fw_status nozzle_rules(fw_case *setup, fw_error *error) {
    if (setup->purpose != FW_FOR_RUN && !setup->nozzle.position.text)
        FW_TRY(stand_in(&setup->nozzle.position, 0, error));
    if (setup->purpose == FW_FOR_PRESSURE && fw_expression_is_zero(&setup->nozzle.nozzle_pressure))
        FW_TRY(stand_in(&setup->nozzle.nozzle_pressure, 100, error));
    if (setup->film.configuration != FW_MOVING)
        return FW_REFUSE_KEY(setup, given_in(setup, "jet."), error,
                             "a jet wipes a moving substrate; set film.configuration = moving, or "
                             "give the gas under [gas]");
    if (setup->boundary.x == FW_X_PERIODIC)
        return FW_REFUSE_KEY(setup, "boundary.x", error,
                             "a jet needs ends that the run-back can leave by; use open");
    FW_TRY(setup->nozzle.position.text
               ? FW_OK
               : fw_require(setup, "jet.position", setup->scales.known ? "40mm" : "40", error));
    if (!setup->nozzle.nozzle_pressure.text &&
        (!setup->nozzle.peak_pressure.text || !setup->nozzle.peak_shear.text))
        FW_TRY(fw_require(setup, "jet.nozzle_pressure", "20kPa", error));
    if (!setup->nozzle.peak_pressure.text || !setup->nozzle.peak_shear.text ||
        !setup->nozzle.half_width.text) {
        FW_TRY(fw_require(setup, "jet.slot", "1.2mm", error));
        FW_TRY(fw_require(setup, "jet.standoff", "15mm", error));
    }
    if (setup->film.epsilon == 0 && !setup->nozzle.peak_shear.text)
        return FW_REFUSE_KEY(
            setup, "jet.peak_shear", error,
            "its fit needs a [fluid] or film.epsilon, since shear and pressure scale differently; "
            "add one, or set this key");
    return fw_jet_of_nozzle(&setup->jet, &setup->nozzle, setup->film.epsilon,
                            setup->grid.length_z / 2, error);
}

static bool has_nozzle(const fw_case *setup) {
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        if (key->acts == FW_IN_JET && key->kind == FW_FIELD && fw_is_given(setup, key->name))
            return true;
    return false;
}

/* A case that gives film.h0 and a length, and leaves the ends alone, has an inlet whatever its gas.
 */
static void adopt_measured_jet(fw_case *setup) {
    if (!fw_is_given(setup, "boundary.x"))
        setup->boundary.x = fw_is_given(setup, "film.h0") && fw_is_given(setup, "grid.length_x")
                                ? FW_X_INLET
                                : FW_X_OPEN;
    const bool wipes = setup->boundary.x == FW_X_OPEN || setup->purpose >= FW_FOR_KNIFE;
    setup->jet = wipes ? fw_fixed_jet(setup->measured_jet->state) : (fw_jet){0};
}

static fw_status check_measured_position(const fw_case *setup, fw_error *error) {
    const fw_jet_state *jet = &setup->jet.start;
    if (setup->jet.present && setup->purpose < FW_FOR_KNIFE && !isnan(setup->time.end) &&
        (jet->position < 3 * jet->pressure_width || jet->position >= setup->grid.length_x))
        return FW_REFUSE_KEY(setup, "gas.shift", error,
                             "the file's jet stands at x = %s, which is not well inside the "
                             "domain; shift it to the length of strip to follow above it",
                             fw_say(&setup->message_units, FW_LENGTH, jet->position).chars);
    return FW_OK;
}

fw_status fw_find_jet(fw_case *setup, fw_error *error) {
    if (setup->boundary.x < 0)
        setup->boundary.x = has_nozzle(setup) ? FW_X_OPEN : FW_X_INLET;
    if (has_nozzle(setup))
        return nozzle_rules(setup, error);
    if (!setup->input_files[FW_GAS_INPUT] || setup->film.configuration != FW_MOVING ||
        setup->boundary.x == FW_X_PERIODIC)
        return FW_OK;
    const fw_status status = fw_find_measured_jet(setup, error);
    /* With film.h0, a file that is gone or bad is for a run to report: a result's case must open.
     */
    if (!setup->measured_jet)
        return fw_is_given(setup, "film.h0") && setup->purpose < FW_FOR_KNIFE ? FW_OK : status;
    adopt_measured_jet(setup);
    return check_measured_position(setup, error);
}

fw_status fw_place_jet(fw_case *setup, fw_error *error) {
    const double position = setup->jet.start.position;
    if (setup->measured_jet)
        adopt_measured_jet(setup);
    if (setup->jet.nozzle && setup->purpose == FW_FOR_RUN &&
        (position <= 0 || position >= setup->grid.length_x))
        return FW_REFUSE_KEY(
            setup, "jet.position", error,
            "%s lies outside the domain, 0 to %s; move it, or lengthen grid.length_x",
            fw_say_as(setup, "jet.position", position).chars,
            fw_say_as(setup, "grid.length_x", setup->grid.length_x).chars);
    return FW_OK;
}
