/* Every kernel against the reference stage, on rough random films with every term. */
#include <stdlib.h>

#include "solver/solver.h"
#include "tests/reference_stage.h"
#include "tests/support.h"
#include "zone/stages.h"

TestSuite(stage, .init = enter_scratch, .fini = leave_scratch);

#define ANY(...) any_of((const char *const[]){__VA_ARGS__, NULL})

static fw_case *random_case(void) {
    return case_of(
        "film.h0=0.5|film.epsilon=0.3|time.end=1|grid.length_x=40|grid.length_z=9|inlet.noise=0.1|"
        "initial.h=h0*(1+0.2*sin(0.7*x+0.3)*cos(z+1)+0.05*sin(97*x*x+31*z*z)+0.4*(x+z>21))|initial."
        "qz=0.05*sin(x-z)|"
        "film.model=%s|film.configuration=%s|film.delta=%s|film.angle=%s|film.capillarity=%s|"
        "boundary.x=%s|boundary.z=%s|grid.spacing_x=%s|grid.cells_z=%s|%s",
        ANY("integral", "weighted"), ANY("moving", "falling"), ANY("0.01", "20"), ANY("90", "110"),
        ANY("on", "on", "off"), ANY("inlet", "periodic", "open"), ANY("periodic", "wall", "open"),
        ANY("0.57", "0.6+0.2*cos(2*pi*x/40)"), ANY("1", "7", "22"),
        ANY("gas.pressure=0", "gas.pressure=sin(x+z)|gas.shear_x=0.3*cos(x)",
            "gas.pressure=sin(x+z-9*t)|gas.shear_x=0.3*cos(x+z+9*t)|gas.shear_z=0.2*sin(x-z+5*t)"));
}

static double largest_error(const fw_stage *stage) {
    double largest = 0;
    for (int j = 0; j < stage->patch->nz; j++)
        for (int i = 0; i < stage->patch->nx; i++) {
            double expected[FW_FIELDS];
            reference_stage(stage, i, j, expected);
            for (int field = 0; field < stage->patch->fields; field++) {
                const double error = fabs(fw_row(stage->to, field, j)[i] - expected[field]);
                largest = isnan(error) ? INFINITY : fmax(largest, error);
            }
        }
    return largest;
}

/* The stages of a first step, each into a copy of its own so that its input is kept. */
static void match_reference(const char *kernel) {
    int stiff = 0;
    use_kernel(kernel);
    for (int trial = 0; trial < 40 / TRIAL_DIVISOR; trial++) {
        fw_case *setup = random_case();
        fw_solver *solver = unstarted(setup);
        const double dt = fw_wanted_step(&solver->near->problem, solver->near->clock.extremes);
        fw_stage stages[FW_STAGES];
        fw_error error;
        cr_assert_eq(fw_zone_follow(solver->near, &fw_overlapped_schedule, &error), FW_OK);
        fw_step step = {0, dt, dt};
        fw_plan_stages(solver->near, &step, stages);
        stiff += stages->stiff;
        for (int k = 0; k < FW_STAGES; k++) {
            stages[k].from = k == 0 ? &solver->near->state : stages[k - 1].to;
            stages[k].to = k % 2 ? &solver->near->memory.spare : &solver->near->memory.work;
            fw_traverse(solver->near->kernel, &stages[k]);
            const double worst = largest_error(&stages[k]);
            cr_expect(worst < 1e-13, "stage %d is off by %g in\n%s", k, worst, setup->text);
            fw_fill_ghosts(solver->near, stages[k].to, fw_stage_end(&step, k), NULL);
        }
        fw_solver_free(solver);
        fw_case_free(setup);
    }
    cr_expect(stiff > 0);
}

Test(stage, scalar_matches_the_reference) {
    match_reference("scalar");
}
Test(stage, baseline_matches_the_reference) {
    match_reference("baseline");
}
Test(stage, avx2_matches_the_reference) {
    match_reference("avx2");
}
Test(stage, avx512_matches_the_reference) {
    match_reference("avx512");
}
