#include "zone/lag_limit.h"

#include "kernel/kernel.h"
#include "maths/search.h"
#include "resolution/need.h"
#include "stability/dispersion.h"
#include "zone/scheme_damping.h"

/* What the lag may do to a wave in all: to its size, and to its phase in radians. */
static const double size_error = 0.005, phase_error = 0.03;

/* A wave that has grown by so many powers of e has saturated, and one that has shrunk is gone. */
static const double lifetime = 6;

fw_status fw_lag_limit_open(fw_lag_limit *limit, const fw_problem *problem, fw_error *error) {
    const fw_survey survey = fw_survey_of(problem);
    const fw_film seen = fw_film_in_laboratory(problem);
    const double speed = fw_carrying_speed(&seen), passage = problem->grid.length_x / speed;
    fw_detail shape, course;
    *limit = (fw_lag_limit){.step = INFINITY};
    /* The foot of a run-back keeps the steps short. */
    if (problem->scheme.name != FW_HIGH_ORDER ||
        (problem->jet.present && !fw_moves_with_wall(problem)))
        return FW_OK;
    FW_TRY(fw_survey_in_space(&survey, FW_USES_X, 4 * passage, &shape, error));
    FW_TRY(fw_survey_in_time(&survey, 4 * passage, 4 * passage, INFINITY, &course, error));
    const bool unknown = shape.has_breaks || shape.too_sharp || course.too_sharp ||
                         problem->initial.samples.open || problem->inlet_samples.open ||
                         problem->gas.samples.open;
    limit->forced = 2 * M_PI * problem->forcing.wave_frequency / speed;
    limit->highest = fmin(
        unknown
            ? INFINITY
            : fmax(fmax(shape.wavenumber, problem->forcing.noise_wavenumber),
                   fmax(course.wavenumber, 2 * M_PI * problem->forcing.noise_frequency) / speed),
        0.5 / problem->grid.dx);
    limit->stay = problem->boundary.x == FW_X_PERIODIC ? INFINITY : passage;
    return FW_OK;
}

typedef struct {
    const fw_lag_limit *limit;
    const fw_film *film;
} waves;

/* Over what is allowed. One that `decays_unseen` is among others that outlast it. */
static double harm_to(waves of, double k, double dt, bool decays_unseen) {
    const fw_wave_rates rate = fw_rates_under_slowing(of.film, k, dt);
    const double complex change = rate.slowed - rate.exact;
    const double growth = creal(rate.exact), time = fmin(of.limit->age, lifetime / fabs(growth));
    return time * fmax(fabs(creal(change)) / size_error, fabs(cimag(change)) / phase_error) *
           (decays_unseen ? exp(fmin(0, growth * of.limit->age / 2)) : 1);
}

static bool is_harmless(double log_step, void *context) {
    enum { WAVES = 12 };
    const waves of = *(const waves *)context;
    const double dt = exp(log_step), forced = of.limit->forced;
    for (int n = 0; n < WAVES && of.limit->highest > 0; n++)
        if (harm_to(of, of.limit->highest * pow(0.7, n), dt, true) > 1)
            return false;
    if (forced == 0)
        return true;
    /* The rate of the inlet's sine is an answer in itself. */
    const fw_wave_rates rate = fw_rates_under_slowing(of.film, forced, dt);
    return harm_to(of, forced, dt, false) <= 1 &&
           fabs(creal(rate.slowed - rate.exact)) <=
               fmax(fabs(creal(rate.exact)) / 40, 2e-4 / of.limit->age);
}

double fw_lag_limit_at(fw_lag_limit *limit, const fw_film *film, double t) {
    if (limit->forced + limit->highest == 0)
        return INFINITY;
    const double age = isfinite(limit->stay) ? limit->stay : ldexp(4, ilogb(fmax(t, 1)));
    if (age != limit->age) {
        const double unslowed = log(FW_SLOWED_FRICTION * film->h0 * film->h0 / fw_friction(film));
        limit->age = age;
        limit->step = exp(fw_bisect(is_harmless, &(waves){limit, film},
                                    (fw_bracket){unslowed, unslowed + 24}, 10, 0)
                              .holds);
    }
    return limit->step;
}
