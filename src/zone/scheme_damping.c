#include "zone/scheme_damping.h"

#include "kernel/blend.h"
#include "kernel/kernel.h"

/* What the derivatives make of the wave, and the flux's own damping. */
typedef struct {
    double first, second, third, upwind;
    double slowing; /* of friction: see kernel/simd/stiff_friction.h */
} symbols;

/* The rate of change of (h, r) is this matrix times them. Its eigenvalue that is nearest `guess`,
 * or the less stable one if that is NaN. */
static double complex eigenvalue(const fw_film *film, symbols by, double complex guess) {
    const fw_model *model = fw_model_of(film);
    const double h = film->h0, m = h * h / 3, force = model->force_share / film->delta,
                 viscous = film->eta / film->delta * by.second;
    const double complex carried = -I * film->alpha * by.first - by.upwind, h_by_r = -I * by.first;
    const double complex
        r_by_h =
            I * by.first * model->inertia.slope * m * m - viscous * model->viscous.h_along * m +
            force * (3 - I * h * (film->capillarity * by.third + film->zeta * by.first)),
        r_by_r = carried - I * by.first * model->inertia.along * m - force / m -
                 viscous * model->viscous.along;
    const double complex c = by.slowing * r_by_h + (1 - by.slowing) * h * h * carried,
                         d = by.slowing * r_by_r + (1 - by.slowing) * h * h * h_by_r;
    const double complex mean = (carried + d) / 2,
                         root = csqrt((carried - d) * (carried - d) / 4 + h_by_r * c);
    return isnan(creal(guess)) || cabs(mean + root - guess) < cabs(mean - root - guess)
               ? mean + root
               : mean - root;
}

static double complex after_step(double complex change) {
    double complex u = 1;
    for (int k = 0; k < FW_STAGES; k++)
        u = 1 + fw_stage_rules[k].carry * (u - 1) + fw_stage_rules[k].weight * change * u;
    return u;
}

static double slowing_for(const fw_film *film, double dt) {
    return fmin(1, FW_SLOWED_FRICTION * film->h0 * film->h0 / (dt * fw_friction(film)));
}

fw_wave_rates fw_rates_under_slowing(const fw_film *film, double k, double dt) {
    const double complex exact = eigenvalue(film, (symbols){k, k * k, k * k * k, 0, 1}, NAN);
    return (fw_wave_rates){
        exact, eigenvalue(film, (symbols){k, k * k, k * k * k, 0, slowing_for(film, dt)}, exact)};
}

double fw_scheme_damping(const fw_film *film, bool gentle, double k, double dx, double dt) {
    const double a = k * dx, h = film->h0,
                 speed = fw_model_of(film)->wave_speed(
                     fw_profile_x(h, fw_flat_rate(h, film->alpha), film->alpha, 0, false));
    const symbols on_grid = {
        (45 * sin(a) - 9 * sin(2 * a) + sin(3 * a)) / (30 * dx),
        (490 - 540 * cos(a) + 54 * cos(2 * a) - 4 * cos(3 * a)) / (180 * dx * dx),
        (488 * sin(a) - 338 * sin(2 * a) + 72 * sin(3 * a) - 7 * sin(4 * a)) / (120 * dx * dx * dx),
        fw_blend_for(gentle).damping * speed * pow(2 * sin(a / 2), 6) / (60 * dx),
        slowing_for(film, dt)};
    const double complex exact = eigenvalue(film, (symbols){k, k * k, k * k * k, 0, 1}, NAN);
    return creal(exact) - log(cabs(after_step(dt * eigenvalue(film, on_grid, exact)))) / dt;
}
