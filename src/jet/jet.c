#include "jet/jet.h"

#include <math.h>

#include "jet/knife.h"
#include "maths/interpolation.h"
#include "maths/search.h"

enum { POSITION, NOZZLE_PRESSURE, PEAK_PRESSURE, PEAK_SHEAR, SLOT, STANDOFF, HALF_WIDTH };

static const double near_field_end = 8;

double fw_jet_pressure_shape(fw_jet_profile profile, double s) {
    return profile == FW_JET_FAR ? exp(-0.693 * s * s) : pow(1 + 0.6 * s * s * s * s, -1.5);
}

double fw_jet_shear_shape(fw_jet_profile profile, double s) {
    const double n = fabs(s);
    if (profile ==
        FW_JET_FAR) { /* the fit never decays; past its reach a wall jet's shear falls as 1/s */
        const double m = fmin(n, FW_FAR_SHEAR_REACH);
        return copysign((erf(0.833 * m) - 0.2 * m * exp(-0.693 * m * m)) * (n > m ? m / n : 1), s);
    }
    if (n <= FW_NEAR_SHEAR_REACH)
        return copysign(erf(0.41 * n) + 0.54 * n * exp(-0.22 * n * n * n), s);
    return n < FW_NEAR_SHEAR_END ? copysign(1.115 - 0.24 * log(n), s) : 0;
}

static double pressure_slope(fw_jet_profile profile, double s) {
    return fw_jet_pressure_shape(profile, s) *
           (profile == FW_JET_FAR ? -2 * 0.693 * s : -3.6 * s * s * s / (1 + 0.6 * s * s * s * s));
}

static double blended(const fw_jet_state *jet, double (*shape)(fw_jet_profile, double), double s) {
    return (jet->near_share > 0 ? jet->near_share * shape(FW_JET_NEAR, s) : 0) +
           (jet->near_share < 1 ? (1 - jet->near_share) * shape(FW_JET_FAR, s) : 0);
}

static double measured_at(const fw_measured_jet *jet, ptrdiff_t row, double offset) {
    const fw_taps taps = fw_taps_at(jet->values, jet->count, offset);
    return fw_taps_apply(&taps, jet->values + row * jet->count + taps.first, 1, false);
}

double fw_jet_pressure(const fw_jet_state *jet, double offset) {
    if (jet->measured)
        return measured_at(jet->measured, 1, offset);
    return jet->peak_pressure * blended(jet, fw_jet_pressure_shape, offset / jet->pressure_width);
}

double fw_jet_gradient(const fw_jet_state *jet, double offset) {
    const double step = 0.01 * jet->pressure_width;
    if (jet->measured)
        return (fw_jet_pressure(jet, offset + step) - fw_jet_pressure(jet, offset - step)) /
               (2 * step);
    return jet->peak_pressure / jet->pressure_width *
           blended(jet, pressure_slope, offset / jet->pressure_width);
}

double fw_jet_shear(const fw_jet_state *jet, double offset) {
    if (jet->measured)
        return measured_at(jet->measured, 2, offset);
    return jet->peak_shear * blended(jet, fw_jet_shear_shape, offset / jet->shear_width);
}

bool fw_jet_in_range(const fw_jet_state *jet) {
    const double near = jet->near_share;
    return isnan(jet->ratio) || (near > 0 && near < 1) ||
           (near == 0) == (jet->ratio > near_field_end * (1 + 1e-12));
}

const char *fw_jet_profile_name(const fw_jet_state *jet) {
    return jet->measured          ? "file"
           : jet->near_share == 0 ? "far"
           : jet->near_share == 1 ? "near"
                                  : "blend";
}

static const fw_expression *input_of(const fw_nozzle *nozzle, int which) {
    const fw_expression *inputs[FW_JET_INPUTS] = {
        &nozzle->position, &nozzle->nozzle_pressure, &nozzle->peak_pressure, &nozzle->peak_shear,
        &nozzle->slot,     &nozzle->standoff,        &nozzle->half_width};
    return inputs[which];
}

unsigned fw_jet_uses(const fw_jet *jet) {
    unsigned uses = 0;
    for (int k = 0; k < FW_JET_INPUTS && jet->nozzle; k++)
        uses |= input_of(jet->nozzle, k)->uses;
    return uses;
}

fw_status fw_jet_open(fw_jet_cursor *cursor, const fw_jet *jet, fw_error *error) {
    *cursor = (fw_jet_cursor){.jet = jet, .uses = fw_jet_uses(jet), .t = NAN, .state = jet->start};
    for (int k = 0; k < FW_JET_INPUTS && jet->nozzle; k++)
        FW_TRY(fw_formula_open(&cursor->inputs[k], input_of(jet->nozzle, k), error));
    return FW_OK;
}

void fw_jet_close(fw_jet_cursor *cursor) {
    for (int k = 0; k < FW_JET_INPUTS; k++)
        fw_formula_close(&cursor->inputs[k]);
}

static double given_or(double given, double fitted) {
    return isnan(given) ? fitted : given;
}

static fw_jet_state fit(double epsilon, const double in[FW_JET_INPUTS], double near) {
    const double ratio = in[STANDOFF] / in[SLOT], nozzle = in[NOZZLE_PRESSURE], far = 1 - near,
                 r = given_or(ratio, near_field_end),
                 spread = far * 0.125 * r + near * (0.7921 + 0.0453 * r);
    fw_jet_state jet = {
        .near_share = near, .position = in[POSITION], .nozzle_pressure = nozzle, .ratio = ratio};
    jet.peak_pressure =
        given_or(in[PEAK_PRESSURE],
                 nozzle * (far * 6.5 / r + near * (1.0108 + 0.0268 * r - 0.0056 * r * r)));
    jet.peak_shear = given_or(in[PEAK_SHEAR],
                              nozzle * (far * 0.06 / r + near * (0.0035 - 0.0001 * r)) / epsilon);
    jet.pressure_width = given_or(in[HALF_WIDTH], in[SLOT] * spread);
    jet.shear_width =
        jet.pressure_width * (far + near * (1.1687 + 0.0443 * r) / (0.7921 + 0.0453 * r));
    return jet;
}

static fw_status read_inputs(fw_jet_cursor *cursor, double z, double t, double in[FW_JET_INPUTS],
                             fw_error *error) {
    for (int k = 0; k < FW_JET_INPUTS; k++) {
        const fw_expression *input = input_of(cursor->jet->nozzle, k);
        in[k] = input->text ? fw_formula_at(&cursor->inputs[k], 0, z, t) : NAN;
        if (input->text &&
            !(isfinite(in[k]) && (k == POSITION || in[k] > 0 || (k < SLOT && in[k] == 0))))
            return FW_REFUSE(error, "%s: it is %s at %s; keep it finite%s", input->origin,
                             fw_say_in(&input->unit, in[k]).chars,
                             fw_say_place(input->message_units, NAN, z, t).chars,
                             k == POSITION ? ""
                             : k < SLOT    ? " and 0 or more"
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
    cursor->state = fit(jet->epsilon, in, jet->start.near_share);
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

typedef struct {
    double epsilon, in[FW_JET_INPUTS];
} operating_point;

static bool near_fit_leaves_more(double ratio, void *context) {
    operating_point *at = context;
    at->in[STANDOFF] = ratio * at->in[SLOT];
    const fw_jet_state far = fit(at->epsilon, at->in, 0), near = fit(at->epsilon, at->in, 1);
    return fw_knife_solve(&far).rate > fw_knife_solve(&near).rate;
}

/* The fits disagree where they meet. A blend that lasts until the far one wipes no harder than the
 * near one keeps the coating rising with the stand-off. It holds for the whole run, or
 * their disagreement would pass for the ripple of a strip that vibrates. */
static double near_share_at(operating_point at, fw_jet_profile profile) {
    const double ratio = at.in[STANDOFF] / at.in[SLOT];
    if (profile != FW_JET_AUTOMATIC || isnan(ratio))
        return profile == FW_JET_NEAR;
    fw_bracket blend_end = {8.3, 12};
    if (ratio > near_field_end && ratio < blend_end.fails)
        blend_end = fw_bisect(near_fit_leaves_more, &at, blend_end, 20, 0);
    const double way =
        fmin(fmax((ratio - near_field_end) / (blend_end.holds - near_field_end), 0), 1);
    return 1 - way * way * (3 - 2 * way);
}

static fw_status find_start(fw_jet *jet, fw_jet_cursor *cursor, double mid_span, fw_error *error) {
    operating_point at = {jet->epsilon};
    FW_TRY(fw_jet_open(cursor, jet, error));
    FW_TRY(read_inputs(cursor, mid_span, 0, at.in, error));
    jet->start.near_share = near_share_at(at, jet->nozzle->profile);
    FW_TRY(fw_jet_move(cursor, mid_span, 0, error));
    jet->start = cursor->state;
    return FW_OK;
}

fw_status fw_jet_of_nozzle(fw_jet *jet, const fw_nozzle *nozzle, double epsilon, double mid_span,
                           fw_error *error) {
    fw_jet_cursor cursor;
    *jet = (fw_jet){.present = true, .nozzle = nozzle, .epsilon = epsilon};
    const fw_status status = find_start(jet, &cursor, mid_span, error);
    fw_jet_close(&cursor);
    return status;
}
