/* A weak, long shear a(t) sin(kx) on a thin flat film. Once all is over, the flow that it drove
 * has moved a volume of h^2/2 times its impulse past each place, however fast friction is. */
#include <stdio.h>

#include "solver/solver.h"
#include "tests/support.h"

TestSuite(stiff_friction, .init = enter_scratch, .fini = leave_scratch);

enum { CELLS = 32, TRIALS = 200 / TRIAL_DIVISOR };

/* Friction's time is about delta/3, and the flow's own steps last about 2500. */
#define FILM                                                                            \
    "film.configuration=falling|boundary.x=periodic|grid.length_x=1e5|grid.cells_x=32|" \
    "film.model=%s|film.delta=%.17g|time.end=4000|"
#define WAVE "sin(2*pi*x/1e5)"

static const char *const models[] = {"integral", "weighted", NULL};

/* The volume that has moved, from the wave that it has left in h. */
static double volume_moved(const fw_solver *solver) {
    double in_phase = 0, across = 0;
    for (int i = 0; i < CELLS; i++) {
        in_phase += thickness(solver, i, 0) * sin(2 * M_PI * i / CELLS);
        across += thickness(solver, i, 0) * cos(2 * M_PI * i / CELLS);
    }
    return 2 * hypot(in_phase, across) / CELLS * 1e5 / (2 * M_PI);
}

Test(stiff_friction, pulses_move_the_volume_that_they_should) {
    static const struct {
        const char *formula;
        double area;
    } shapes[] = {{"t>a&&t<a+w", 1},
                  {"t>0&&t<w", 1},
                  {"max(0,1-abs(t-a)/w)", 1},
                  {"(t>a&&t<a+w)*(t-a)/w", 0.5},
                  {"exp(-((t-a)/w)^2)", 1.7724539},
                  {"exp(-((t-a)/w)^8)", 1.8834854},
                  {"1/cosh((t-a)/w)^2", 2},
                  {"tanh((t-a)*20/w)-tanh((t-a-w)*20/w)", 2},
                  {"t>a?exp(-(t-a)/w):0", 1},
                  {"(t>a&&t<a+w)*sin(3*pi*(t-a)/w)^2", 0.5}};
    for (int k = 0; k < TRIALS; k++) {
        const int shape = k % FW_COUNT(shapes);
        const double delta = pow(10, uniform(-3, 0)), width = delta * pow(10, uniform(-2, 2.3));
        const char *model = any_of(models);
        fw_solver *solver = solved(
            case_of(FILM "constants.a=%.17g|constants.w=%.17g|gas.shear_x=1e-3*" WAVE "*(%s)%s",
                    model, delta, uniform(1000, 1500), width, shapes[shape].formula,
                    any_below(4) ? "" : "|time.max_step=30"));
        const double share = volume_moved(solver) / (1e-3 * width * shapes[shape].area / 2);
        cr_expect(fabs(share - 1) < 0.01, "%s, %s, delta %g, width %g: %g", shapes[shape].formula,
                  model, delta, width, share);
        cr_expect_lt(solver->near->clock.steps, 1500);
        fw_solver_free(solver);
    }
}

/* The surplus flow decays in friction's time. */
Test(stiff_friction, a_start_off_balance_moves_what_its_momentum_carries) {
    for (int k = 0; k < 20; k++) {
        const double delta = pow(10, uniform(-3, 0));
        fw_solver *solver = solved(case_of(FILM "initial.qx=1/3+0.01*" WAVE "%s", models[k % 2],
                                           delta, k % 4 < 2 ? "" : "|time.step=500"));
        EXPECT_NEAR(volume_moved(solver) / (0.01 * delta / (k % 2 ? 2.5 : 3)), 1, 0.01);
        fw_solver_free(solver);
    }
}

Test(stiff_friction, a_pulse_in_a_file_moves_the_same) {
    for (int k = 0; k < 20; k++) {
        const double delta = pow(10, uniform(-3, 0)), width = delta * pow(10, uniform(-1, 2)),
                     times[] = {0, 1000, 1000 + width, 1000 + 3 * width, 4000};
        FILE *file = fopen("gas.csv", "w");
        fprintf(file, "time,x,shear_x\n");
        for (int n = 0; n < FW_COUNT(times); n++)
            for (int i = 0; i < CELLS; i++)
                fprintf(file, "%.17g,%.17g,%.17g\n", times[n], (i + 0.5) * 1e5 / CELLS,
                        (n == 2) * 1e-3 * sin(2 * M_PI * (i + 0.5) / CELLS));
        fclose(file);
        fw_solver *solver = solved(case_of(FILM "gas.file=gas.csv", models[k % 2], delta));
        EXPECT_NEAR(volume_moved(solver) / (1e-3 * 1.5 * width / 2), 1, 0.01);
        fw_solver_free(solver);
    }
}

static void blow(void *strength, const fw_gas_request *request) {
    for (int i = 0; i < request->count && request->field == FW_GAS_SHEAR_X; i++)
        request->values[i] = *(double *)strength * sin(2 * M_PI * request->x[i] / 1e5);
}

/* Midway through, the flow rate shows whether the jumps were felt. */
Test(stiff_friction, a_callers_gas_acts_as_the_same_jumps_in_a_formula_do) {
    for (int k = 0; k < 8; k++) {
        const double delta = k < 4 ? 0.01 : 300, stops[] = {100, 105, 107, 110};
        const bool replaced = k / 2 % 2;
        double strengths[] = {0, 1e-3, -2e-3, 0}, strength = 0;
        fw_solver *formula = unstarted(case_of(FILM "gas.shear_x=" WAVE
                                                    "*(t<100?0:t<105?1e-3:t<107?-2e-3:0)",
                                               models[k % 2], delta)),
                  *caller = unstarted(case_of(FILM "gas.shear_x=0", models[k % 2], delta));
        fw_error error;
        cr_assert_eq(fw_solver_set_gas(caller, replaced ? NULL : blow, &strength, &error), FW_OK);
        for (int n = 0; n < FW_COUNT(stops); n++) {
            strength = strengths[n];
            if (replaced)
                cr_assert_eq(
                    fw_solver_set_gas(caller, strength != 0 ? blow : NULL, &strength, &error),
                    FW_OK);
            cr_assert_eq(fw_solver_advance(caller, stops[n], &error), FW_OK);
        }
        cr_assert_eq(fw_solver_advance(formula, 110, &error), FW_OK);
        EXPECT_NEAR(volume_moved(caller) / volume_moved(formula), 1, 0.002);
        EXPECT_NEAR(fw_solver_film(caller).qx[8], fw_solver_film(formula).qx[8], 1e-8);
        fw_solver_free(formula);
        fw_solver_free(caller);
    }
}
