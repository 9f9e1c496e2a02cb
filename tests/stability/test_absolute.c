#include <string.h>

#include "maths/search.h"
#include "model/model.h"
#include "stability/absolute.h"
#include "tests/support.h"

static fw_film rising(int model, double h0, double delta, double epsilon) {
    fw_film film = {.model = model,
                    .capillarity = 1,
                    .alpha = -1,
                    .h0 = h0,
                    .angle = 90,
                    .delta = delta,
                    .epsilon = epsilon};
    fw_derive_film(&film);
    return film;
}

/* The values in this test and the next are from separate solvers. */
Test(absolute, the_growth_at_a_fixed_point) {
    static const double films[][5] = {{17.340, 0.5780, 0.0552, -0.0233, -0.03127},
                                      {12.610, 0.42034, 0.0654, 0.0208, 0.02038}};
    for (int k = 0; k < 3 * FW_COUNT(films); k++) {
        const fw_film film = rising(k % 3 > 0, 1, films[k / 3][0], films[k / 3][1]);
        EXPECT_NEAR(fw_absolute_growth(k % 3 == 2 ? &fw_exact_theory : &fw_model_theory, &film),
                    films[k / 3][2 + k % 3], k % 3 == 2 ? 1e-5 : 1e-4);
    }
}

static double growth_for(const fw_theory *theory, double reynolds, double kapitza) {
    const double epsilon = cbrt(pow(reynolds, 2.0 / 3) / kapitza);
    const fw_film film = rising(FW_MODEL_weighted, 1, epsilon * reynolds, epsilon);
    return fw_absolute_growth(theory, &film);
}

Test(absolute, the_kapitza_number_at_the_threshold) {
    static const double thresholds[][3] = {
        {1, 20.5, 20.5}, {3, 17.1, 16.8}, {10, 26.9, 25.5}, {30, 82.5, 78.3}, {100, 422, 461}};
    for (int k = 0; k < 2 * FW_COUNT(thresholds); k++) {
        const fw_theory *theory = k % 2 ? &fw_model_theory : &fw_exact_theory;
        const double reynolds = thresholds[k / 2][0], kapitza = thresholds[k / 2][1 + k % 2];
        cr_expect(growth_for(theory, reynolds, 0.995 * kapitza) < 0 &&
                      growth_for(theory, reynolds, 1.005 * kapitza) > 0,
                  "%s at Re %g", theory->name, reynolds);
    }
}

/* Water's Kapitza number is taken with the part of gravity along the wall. */
static bool is_convective_at(double from_vertical, void *unused) {
    (void)unused;
    const double kapitza = 3456.8 / cbrt(cos(from_vertical * M_PI / 180));
    for (int n = 0; n < 60; n++) {
        const double reynolds = 0.3 * pow(1.1, n), epsilon = cbrt(pow(reynolds, 2.0 / 3) / kapitza);
        fw_film film = rising(FW_MODEL_weighted, 1, epsilon * reynolds, epsilon);
        film.alpha = 0;
        film.angle = 90 + from_vertical;
        fw_derive_film(&film);
        if (fw_absolute_growth(&fw_model_theory, &film) > 0)
            return false;
    }
    return true;
}

Test(absolute, the_least_angle_for_water_under_an_incline) {
    EXPECT_NEAR(fw_bisect(is_convective_at, NULL, (fw_bracket){80, 89}, 9, 0).holds, 84.85, 0.1);
}

/* The growth of plane waves over the right half of the plane of k. */
enum { COLUMNS = 160, ROWS = 2 * COLUMNS + 1, POINTS = COLUMNS * ROWS };
static double landscape[POINTS];

static bool blocks_every_path(double level, void *unused) {
    static bool seen[POINTS];
    static int waiting[POINTS];
    (void)unused;
    memset(seen, 0, sizeof seen);
    int count = 0;
    for (waiting[count++] = POINTS - 1 - COLUMNS; count > 0;) {
        const int here = waiting[--count], row = here % ROWS;
        if (here < ROWS)
            return false;
        const int next[] = {here - ROWS, here + ROWS, here - (row > 0), here + (row + 1 < ROWS)};
        for (int n = 0; n < FW_COUNT(next); n++)
            if (next[n] < POINTS && !seen[next[n]] && landscape[next[n]] <= level) {
                seen[next[n]] = true;
                waiting[count++] = next[n];
            }
    }
    return true;
}

/* The impulse's integral over k may take any path, so it grows as the lowest pass that one finds.
 */
Test(absolute, it_is_the_height_of_the_lowest_pass_on_random_films) {
    for (int trial = 0; trial < 30 / TRIAL_DIVISOR; trial++) {
        /* At h0 = 1 long waves stand still, and saddles lie on the imaginary axis. */
        const fw_film film = trial % 3 ? rising(trial % 2, uniform(0.05, 1.4),
                                                exp(uniform(-1, 5.5)), uniform(0.1, 0.6))
                                       : rising(trial % 2, 1, uniform(0.3, 1.5), uniform(0.4, 0.8));
        for (int i = 0; i < COLUMNS; i++)
            for (int j = 0; j < ROWS; j++)
                landscape[i * ROWS + j] = cimag(fw_plane_mode(
                    &film,
                    0.05 * (sinh(8 * (i + 0.01) / COLUMNS) + I * sinh(8.0 * j / COLUMNS - 8)),
                    NAN));
        const double pass = fw_bisect(blocks_every_path, NULL, (fw_bracket){-1e4, 10}, 32, 0).fails;
        EXPECT_NEAR(fw_absolute_growth(&fw_model_theory, &film), pass, 0.03 * fabs(pass) + 1e-3);
    }
}

Test(absolute, both_theories_have_nearly_the_same_fronts_on_slow_films) {
    for (int trial = 0; trial < 10 / TRIAL_DIVISOR; trial++) {
        const fw_film film =
            rising(FW_MODEL_weighted, uniform(0.7, 1.4), uniform(0.3, 2), uniform(0.3, 0.7));
        const fw_fronts model = fw_front_speeds(&fw_model_theory, &film),
                        exact = fw_front_speeds(&fw_exact_theory, &film);
        EXPECT_NEAR(exact.low, model.low, 0.05 * (model.high - model.low));
        EXPECT_NEAR(exact.high, model.high, 0.05 * (model.high - model.low));
    }
}
