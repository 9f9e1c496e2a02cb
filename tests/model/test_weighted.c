/* The weighted model's functions against its equations, as docs/model.md writes them. */
#include "model/equations/weighted.h"
#include "tests/support.h"

static fw_derivatives random_derivatives(void) {
    return (fw_derivatives){uniform(-1, 1), uniform(-1, 1), uniform(-1, 1), uniform(-1, 1),
                            uniform(-1, 1)};
}

static fw_derivatives turned(fw_derivatives d) {
    return (fw_derivatives){d.across, d.along, d.across_across, d.along_along, d.mixed};
}

/* On a fixed wall, with every derivative random. */
static void random_cell(fw_axis_state *u, fw_axis_state *w) {
    const double h = uniform(0.3, 2);
    *u = (fw_axis_state){fw_profile_x(h, uniform(-1, 1), 0, uniform(-2, 2), true),
                         random_derivatives(), random_derivatives(), random_derivatives(),
                         uniform(-1, 1)};
    *w = (fw_axis_state){fw_profile_z(h, uniform(-1, 1), uniform(-2, 2), true), turned(u->h),
                         random_derivatives(), random_derivatives(), uniform(-1, 1)};
}

/* The cell a little further along x and z. */
static fw_profile displaced(fw_axis_state axis, double along, double across) {
    const double h = axis.at.h + along * axis.h.along + across * axis.h.across,
                 q = axis.at.flow + along * axis.rate.along + across * axis.rate.across;
    return axis.at.along_x ? fw_profile_x(h, q, 0, 0, false) : fw_profile_z(h, q, 0, false);
}

static double flux_divergence(fw_axis_state u, fw_axis_state w) {
    const double e = 1e-5;
    return (weighted_flux_along(displaced(u, e, 0)) - weighted_flux_along(displaced(u, -e, 0)) +
            weighted_flux_across(displaced(u, 0, e), displaced(w, e, 0)) -
            weighted_flux_across(displaced(u, 0, -e), displaced(w, -e, 0))) /
           (2 * e);
}

Test(weighted, fluxes_and_forces_make_up_its_inertia_and_viscosity) {
    for (int trial = 0; trial < 1000; trial++) {
        fw_axis_state u, w;
        random_cell(&u, &w);
        const double h = u.at.h, r = u.at.rate, s = w.at.rate, a = u.at.shear, b = w.at.shear,
                     h_x = u.h.along, h_z = u.h.across, r_x = u.rate.along, r_z = u.rate.across,
                     s_x = w.rate.across, s_z = w.rate.along, a_x = u.shear.along,
                     a_z = u.shear.across, b_z = w.shear.along;
        const double inertia =
            (17 * r * r_x + 8 * r * s_z + 9 * s * r_z - 9 * r * (r * h_x + s * h_z) / h) / (7 * h) +
            h * h * u.shear_with_wall / 48 + 19.0 / 672 * a * h * h * (a * h_x + b * h_z) +
            h * h * h * (25 * a * a_x + 13 * a * b_z + 12 * b * a_z) / 1344 +
            a * h * (19 * r_x + 4 * s_z) / 336 + h * r * (15 * a_x + 5 * b_z) / 224 +
            5.0 / 112 * (a * r * h_x + a * s * h_z + h * s * a_z + b * h * r_z);
        const double viscosity =
            4.5 * u.rate.along_along + u.rate.across_across + 3.5 * w.rate.mixed +
            (16 * r * h_x * h_x + 13 * s * h_x * h_z + 3 * r * h_z * h_z) / (4 * h * h) -
            (72 * h_x * r_x + 13 * h_x * s_z + 16 * h_z * r_z + 43 * h_z * s_x +
             96 * r * u.h.along_along + 73 * s * u.h.mixed + 23 * r * u.h.across_across) /
                (16 * h);
        const fw_terms terms = {uniform(0, 1), uniform(-1, 1), uniform(1, 10), true};
        EXPECT_NEAR(
            5.0 / 6 * weighted_gradient_force(u, w, terms) - terms.delta * flux_divergence(u, w),
            terms.eta * viscosity - terms.delta * inertia - 5.0 / 6 * terms.zeta * h * h_x, 1e-5);
    }
}

/* In 2-D, I = by_r r_x + by_h h_x + ..., and the waves move at the roots of c^2 - by_r c - by_h. */
Test(weighted, wave_speed_bounds_the_characteristic_speeds) {
    for (int trial = 0; trial < 1000; trial++) {
        const double h = uniform(0.1, 2), r = uniform(-2, 2), a = trial % 2 * uniform(-5, 5),
                     alpha = -any_below(2);
        const double by_r = 17 * r / (7 * h) + 19 * a * h / 336,
                     by_h =
                         -9 * r * r / (7 * h * h) + 19.0 / 672 * a * a * h * h + 5.0 / 112 * a * r;
        const double fastest = fabs(alpha + by_r / 2) + sqrt(fmax(0, by_r * by_r / 4 + by_h)),
                     speed = weighted_wave_speed(fw_profile_x(h, r + alpha * h, alpha, a, a != 0));
        cr_expect(speed > fastest * (1 - 1e-4) && speed < (a != 0 ? 1.42 : 1 + 1e-7) * fastest,
                  "%g for %g", speed, fastest);
    }
}
