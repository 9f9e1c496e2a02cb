/* The closed forms against a quadrature of the velocity profile that they come from. */
#include "kernel/blend.h"
#include "model/equations/integral.h"
#include "tests/support.h"

/* The parabola with u(0) = wall, u'(h) = shear and the flow rate q. */
static double velocity(double y, double h, double q, double wall, double shear) {
    const double c = 3 * (shear * h * h / 2 - (q - wall * h)) / (2 * h * h * h);
    return wall + (shear - 2 * c * h) * y + c * y * y;
}

Test(flux, equals_gauss_quadrature_for_random_states) {
    const double node[] = {0.5 - sqrt(0.15), 0.5, 0.5 + sqrt(0.15)},
                 weight[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    for (int trial = 0; trial < 1000; trial++) {
        const bool sheared = trial % 4 > 0;
        const double h = uniform(0.05, 2), qx = uniform(-2, 2), qz = uniform(-1, 1),
                     alpha = -(trial % 2);
        const double tx = sheared * uniform(-5, 5), tz = sheared * uniform(-5, 5);
        double rate = 0, uu = 0, uw = 0, ww = 0;
        for (int k = 0; k < 3; k++) { /* exact for quartics */
            const double u = velocity(node[k] * h, h, qx, alpha, tx),
                         w = velocity(node[k] * h, h, qz, 0, tz);
            rate += weight[k] * h * u;
            uu += weight[k] * h * u * u;
            uw += weight[k] * h * u * w;
            ww += weight[k] * h * w * w;
        }
        const fw_profile u = fw_profile_x(h, qx, alpha, tx, sheared),
                         w = fw_profile_z(h, qz, tz, sheared);
        EXPECT_NEAR(rate, qx, 1e-13);
        EXPECT_NEAR(integral_flux_along(u), uu, 1e-12);
        EXPECT_NEAR(integral_flux_across(u, w), uw, 1e-12);
        EXPECT_NEAR(integral_flux_along(w), ww, 1e-12);
        EXPECT_NEAR(fw_wall_shear(u),
                    (velocity(h, h, qx, alpha, tx) - velocity(-h, h, qx, alpha, tx)) / (2 * h),
                    1e-10);
        EXPECT_NEAR(fw_wall_shear(w),
                    (velocity(h, h, qz, 0, tz) - velocity(-h, h, qz, 0, tz)) / (2 * h), 1e-10);
        EXPECT_NEAR(fw_surface_velocity(u), velocity(h, h, qx, alpha, tx), 1e-12);
    }
}

static double momentum_flux(double h, double q, double shear) {
    return integral_flux_along(fw_profile_x(h, q, -1, shear, true));
}

Test(flux, wave_speed_bounds_the_eigenvalues_of_the_jacobian) {
    for (int trial = 0; trial < 1000; trial++) {
        const double h = uniform(0.1, 2), q = uniform(-2, 2), shear = trial % 2 * uniform(-5, 5),
                     e = 1e-6;
        const double by_h =
            (momentum_flux(h + e, q, shear) - momentum_flux(h - e, q, shear)) / (2 * e);
        const double by_q =
            (momentum_flux(h, q + e, shear) - momentum_flux(h, q - e, shear)) / (2 * e);
        const double fastest = fabs(by_q) / 2 + sqrt(fmax(0, by_q * by_q / 4 + by_h));
        const double speed = integral_wave_speed(fw_profile_x(h, q, -1, shear, shear != 0));
        cr_expect(speed > fastest - 1e-5 && speed < (shear != 0 ? 1.42 : 1) * fastest + 1e-5);
    }
}

Test(flux, limiters_equal_their_textbook_forms) {
    for (int trial = 0; trial < 200; trial++) {
        const double r = uniform(-1, 4), here = uniform(-1, 1);
        const double textbook[] = {r,
                                   (r * r + r) / (r * r + 1),
                                   2 * r / (r * r + 1),
                                   (r + fabs(r)) / (1 + fabs(r)),
                                   fmin(2 * r, fmin((1 + 2 * r) / 3, 2)),
                                   1.5 * (r + fabs(r)) / (r + 2),
                                   2 * (r + fabs(r)) / (r + 3)};
        for (int limiter = FW_MINMOD; limiter <= FW_HQUICK; limiter++) {
            const double expected = r > 0 ? fmin(textbook[limiter], 1) : 0;
            EXPECT_NEAR(fw_limit(limiter, r * here, here, 9, 1), expected, 1e-14);
            EXPECT_NEAR(fw_limit(limiter, 9, here, r * here, -1), expected, 1e-14);
            cr_expect_eq(fw_limit(limiter, 0, 0, 0, 0), 0);
        }
    }
}
