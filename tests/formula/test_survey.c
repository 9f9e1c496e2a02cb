/* The survey against formulas whose answers are known, with random numbers in them. */
#include "setup/load.h"
#include "tests/support.h"

TestSuite(survey, .init = enter_scratch, .fini = leave_scratch);

enum { TRIALS = 8 };

#define BOX "film.delta=10|film.h0=0.3|grid.length_x=100|grid.cells_x=4000|time.end=1|"

static const double early = 400, end = 1e5;

/* Of gas.shear_x, in which w, a and c are constants. */
static fw_detail detail_of(const char *formula, unsigned axis, double w, double a, double c) {
    fw_case *setup =
        case_of(BOX "constants.w=%.17g|constants.a=%.17g|constants.c=%.17g|gas.shear_x=%s", w, a, c,
                formula);
    const fw_problem problem = fw_case_problem(setup);
    const fw_survey survey = fw_survey_of(&problem);
    fw_detail found;
    fw_error error;
    cr_assert_eq(axis == FW_USES_T
                     ? fw_survey_in_time(&survey, early, end, INFINITY, &found, &error)
                     : fw_survey_in_space(&survey, axis, end, &found, &error),
                 FW_OK);
    fw_case_free(setup);
    return found;
}

Test(survey, a_wave_is_found_wherever_and_whenever_it_is) {
    static const char *const formulas[] = {
        "sin(w*t)",
        "3+0.01*sin(w*t)*(t>a)",
        "sin(w*t)*(t>a&&t<a+200/w)",
        "1+exp(-((x-c)/0.2)^2)*cos(w*t)",
        "sin(x-w*t)",
        "sin(w*t)+5*(t>c)",
        "sin(w*t/2)^2",
        "sin(w*t)*(x<c)",
        "sin(w*t)*(x>c)",
        "2*(1+(sin(w*t)*(t>a)+tanh((t-c)/0.001))/5)",
        "exp(-(x-c)^2)*sin(w*t)-9*exp(-(x-100+c)^2)*exp(-(t-a)^2*900)"};
    for (int k = 0; k < TRIALS * FW_COUNT(formulas); k++) {
        const double w = pow(10, uniform(-1, 2.5));
        const fw_detail found =
            detail_of(formulas[k / TRIALS], FW_USES_T, w, uniform(500, 9e4), uniform(1, 99));
        cr_expect(fabs(found.wavenumber / w - 1) < 0.05, "%s gives %g for %g", formulas[k / TRIALS],
                  found.wavenumber, w);
    }
}

Test(survey, a_jump_or_a_lone_short_pulse_is_no_wave) {
    static const char *const formulas[] = {"t>c",        "2+(t>a)",       "min(t/c,1)",
                                           "t>c&&t<c+w", "tanh((t-c)/w)", "exp(-((t-a)/w)^2)"};
    for (int k = 0; k < TRIALS * FW_COUNT(formulas); k++) {
        const fw_detail found =
            detail_of(formulas[k / TRIALS], FW_USES_T, pow(10, uniform(-4, -1.5)),
                      uniform(500, 9e4), uniform(1, 99));
        cr_expect(found.too_sharp && found.wavenumber < 1e-3, "%s gives %g", formulas[k / TRIALS],
                  found.wavenumber);
    }
}

Test(survey, a_train_of_jumps_counts_as_its_second_harmonic) {
    for (int k = 0; k < TRIALS; k++) {
        const double w = pow(10, uniform(-0.8, 2));
        EXPECT_NEAR(detail_of("sin(w*t)>0", FW_USES_T, w, 0, 0).wavenumber / w, 2, 1e-6);
    }
}

/* The slope of exp(-(x/w)^2) has the rms wavenumber sqrt(3)/w. Samples that hold only one flank
 * err on the safe side, by up to a quarter. */
Test(survey, a_narrow_shape_is_found_and_measured) {
    for (int k = 0; k < TRIALS; k++) {
        const double w = pow(10, uniform(-1.5, 0.5)), a = uniform(500, 9e4), c = uniform(20, 80);
        EXPECT_NEAR(detail_of("1+exp(-((x-c)/w)^2)", FW_USES_X, w, a, c).wavenumber * w,
                    1.1 * sqrt(3), 0.15 * sqrt(3));
        EXPECT_NEAR(detail_of("(t>a)*exp(-((x-c)/w)^2)", FW_USES_X, w, a, c).wavenumber * w,
                    1.1 * sqrt(3), 0.15 * sqrt(3));
        EXPECT_NEAR(detail_of("abs(x-c)<w", FW_USES_X, w, a, c).wavenumber * w, 2 * M_PI, 1e-3);
    }
}

Test(survey, a_shape_is_found_behind_a_gate_in_time) {
    for (int k = 0; k < TRIALS; k++) {
        const double w = uniform(1, 20), a = uniform(1, 9e4);
        EXPECT_NEAR(detail_of("sin(w*x)*(t<a)", FW_USES_X, w, a, 0).wavenumber / w, 1, 0.02);
        EXPECT_NEAR(detail_of("sin(w*x)*(t>a)", FW_USES_X, w, a, 0).wavenumber / w, 1, 0.02);
    }
}

Test(survey, a_weak_fast_wave_counts_beside_a_strong_slow_one) {
    for (int k = 0; k < TRIALS; k++) {
        const double w = uniform(3, 30), share = pow(10, uniform(-2, -1));
        const fw_detail found = detail_of("a*sin(w*t)*exp(-((x-c)/3)^2)+sin(t)*exp(-((x-10)/3)^2)",
                                          FW_USES_T, w, share, uniform(40, 90));
        cr_expect(found.wavenumber > 0.95 * w * pow(share, 1.0 / 6) && found.wavenumber < 1.05 * w,
                  "%g for %g", found.wavenumber, w);
    }
}

Test(survey, shapes_that_no_grid_could_hold_are_reported_and_not_followed) {
    static const char *const formulas[] = {"(x>c)+(x>c+w)", "exp(-((x-c)/w)^2)", "sin(x*x/w)"};
    for (int k = 0; k < TRIALS * FW_COUNT(formulas); k++) {
        const fw_detail found = detail_of(formulas[k / TRIALS], FW_USES_X,
                                          pow(10, uniform(-5, -2.5)), 0, uniform(1, 99));
        cr_expect(found.too_sharp && found.wavenumber < 300, "%s", formulas[k / TRIALS]);
    }
}

Test(survey, the_table_of_keys_lists_every_formula_of_time) {
    int forcing = 0;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        cr_expect(key->acts || !(key->variables & FW_USES_T), "%s", key->name);
        forcing += key->kind == FW_FIELD && key->acts;
    }
    cr_expect_leq(forcing, FW_MOST_FORCING_TERMS);
}
