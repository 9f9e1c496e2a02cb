/* Orr-Sommerfeld against its long-wave limit, and its modes against each other. */

#include "model/model.h"
#include "stability/orr_sommerfeld.h"
#include "tests/support.h"

static fw_film any_film(void) {
    const double epsilon = uniform(0.1, 0.4);
    return (fw_film){.model = FW_MODEL_weighted,
                     .capillarity = 1,
                     .alpha = -any_below(2),
                     .delta = uniform(2, 30),
                     .h0 = uniform(0.3, 0.9),
                     .epsilon = epsilon,
                     .eta = epsilon * epsilon,
                     .zeta = epsilon * uniform(-0.5, 0.1)};
}

Test(orr_sommerfeld, a_known_eigenvalue) {
    const double complex omega = fw_exact_temporal_mode(
        &(fw_film){.capillarity = 1, .delta = 13.1288, .h0 = 1, .epsilon = 0.29175}, 0.5, 0);
    EXPECT_NEAR(cabs(omega - (0.3702024 + 0.0710268 * I)), 0, 3e-7);
}

/* The limit is Yih's (1963), at any direction of the wave. */
Test(orr_sommerfeld, long_waves_grow_as_in_the_weighted_model) {
    for (int trial = 0; trial < 40; trial++) {
        const fw_film film = any_film();
        const double kx = 2e-3, kz = trial % 2 * uniform(0, 4e-3), cube = pow(film.h0, 3);
        const double square = kx * kx + kz * kz,
                     inertia = 2 * film.delta * cube * cube * kx * kx / 15,
                     limit = inertia - cube * square * (film.zeta + square) / 3;
        EXPECT_NEAR(cimag(fw_exact_temporal_mode(&film, kx, kz)), limit, 0.01 * inertia);
        EXPECT_NEAR(cimag(fw_temporal_mode(&film, kx, kz)), limit, 0.01 * inertia);
    }
}

/* Gaster (1962): a slowly growing wave's rates in time and space differ by its group speed. */
Test(orr_sommerfeld, spatial_modes_continue_temporal_ones) {
    for (int trial = 0; trial < 20; trial++) {
        const fw_film film = any_film();
        const double k = 0.02, kz = trial % 2 * 0.03;
        const double complex omega = fw_exact_temporal_mode(&film, k, kz),
                             group =
                                 (fw_exact_temporal_mode(&film, 1.01 * k, kz) - omega) / (0.01 * k);
        const double complex found =
            fw_exact_spatial_mode(&film, fabs(creal(omega)) / (2 * M_PI), kz);
        const double decay = -cimag(omega) * creal(1 / group) * copysign(1, creal(group));
        EXPECT_NEAR(fw_decay_of(&film, found), decay, 0.05 * fabs(decay));
    }
}

/* No wave can gain energy faster than the shear supplies it, at half of its largest value. */
Test(orr_sommerfeld, no_wave_grows_faster_than_the_shear_allows) {
    for (int trial = 0; trial < 100 / TRIAL_DIVISOR; trial++) {
        const double reynolds = pow(10, uniform(-2, 2.7)), epsilon = pow(10, uniform(-1.5, 0.3)),
                     per_thickness = pow(10, uniform(-1.5, 2));
        const fw_film film = {
            .capillarity = trial % 4 > 0, .delta = reynolds * epsilon, .h0 = 1, .epsilon = epsilon};
        cr_expect_lt(epsilon * cimag(fw_exact_temporal_mode(&film, per_thickness / epsilon, 0)),
                     0.5, "at Re %g, epsilon %g, k %g", reynolds, epsilon, per_thickness);
    }
}
