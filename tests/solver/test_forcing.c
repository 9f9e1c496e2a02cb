/* A flat falling film under uniform shear a(t) has dq/dt = (1 + 3a/2 - 3q)/delta. At a delta so
 * large that friction has no time to act, q gains 3/(2 delta) times the impulse of a. */
#include <string.h>

#include "advice/advice.h"
#include "solver/solver.h"
#include "tests/support.h"

TestSuite(forcing, .init = enter_scratch, .fini = leave_scratch);

#define FLAT                                                                                      \
    "film.configuration=falling|film.delta=1e8|boundary.x=periodic|grid.length_x=100|grid.cells_" \
    "x=16|time.end=1000|"

static double impulse_of(const fw_solver *solver) {
    return (fw_solver_film(solver).qx[5] - 1.0 / 3) / 1.5e-8;
}

static fw_error doubts_of(const fw_solver *solver) {
    fw_error all = {""};
    fw_advise_on_steps_taken(collecting(&all), &solver->near->planner);
    return all;
}

Test(forcing, pulses_of_any_shape_deliver_their_impulse) {
    static const struct {
        const char *formula;
        double area;
    } shapes[] = {{"t>a&&t<a+w", 1},
                  {"t>=a?(t<=a+w?1:0):0", 1},
                  {"(sign(t-a)-sign(t-a-w))/2", 1},
                  {"abs(t-a)<w", 2},
                  {"floor((t-a)/1e4)-floor((t-a-w)/1e4)", 1},
                  {"max(0,1-abs(t-a)/w)", 1},
                  {"(t>a&&t<a+w)*(t-a)/w", 0.5},
                  {"max(0,1-((t-a)/w)^2)^2", 16.0 / 15},
                  {"exp(-((t-a)/w)^2)", 1.7724539},
                  {"exp(-((t-a)/w)^8)", 1.8834854},
                  {"1/cosh((t-a)/w)^2", 2},
                  {"1/(1+((t-a)/w)^2)", M_PI},
                  {"tanh((t-a)*20/w)-tanh((t-a-w)*20/w)", 2},
                  {"erf((t-a)/w)-erf((t-a)/w-1)", 2},
                  {"t>a?exp(-(t-a)/w):0", 1},
                  {"1/(1+exp(-9*(t-a)/w))-1/(1+exp(9-9*(t-a)/w))", 1},
                  {"(t>a&&t<a+w)*sin(9*pi*(t-a)/w)^2", 0.5},
                  {"exp(-((t-a)/w)^2-0*x)", 1.7724539},
                  {"atan((t-a)/w)-atan((t-a)/w-1)", M_PI}};
    for (int k = 0; k < 3 * FW_COUNT(shapes); k++) {
        const double width = pow(10, uniform(-3, -0.5)), at = uniform(100, 900);
        fw_solver *solver =
            unstarted(case_of(FLAT "constants.a=%.17g|constants.w=%.17g|gas.shear_x=%s%s", at,
                              width, shapes[k / 3].formula, k % 3 == 2 ? "|time.max_step=7" : ""));
        fw_error error;
        for (int stop = 1; k % 3 == 1 && stop < 30; stop++) /* as records would */
            cr_assert_eq(fw_solver_advance(solver, stop * at / 20, &error), FW_OK);
        finished(solver);
        cr_expect(fabs(impulse_of(solver) / (width * shapes[k / 3].area) - 1) < 0.005,
                  "%s gives %g for %g", shapes[k / 3].formula, impulse_of(solver) / width,
                  shapes[k / 3].area);
        cr_expect(solver->near->clock.steps < 800, "%s takes %g steps", shapes[k / 3].formula,
                  solver->near->clock.steps);
        cr_expect_str_empty(doubts_of(solver).message);
    }
}

Test(forcing, trains_of_pulses_deliver_theirs) {
    static const struct {
        const char *formula;
        double impulse;
    } trains[] = {{"t/50-floor(t/50)<0.001", 1},
                  {"sin(pi*t/50)>0.9999", 4.5016},
                  {"sin(pi*t/100)^400", 39.869},
                  {"abs(sin(pi*t/10))", 636.62},
                  {"t<0.1", 0.1}};
    for (int k = 0; k < FW_COUNT(trains); k++)
        EXPECT_NEAR(impulse_of(solved(case_of(FLAT "gas.shear_x=%s", trains[k].formula))) /
                        trains[k].impulse,
                    1, 0.002);
}

Test(forcing, a_pulse_that_is_narrow_in_x_too_is_found) {
    const char *pulse =
        FLAT "grid.cells_x=400|gas.shear_x=1e-3*exp(-((x-37)/0.7)^2-((t-999.9)/0.01)^2)";
    const fw_film_view film = fw_solver_film(solved(case_of("%s", pulse)));
    double sum = 0;
    for (int i = 0; i < film.nx; i++)
        sum += (film.qx[i] - 1.0 / 3) * film.dx;
    EXPECT_NEAR(sum / (1.5e-11 * M_PI * 0.7 * 0.01), 1, 0.01);
}

Test(forcing, an_inlet_pulse_adds_its_volume) {
    const fw_solver *solver =
        solved(case_of("film.configuration=falling|film.delta=5|grid.length_x=200|grid.cells_x=256|"
                       "time.end=20|inlet.signal=(t>2&&t<2.1)?0.2:0"));
    EXPECT_NEAR(fw_solver_volume(solver) - 200, 0.2 * 0.1 / 3, 1e-8);
}

Test(forcing, what_cannot_be_promised_is_said) {
    static const char *const cases[][2] = {
        {"gas.shear_x=abs(x-t)<0.1", "different times in different places"},
        {"gas.shear_x=exp(-((t-5)/0.1)^2)|time.step=1", "too fast for time.step"},
        {"gas.shear_x=(t>1&&t<2)*t|scheme.name=blended", "paper's schemes"},
        {"gas.shear_x=t-t>0", "cannot be located"}};
    for (int k = 0; k < FW_COUNT(cases); k++)
        cr_expect(strstr(doubts_of(solved(case_of(FLAT "%s", cases[k][0]))).message, cases[k][1]),
                  "%s", cases[k][0]);
}

/* A resumed run plans from a later time, with no memory of the earlier steps. */
Test(forcing, the_plan_does_not_depend_on_earlier_questions) {
    const fw_case *setup =
        case_of(FLAT "gas.shear_x=(sin(t/9)>0.5)*exp(-((x-t/10)/5)^2)+1/(1+(t-400)^2)");
    fw_solver *whole = unstarted(setup);
    double t = 0;
    for (int step = 0; t < 1000; step++) {
        const fw_clock clock = {t, .extremes[FW_MINUS_THINNEST] = -1};
        const fw_step_plan plan = fw_plan_step(&whole->near->planner, &clock, 5, INFINITY);
        if (step % 23 == 0) {
            fw_solver *resumed = unstarted(setup);
            cr_expect_eq(fw_plan_step(&resumed->near->planner, &clock, 5, INFINITY).end, plan.end);
            fw_solver_free(resumed);
        }
        t = plan.end;
    }
}
