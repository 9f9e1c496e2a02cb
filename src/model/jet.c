#include "model/jet.h"

#include <math.h>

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

double fw_jet_gradient(const fw_jet_state *jet, double offset) {
    const double s = offset / jet->pressure_width;
    const double log_slope =
        jet->profile == FW_JET_FAR ? -2 * 0.693 * s : -3.6 * s * s * s / (1 + 0.6 * s * s * s * s);
    return jet->peak_pressure / jet->pressure_width * log_slope *
           fw_jet_pressure_shape(jet->profile, s);
}

double fw_jet_shear(const fw_jet_state *jet, double offset) {
    return jet->peak_shear * fw_jet_shear_shape(jet->profile, offset / jet->shear_width);
}

bool fw_jet_in_range(const fw_jet_state *jet) {
    return isnan(jet->ratio) || (jet->profile == FW_JET_FAR) == (jet->ratio > near_field_end);
}

unsigned fw_jet_uses(const fw_case *setup) {
    return setup->jet.position.uses | setup->jet.nozzle_pressure.uses |
           setup->jet.peak_pressure.uses | setup->jet.peak_shear.uses | setup->jet.slot.uses |
           setup->jet.standoff.uses | setup->jet.half_width.uses;
}

fw_status fw_jet_open(fw_jet *jet, const fw_case *setup, fw_error *error) {
    const fw_expression *inputs[FW_JET_INPUTS] = {
        &setup->jet.position,      &setup->jet.nozzle_pressure,
        &setup->jet.peak_pressure, &setup->jet.peak_shear,
        &setup->jet.slot,          &setup->jet.standoff,
        &setup->jet.half_width};
    *jet = (fw_jet){.setup = setup, .uses = fw_jet_uses(setup), .t = NAN};
    for (int k = 0; k < FW_JET_INPUTS; k++)
        FW_TRY(fw_formula_open(&jet->inputs[k], inputs[k], error));
    return FW_OK;
}

void fw_jet_close(fw_jet *jet) {
    for (int k = 0; k < FW_JET_INPUTS; k++)
        fw_formula_close(&jet->inputs[k]);
}

static double given_or(double given, double fitted) {
    return isnan(given) ? fitted : given;
}

static fw_jet_state fit(const fw_case *setup, const double in[FW_JET_INPUTS]) {
    const double ratio = in[STANDOFF] / in[SLOT], nozzle = in[NOZZLE_PRESSURE];
    const bool far = setup->jet.profile == FW_JET_AUTOMATIC ? !(ratio <= near_field_end)
                                                            : setup->jet.profile == FW_JET_FAR;
    const double r = given_or(ratio, near_field_end),
                 spread = far ? 0.125 * r : 0.7921 + 0.0453 * r;
    fw_jet_state jet = {.profile = far ? FW_JET_FAR : FW_JET_NEAR,
                        .position = in[POSITION],
                        .nozzle_pressure = nozzle,
                        .ratio = ratio};
    jet.peak_pressure = given_or(in[PEAK_PRESSURE],
                                 nozzle * (far ? 6.5 / r : 1.0108 + 0.0268 * r - 0.0056 * r * r));
    jet.peak_shear = given_or(in[PEAK_SHEAR], nozzle * (far ? 0.06 / r : 0.0035 - 0.0001 * r) /
                                                  setup->film.epsilon);
    jet.pressure_width = given_or(in[HALF_WIDTH], in[SLOT] * spread);
    jet.shear_width =
        far ? jet.pressure_width : jet.pressure_width * (1.1687 + 0.0443 * r) / spread;
    return jet;
}

fw_status fw_jet_move(fw_jet *jet, double z, double t, fw_error *error) {
    if (!isnan(jet->t) && (z == jet->z || !(jet->uses & FW_USES_Z)) &&
        (t == jet->t || !(jet->uses & FW_USES_T)))
        return FW_OK;
    double in[FW_JET_INPUTS];
    for (int k = 0; k < FW_JET_INPUTS; k++) {
        const fw_expression *input = jet->inputs[k].expression;
        in[k] = input->text ? fw_formula_at(&jet->inputs[k], 0, z, t) : NAN;
        if (input->text &&
            !(isfinite(in[k]) && (k == POSITION || in[k] > 0 || (k < SLOT && in[k] == 0))))
            return FW_REFUSE(error, "%s: it is %s at %s; keep it finite%s", input->origin,
                             fw_say_in(&input->unit, in[k]).chars,
                             fw_say_place(input->voice, NAN, z, t).chars,
                             k == POSITION ? ""
                             : k < SLOT    ? " and 0 or more"
                                           : " and above 0");
    }
    jet->state = fit(jet->setup, in);
    jet->z = z;
    jet->t = t;
    if (jet->state.peak_pressure < 0 || jet->state.peak_shear < 0)
        return FW_REFUSE(error,
                         "%s: the near-field fits are negative at %.3g slots (%s); set "
                         "jet.profile = far",
                         jet->setup->jet.standoff.origin, jet->state.ratio,
                         fw_say_place(&jet->setup->voice, NAN, z, t).chars);
    return FW_OK;
}

fw_status fw_jet_at_start(const fw_case *setup, fw_jet_state *state, fw_error *error) {
    fw_jet jet;
    fw_status status = fw_jet_open(&jet, setup, error);
    if (status == FW_OK)
        status = fw_jet_move(&jet, setup->grid.length_z / 2, 0, error);
    *state = jet.state;
    fw_jet_close(&jet);
    return status;
}
