#include "resolution/outlook.h"

#include "stability/dispersion.h"

typedef struct {
    const fw_problem *problem;
    fw_status status;
    fw_error *error;
} inquiry;

/* Of a formula that is not given, only `otherwise`. */
static fw_interval range_of(inquiry *ask, const fw_expression *formula, double otherwise) {
    const fw_survey survey = fw_survey_of(ask->problem);
    fw_interval range = {otherwise, otherwise};
    if (formula->text && ask->status == FW_OK)
        ask->status = fw_survey_range(&survey, formula, ask->problem->time.end, &range, ask->error);
    return range;
}

static double furthest(fw_interval range, double from) {
    return fmax(range.high - from, from - range.low);
}

static double from_inlet(inquiry *ask) {
    const fw_inlet_signal *inlet = &ask->problem->inlet;
    const fw_film *film = &ask->problem->film;
    const double signal = (inlet->signal.text ? furthest(range_of(ask, &inlet->signal, 0), 0)
                                              : fabs(inlet->amplitude) *
                                                    furthest(range_of(ask, &inlet->shape, 1), 0)) +
                          3 * inlet->noise;
    return inlet->perturb == FW_PERTURB_THICKNESS
               ? signal
               : signal * fabs(film->q0 / (film->h0 * fw_kinematic_speed(film)));
}

/* As if the gas kept pace with the wave that it makes. */
static double from_gas(inquiry *ask, double k, double time) {
    const fw_expression *gas = ask->problem->gas.formula;
    const double h0 = ask->problem->film.h0;
    const fw_interval pressure = range_of(ask, &gas[0], 0), along = range_of(ask, &gas[1], 0),
                      across = range_of(ask, &gas[2], 0);
    return k * time *
           (k * (pressure.high - pressure.low) * h0 * h0 / 6 +
            (furthest(along, 0) + furthest(across, 0)) * h0 / 2);
}

fw_status fw_outlook_for(const fw_problem *problem, double k, double time, fw_outlook *outlook,
                         fw_error *error) {
    const fw_film *film = &problem->film;
    inquiry ask = {problem, FW_OK, error};
    const double cutoff = fw_cutoff_wavenumber(film), fastest = isnan(cutoff) ? 0 : 0.7 * cutoff,
                 growth = fastest > 0 ? time * fmax(cimag(fw_temporal_mode(film, fastest, 0)),
                                                    cimag(fw_temporal_mode(film, fastest / 2, 0)))
                                      : 0;
    const bool unknown = !film->capillarity || problem->initial.samples.open ||
                         problem->gas.samples.open || problem->inlet_samples.open ||
                         problem->initial.formula[1].text ||
                         !fw_expression_is_zero(&problem->initial.formula[2]);
    const double start =
        furthest(range_of(&ask, &problem->initial.formula[0], film->h0), film->h0) / film->h0 +
        3 * problem->initial_noise.size +
        (problem->boundary.x == FW_X_INLET ? from_inlet(&ask) : 0) + from_gas(&ask, k, time);
    *outlook =
        (fw_outlook){unknown || isnan(start) ? INFINITY : start * exp(fmin(fmax(growth, 0), 100)),
                     growth > 1 ? fastest : 0};
    return ask.status;
}
