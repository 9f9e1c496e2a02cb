/* Scales, linear stability, the knife model and noise against published values and identities. */
#include "jet/curve.h"
#include "jet/knife.h"
#include "model/inlet.h"
#include "stability/theory.h"
#include "tests/support.h"

Test(theory, scales_of_the_papers_fluids) {
    const fw_scales water = fw_scales_from_speed(fw_fluids[0], 90, 1),
                    dmso = fw_scales_from_reynolds(fw_fluids[2], 90, 45);
    EXPECT_NEAR(water.reynolds, 319.28, 0.005);
    EXPECT_NEAR(water.epsilon, 0.23819, 5e-6);
    EXPECT_NEAR(fw_scales_from_speed(fw_fluids[1], 90, 1).delta, 73.67, 0.005);
    EXPECT_NEAR(dmso.x, 1.14481e-3, 5e-9);
    EXPECT_NEAR(dmso.t, 2.9814e-3, 5e-8);
    EXPECT_NEAR(dmso.kapitza, 509, 0.5);
}

Test(theory, published_cutoffs_are_neutral_and_travel_at_the_kinematic_speed) {
    const struct {
        fw_film film;
        double cutoff, tolerance, speed;
    } known[] = {{{.capillarity = 1, .delta = 76, .h0 = 1}, 5.03, 0.005, 1},
                 {{.capillarity = 1, .delta = 153, .h0 = 1}, 7.14, 0.005, 1},
                 {{.capillarity = 1, .alpha = -1, .delta = 76, .h0 = 0.2}, 0.450, 0.0005, -0.96}};
    for (int n = 0; n < FW_COUNT(known); n++) {
        const fw_film *film = &known[n].film;
        const double k = fw_cutoff_wavenumber(film),
                     fastest = fw_fastest_wavenumber(&fw_model_theory, film);
        EXPECT_NEAR(k, known[n].cutoff, known[n].tolerance);
        EXPECT_NEAR(cimag(fw_temporal_mode(film, k, 0)), 0, 1e-12);
        EXPECT_NEAR(creal(fw_temporal_mode(film, k, 0)) / k, known[n].speed, 1e-12);
        cr_expect(cimag(fw_temporal_mode(film, fastest, 0)) >
                  fmax(cimag(fw_temporal_mode(film, 0.99 * fastest, 0)),
                       cimag(fw_temporal_mode(film, 1.01 * fastest, 0))));
    }
    EXPECT_NEAR(fw_spatial_decay(&known[2].film, 0.2, 0), 0.00723, 5e-6);
}

Test(theory, knife_flow_rates) {
    const fw_jet_state none = {.pressure_width = 1, .shear_width = 1};
    const fw_jet_state mild = {
        .peak_pressure = 30, .peak_shear = 1, .pressure_width = 3, .shear_width = 3};
    EXPECT_NEAR(fw_knife_solve(&none).rate, -2.0 / 3, 1e-15);
    const fw_knife knife = fw_knife_solve(&mild);
    EXPECT_NEAR(knife.rate, -0.19955, 1e-5);
    for (int k = -100; k <= 100; k++) { /* the whole profile carries that rate */
        const double x = 0.3 * k, h = fw_knife_profile(&mild, knife, x);
        EXPECT_NEAR((1 - fw_jet_gradient(&mild, x)) * h * h * h / 3 +
                        fw_jet_shear(&mild, x) * h * h / 2 - h,
                    knife.rate, 1e-12);
    }
}

Test(theory, jet_curves_follow_their_shapes) {
    double (*const shapes[])(fw_jet_profile, double) = {fw_jet_pressure_shape, fw_jet_shear_shape};
    for (int which = 0; which < 4; which++) {
        fw_curve curve;
        fw_curve_fit(&curve, shapes[which % 2], which / 2);
        for (int trial = 0; trial < 5000; trial++) {
            const double s = sinh(uniform(-8, 8));
            const fw_curve_piece *piece = curve.piece;
            while (s > piece->end)
                piece++;
            double value = 0;
            for (int k = FW_CURVE_TERMS - 1; k >= 0; k--)
                value = value * (s - piece->middle) * piece->inverse_radius + piece->coefficient[k];
            EXPECT_NEAR(value, shapes[which % 2](which / 2, s), 1e-7);
        }
    }
}

Test(theory, flat_thickness_inverts_the_flow_rate) {
    for (int trial = 0; trial < 300; trial++) {
        const double h = trial % 2 ? uniform(0.01, 0.95) : uniform(1.05, 3),
                     alpha = trial % 3 ? -1 : 0;
        EXPECT_NEAR(fw_flat_thickness(h * h * h / 3 + alpha * h,
                                      &(fw_film){.alpha = alpha, .h0 = h, .q0 = NAN}),
                    h, 1e-12);
    }
}

Test(theory, noise_has_unit_variance_and_little_above_its_band) {
    const fw_noise_form form = {.seed = 3, .wavelength = 4, .width = 10, .periodic = true};
    fw_noise here = fw_noise_at(form, 1.3), round_the_strip = fw_noise_at(form, 11.3);
    enum { SAMPLES = 40000 };
    double squares = 0;
    double complex inside = 0, outside = 0;
    for (int k = 0; k < SAMPLES; k++) {
        const double t = 0.13 * k, taper = 1 - cos(2 * M_PI * k / SAMPLES);
        const fw_noise_window moment = fw_noise_moment(0.5, t);
        const double value = fw_noise_value(&here, &moment);
        cr_assert(fabs(value - fw_noise_value(&round_the_strip, &moment)) < 1e-12);
        squares += value * value / SAMPLES;
        inside += taper * value * cexp(2 * M_PI * I * 0.3 * t);
        outside += taper * value * cexp(2 * M_PI * I * 0.8 * t);
    }
    EXPECT_NEAR(squares, 1, 0.05);
    cr_expect(cabs(outside) < 0.05 * cabs(inside));
}
