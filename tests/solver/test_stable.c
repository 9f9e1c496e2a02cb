/* The step at a CFL number of 1, on random films. FILMWAVE_SEEDS asks for more of them. */
#include <stdio.h>
#include <stdlib.h>

#include "solver/solver.h"
#include "tests/support.h"

TestSuite(stable, .init = enter_scratch, .fini = leave_scratch);

#define ANY(...) any_of((const char *const[]){__VA_ARGS__, NULL})

enum { STEPS = 150 };

static double anywhere(double low, double high) {
    return exp(uniform(log(low), log(high)));
}

/* A flat film, with noise on it at all wavelengths. */
static fw_case *random_case(void) {
    const bool falling = any_below(2), wide = any_below(3) == 0;
    const double dx = anywhere(0.03, 4), h0 = falling ? 1 : anywhere(0.03, 0.8);
    char drive[200] = "boundary.x=inlet";
    if (any_below(2))
        snprintf(drive, sizeof drive,
                 "boundary.x=periodic|gas.pressure=%g*x|gas.shear_x=%g|gas.shear_z=%g",
                 -anywhere(0.1, 30) * any_below(2), uniform(-5, 5) * any_below(2),
                 uniform(-2, 2) * wide * any_below(2));
    return case_of("film.configuration=%s|film.h0=%g|film.delta=%g|film.epsilon=%g|film.model=%s|"
                   "film.capillarity=%s|"
                   "film.angle=%s|grid.cells_x=48|grid.length_x=%g|grid.cells_z=%d|grid.length_z=%"
                   "g|%s|time.end=1e6|"
                   "initial.h=h0*(1+1e-10*sin(9700*x*x+3100*z*z))",
                   falling ? "falling" : "moving", h0, anywhere(0.01, 300), anywhere(0.02, 0.7),
                   ANY("integral", "weighted"), ANY("on", "on", "on", "off"),
                   ANY("90", "90", "20", "120"), 48 * dx, wide ? 12 : 1, 12 * dx * anywhere(0.3, 5),
                   drive);
}

/* Of h, after steps at this CFL number: STEPS of them if `end` is NaN, which then gets their end.
 */
static double spread_after(const fw_case *setup, double cfl, double *end) {
    fw_solver *solver = unstarted(setup);
    fw_error error;
    fw_status status = FW_OK;
    while (status == FW_OK &&
           (isnan(*end) ? solver->near->clock.steps < STEPS : solver->near->clock.time < *end)) {
        solver->near->problem.time.step =
            cfl * fw_stable_step(&solver->near->problem, solver->near->clock.extremes);
        status = fw_solver_step(solver, isnan(*end) ? INFINITY : *end, &error);
    }
    const double *extremes = solver->near->clock.extremes,
                 spread = status == FW_OK ? extremes[FW_THICKEST] + extremes[FW_MINUS_THINNEST]
                                          : INFINITY;
    *end = isnan(*end) ? solver->near->clock.time : *end;
    fw_solver_free(solver);
    return spread;
}

/* The film itself may be unstable, so shorter steps say how much the noise should grow. */
static bool is_stable(const fw_case *setup, double cfl) {
    double end = NAN;
    const double spread = spread_after(setup, cfl, &end);
    return spread < 1e-8 || spread < 10 * spread_after(setup, 0.4, &end);
}

Test(stable, a_cfl_number_of_1_is_stable_and_near_the_limit) {
    const char *asked = getenv("FILMWAVE_SEEDS");
    const int trials = asked ? (int)strtol(asked, NULL, 10) : 200 / TRIAL_DIVISOR;
    int unstable_beyond = 0;
    for (int trial = 0; trial < trials; trial++) {
        fw_case *setup = random_case();
        double end = NAN;
        if (spread_after(setup, 0.4, &end) < 1e-5)
            cr_expect(is_stable(setup, 1), "%s", setup->text);
        unstable_beyond += !is_stable(setup, 1.6);
        fw_case_free(setup);
    }
    cr_expect(unstable_beyond > trials / 3, "only %d of %d", unstable_beyond, trials);
}

Test(stable, a_fixed_step_that_release_2_could_just_take_still_runs) {
    const fw_solver *solver =
        solved(case_of("film.configuration=falling|film.model=weighted|film.delta=0.5|film.epsilon="
                       "0.7|film.capillarity=off|"
                       "boundary.x=periodic|grid.length_x=10|grid.cells_x=200|initial.h=1+0.01*sin("
                       "0.2*pi*x)|time.end=2|time.step=0.000262"));
    cr_expect(fw_range_of_h(&solver->near->clock) < 0.03);
}

Test(stable, a_larger_one_is_capped) {
    const char *film = "film.delta=5|film.configuration=falling|grid.length_x=30|grid.cells_x=90|"
                       "time.end=5|inlet.amplitude=0.1|inlet.frequency=0.1";
    const fw_solver *asked = solved(case_of("%s|time.cfl=3", film)),
                    *capped = solved(case_of("%s|time.cfl=1", film));
    cr_expect(asked->near->clock.steps == capped->near->clock.steps &&
              thickness(asked, 9, 0) == thickness(capped, 9, 0));
}
