/* Small waves against the dispersion relation, and the orders of the paper's schemes. */
#include "solver/solver.h"
#include "stability/dispersion.h"
#include "tests/support.h"

TestSuite(waves, .init = enter_scratch, .fini = leave_scratch);

static double complex amplitude(const fw_solver *solver, double kx, double kz) {
    const fw_film_view film = fw_solver_film(solver);
    double complex sum = 0;
    for (int j = 0; j < film.nz; j++)
        for (int i = 0; i < film.nx; i++)
            sum += thickness(solver, i, j) *
                   cexp(-I * (kx * (i + 0.5) * film.dx + kz * (j + 0.5) * film.dz));
    return sum;
}

/* By t = 60 only the less stable mode is left. */
Test(waves, grow_and_travel_as_linear_theory_says) {
    static const char *const films[] = {"film.configuration=falling|film.delta=10",
                                        "film.h0=0.5|film.delta=40"},
                             *const models[] = {
                                 "film.model=integral", "film.epsilon=0.3|film.angle=40",
                                 "film.model=weighted|film.epsilon=0.3|film.angle=60"};
    for (int n = 0; n < 8 * FW_COUNT(models); n++) {
        const int k = n % 8;
        const double kx = 0.6, kz = k / 4 ? 0.5 : 0;
        const fw_case *setup =
            case_of("%s|%s|film.capillarity=%d|boundary.x=periodic|grid.length_x=2*pi/"
                    "0.6|grid.cells_x=40|grid.length_z=4*pi|grid.cells_z=%d|initial."
                    "h=h0*(1+1e-9*cos(0.6*x+%g*z))|time.end=60",
                    models[n / 8], films[k % 2], k / 2 % 2, k / 4 ? 32 : 1, kz);
        fw_solver *solver = solved(setup);
        const double complex before = amplitude(solver, kx, kz),
                             theory = fw_temporal_mode(&setup->film, kx, kz);
        fw_error error;
        cr_assert_eq(fw_solver_advance(solver, 63, &error), FW_OK);
        const double complex omega = I * clog(amplitude(solver, kx, kz) / before) / 3;
        EXPECT_NEAR(creal(omega) / creal(theory), 1, 0.01);
        EXPECT_NEAR(cimag(omega) / cimag(theory), 1, 0.01);
    }
}

static double error_of(const char *scheme, int cells, const fw_solver *exact, const char *common) {
    const fw_solver *solver =
        solved(case_of("%s|scheme.name=%s|grid.cells_x=%d", common, scheme, cells));
    const int ratio = fw_solver_film(exact).nx / cells; /* odd, so that centres coincide */
    double sum = 0;
    for (int i = 0; i < cells; i++)
        sum += fabs(thickness(solver, i, 0) - thickness(exact, i * ratio + ratio / 2, 0));
    return sum / cells;
}

Test(waves, orders_of_the_papers_schemes) {
    const char *common = "film.delta=76|film.h0=0.2|film.capillarity=off|boundary.x=periodic|grid."
                         "length_x=20|initial.h=h0*(1+0.1*sin(2*pi*x/20))|time.end=20|time.cfl=0.3";
    const fw_solver *exact = solved(case_of("%s|grid.cells_x=900", common));
    const double coarse = error_of("lax-friedrichs", 100, exact, common),
                 fine = error_of("lax-friedrichs", 300, exact, common);
    EXPECT_NEAR(log(coarse / fine) / log(3), 1, 0.15);
    for (int k = 0; k < 2; k++) {
        const char *scheme = k ? "blended" : "lax-wendroff";
        const double better = error_of(scheme, 300, exact, common);
        cr_expect(better < fine / 5 &&
                      log(error_of(scheme, 100, exact, common) / better) / log(3) > 1.4,
                  "%s", scheme);
    }
}

Test(waves, the_papers_schemes_carry_a_falling_wave_train_with_surface_tension) {
    static const char *const schemes[] = {"blended", "lax-wendroff", "lax-friedrichs"};
    for (int k = 0; k < 3; k++) {
        const fw_solver *solver =
            solved(case_of("film.configuration=falling|film.delta=13.1288|inlet.frequency=0.047702|"
                           "inlet.amplitude=0.05|inlet.perturb=both|grid.length_x=140|grid.cells_x="
                           "1400|time.end=314|scheme.name=%s",
                           schemes[k]));
        double crest = 0;
        for (int i = 600; i < 1100; i++)
            crest = fmax(crest, thickness(solver, i, 0));
        EXPECT_NEAR(crest, 1.7, k < 2 ? 0.1 : 0.3);
    }
}

Test(waves, the_step_resolves_fast_forcing) {
    static const char *const forcing[] = {"inlet.frequency=5|inlet.amplitude=0.1",
                                          "inlet.signal=0.1*sin(10*pi*t)",
                                          "gas.pressure=sin(x-10*pi*t)"};
    for (int k = 0; k < FW_COUNT(forcing); k++) {
        const double steps = solved(case_of("film.delta=76|film.h0=0.5|grid.length_x=100|grid."
                                            "cells_x=20|time.end=2|output.statistics_from=0|%s",
                                            forcing[k]))
                                 ->near->clock.steps;
        cr_expect(steps >= 240 && steps <= 2 * 241, "%g steps for ten periods", steps);
    }
}
