#include "jet/jet.h"

#include <math.h>
#include <string.h>

#include "maths/interpolation.h"

/* In slots. At the second, the far fit's peak reaches the nozzle's whole pressure. */
static const double near_field_end = 8, core_length = FW_CORE_LENGTH;

double fw_jet_pressure_shape(fw_jet_profile profile, double s) {
    return profile == FW_JET_NEAR ? pow(1 + 0.6 * s * s * s * s, -1.5) : exp(-0.693 * s * s);
}

double fw_jet_shear_shape(fw_jet_profile profile, double s) {
    const double n = fabs(s);
    if (profile != FW_JET_NEAR) {
        /* The fit never decays; past its reach a wall jet's shear falls as 1/s. */
        const double m = fmin(n, FW_FAR_SHEAR_REACH);
        return copysign((erf(0.833 * m) - 0.2 * m * exp(-0.693 * m * m)) * (n > m ? m / n : 1), s);
    }
    if (n <= FW_NEAR_SHEAR_REACH)
        return copysign(erf(0.41 * n) + 0.54 * n * exp(-0.22 * n * n * n), s);
    return n < FW_NEAR_SHEAR_END ? copysign(1.115 - 0.24 * log(n), s) : 0;
}

static double pressure_slope(fw_jet_profile profile, double s) {
    return fw_jet_pressure_shape(profile, s) *
           (profile == FW_JET_NEAR ? -3.6 * s * s * s / (1 + 0.6 * s * s * s * s) : -2 * 0.693 * s);
}

static double measured_at(const fw_measured_jet *jet, ptrdiff_t row, double offset) {
    const fw_taps taps = fw_taps_at(jet->values, jet->count, offset);
    return fw_taps_apply(&taps, jet->values + row * jet->count + taps.first, 1, false);
}

double fw_jet_pressure(const fw_jet_state *jet, double offset) {
    if (jet->measured)
        return measured_at(jet->measured, 1, offset);
    return jet->peak_pressure * fw_jet_pressure_shape(jet->profile, offset / jet->pressure_width);
}

double fw_jet_gradient(const fw_jet_state *jet, double offset) {
    const double step = 0.01 * jet->pressure_width;
    if (jet->measured)
        return (fw_jet_pressure(jet, offset + step) - fw_jet_pressure(jet, offset - step)) /
               (2 * step);
    return jet->peak_pressure / jet->pressure_width *
           pressure_slope(jet->profile, offset / jet->pressure_width);
}

double fw_jet_shear(const fw_jet_state *jet, double offset) {
    if (jet->measured)
        return measured_at(jet->measured, 2, offset);
    return jet->peak_shear * fw_jet_shear_shape(jet->profile, offset / jet->shear_width);
}

bool fw_jet_in_range(const fw_jet_state *jet) {
    return isnan(jet->ratio) || jet->profile == FW_JET_AUTOMATIC ||
           (jet->profile == FW_JET_FAR) == (jet->ratio > near_field_end * (1 + 1e-12));
}

const char *fw_jet_profile_name(const fw_jet_state *jet) {
    if (jet->measured)
        return "file";
    if (jet->profile == FW_JET_AUTOMATIC && jet->ratio < core_length)
        return "blend";
    return jet->profile == FW_JET_NEAR ? "near" : "far";
}

const fw_expression *fw_nozzle_input(const fw_nozzle *nozzle, fw_jet_input which) {
    const fw_expression *inputs[FW_JET_INPUTS] = {
        &nozzle->position, &nozzle->nozzle_pressure, &nozzle->peak_pressure, &nozzle->peak_shear,
        &nozzle->slot,     &nozzle->standoff,        &nozzle->half_width};
    return inputs[which];
}

unsigned fw_jet_uses(const fw_jet *jet) {
    unsigned uses = 0;
    for (int k = 0; k < FW_JET_INPUTS && jet->nozzle; k++)
        uses |= fw_nozzle_input(jet->nozzle, k)->uses;
    return uses;
}

fw_status fw_jet_open(fw_jet_cursor *cursor, const fw_jet *jet, fw_error *error) {
    *cursor = (fw_jet_cursor){.jet = jet, .uses = fw_jet_uses(jet), .t = NAN, .state = jet->start};
    for (int k = 0; k < FW_JET_INPUTS && jet->nozzle; k++)
        FW_TRY(fw_formula_open(&cursor->inputs[k], fw_nozzle_input(jet->nozzle, k), error));
    return FW_OK;
}

void fw_jet_close(fw_jet_cursor *cursor) {
    for (int k = 0; k < FW_JET_INPUTS; k++)
        fw_formula_close(&cursor->inputs[k]);
}

static double given_or(double given, double fitted) {
    return isnan(given) ? fitted : given;
}

/* Peaks over the nozzle pressure, the half-width in slots, and the shear's width over that. */
typedef struct {
    double pressure, shear, half_width, shear_width;
} fit;

static fit far_fit(double r) {
    return (fit){6.5 / r, 0.06 / r, 0.125 * r, 1};
}

static fit near_fit(double r) {
    const double half_width = 0.7921 + 0.0453 * r;
    return (fit){1.0108 + 0.0268 * r - 0.0056 * r * r, 0.0035 - 0.0001 * r, half_width,
                 (1.1687 + 0.0443 * r) / half_width};
}

/* Plants' coat weights follow the far fit as far in as it is possible. Within the jet's core the
 * peak is the nozzle's pressure, and only the near fit's trends are used: its level would make the
 * coating fall as the nozzle draws back. */
static fit automatic_fit(double r) {
    if (r >= core_length)
        return far_fit(r);
    const fit far = far_fit(core_length), near = near_fit(core_length), here = near_fit(r);
    return (fit){1, far.shear * here.shear / near.shear,
                 far.half_width * here.half_width / near.half_width, 1};
}

static fw_jet_state state_of(const fw_jet *jet, const double in[FW_JET_INPUTS]) {
    static fit (*const fits[])(double) = {
        [FW_JET_FAR] = far_fit, [FW_JET_NEAR] = near_fit, [FW_JET_AUTOMATIC] = automatic_fit};
    const double ratio = in[FW_JET_STANDOFF] / in[FW_JET_SLOT], nozzle = in[FW_JET_NOZZLE_PRESSURE];
    const fit fitted = fits[jet->nozzle->profile](given_or(ratio, near_field_end));
    const double half_width = given_or(in[FW_JET_HALF_WIDTH], in[FW_JET_SLOT] * fitted.half_width);
    fw_jet_state state = {
        .profile = jet->nozzle->profile,
        .position = in[FW_JET_POSITION],
        .peak_pressure = given_or(in[FW_JET_PEAK_PRESSURE], nozzle * fitted.pressure),
        .pressure_width = half_width,
        .peak_shear = given_or(in[FW_JET_PEAK_SHEAR], nozzle * fitted.shear / jet->epsilon),
        .shear_width = half_width * fitted.shear_width,
        .nozzle_pressure = nozzle,
        .ratio = ratio};
    memcpy(state.inputs, in, sizeof state.inputs);
    return state;
}

fw_jet_state fw_jet_with(const fw_jet *jet, const fw_jet_state *state, fw_jet_input which,
                         double value) {
    fw_jet_state changed = *state;
    for (int k = 0; k < FW_JET_INPUTS; k++)
        if (jet->powers[k] != 0)
            changed.inputs[k] *= pow(value / state->inputs[which], jet->powers[k]);
    changed.inputs[which] = value;
    changed.position = which == FW_JET_POSITION ? value : changed.position;
    return jet->nozzle ? state_of(jet, changed.inputs) : changed;
}

static fw_status read_inputs(fw_jet_cursor *cursor, double z, double t, double in[FW_JET_INPUTS],
                             fw_error *error) {
    for (int k = 0; k < FW_JET_INPUTS; k++) {
        const fw_expression *input = fw_nozzle_input(cursor->jet->nozzle, k);
        in[k] = input->text ? fw_formula_at(&cursor->inputs[k], 0, z, t) : NAN;
        if (input->text && !(isfinite(in[k]) && (k == FW_JET_POSITION || in[k] > 0 ||
                                                 (k < FW_JET_SLOT && in[k] == 0))))
            return FW_REFUSE(error, "%s: it is %s at %s; keep it finite%s", input->origin,
                             fw_say_in(&input->unit, in[k]).chars,
                             fw_say_place(input->message_units, NAN, z, t).chars,
                             k == FW_JET_POSITION ? ""
                             : k < FW_JET_SLOT    ? " and 0 or more"
                                                  : " and above 0");
    }
    return FW_OK;
}

fw_status fw_jet_move(fw_jet_cursor *cursor, double z, double t, fw_error *error) {
    const fw_jet *jet = cursor->jet;
    if (!jet->nozzle || (!isnan(cursor->t) && (z == cursor->z || !(cursor->uses & FW_USES_Z)) &&
                         (t == cursor->t || !(cursor->uses & FW_USES_T))))
        return FW_OK;
    double in[FW_JET_INPUTS];
    FW_TRY(read_inputs(cursor, z, t, in, error));
    cursor->state = state_of(jet, in);
    cursor->z = z;
    cursor->t = t;
    if (cursor->state.peak_pressure < 0 || cursor->state.peak_shear < 0)
        return FW_REFUSE(error,
                         "%s: the near-field fits are negative at %.3g slots (%s); set "
                         "jet.profile = far",
                         jet->nozzle->standoff.origin, cursor->state.ratio,
                         fw_say_place(jet->nozzle->standoff.message_units, NAN, z, t).chars);
    return FW_OK;
}

fw_status fw_jet_of_nozzle(fw_jet *jet, const fw_nozzle *nozzle, double epsilon, double mid_span,
                           fw_error *error) {
    fw_jet_cursor cursor;
    *jet = (fw_jet){.present = true, .nozzle = nozzle, .epsilon = epsilon};
    fw_status status = fw_jet_open(&cursor, jet, error);
    if (status == FW_OK)
        status = fw_jet_move(&cursor, mid_span, 0, error);
    jet->start = cursor.state;
    fw_jet_close(&cursor);
    return status;
}
