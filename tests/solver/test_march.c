/* The ways of ordering a step's work must all give the same bits. */
#include <stdlib.h>

#include "solver/solver.h"
#include "tests/support.h"

TestSuite(march, .init = enter_scratch, .fini = leave_scratch);

#define WAVY                                                                                   \
    "film.delta=20|film.h0=0.5|grid.length_x=0.3*grid.cells_x|grid.length_z=0.3*grid.cells_z|" \
    "initial.h=h0*(1+0.2*sin(0.7*x+0.3)*cos(0.5*z+1))|inlet.noise=0.1|time.end=0.8|"

static fw_solver *unstarted(const fw_case *c) {
    fw_solver *solver;
    fw_error error;
    cr_assert(fw_solver_create(MPI_COMM_WORLD, c, &solver, &error) == FW_OK, "%s", error.message);
    return solver;
}

static fw_solver *finished(fw_solver *solver) {
    fw_error error;
    cr_assert(fw_solver_advance(solver, solver->c->time.end, &error) == FW_OK, "%s", error.message);
    return solver;
}

static fw_solver *with_stages(bool fused, const fw_case *c) {
    fw_solver *solver = unstarted(c);
    fw_error error;
    for (int k = 0; k < FW_COUNT(solver->ghosts); k++) {
        fw_ghost_store_free(&solver->ghosts[k]);
        if (fused)
            cr_assert(fw_ghost_store_allocate(&solver->ghosts[k], &solver->domain.patch, &error) ==
                      FW_OK);
    }
    return solver;
}

/* Infinite if either is not a number. */
static double largest_gap(const fw_fields *a, const fw_fields *b, int count,
                          const fw_patch *patch) {
    double largest = 0;
    for (int field = 0; field < count; field++)
        for (int j = 0; j < patch->nz; j++)
            for (int i = 0; i < patch->nx; i++) {
                const double gap = fabs(fw_row(a, field, j)[i] - fw_row(b, field, j)[i]);
                largest = isnan(gap) ? INFINITY : fmax(largest, gap);
            }
    return largest;
}

static int any_below(int count) {
    return (int)uniform(0, count);
}

Test(march, fused_stages_equal_stages_in_turn) {
    static const char *const
        ends[] = {"inlet", "inlet|film.configuration=falling", "periodic", "open"},
        *const sides[] = {"periodic", "wall", "open"},
        *const terms[] =
            {"film.capillarity=on", "film.capillarity=off", "gas.shear_x=0.1*cos(x)",
             "gas.pressure=0.1*sin(x+z)|gas.shear_x=0.1*cos(x+z)|gas.shear_z=0.1*sin(x-z)",
             "gas.pressure=0.1*sin(x+z-9*t)|gas.shear_x=0.1*cos(z+9*t)|gas.shear_z=t*sin(x)"},
        *const kernels[] = {"scalar", "baseline", "avx2", "avx512"};
    for (int k = 0; k < 120; k++) {
        const int nx = 24 + any_below(4 * FW_BLOCK), nz = 13 + any_below(3 * FW_BAND);
        fw_case *c = case_of(WAVY "grid.cells_x=%d|grid.cells_z=%d|output.statistics_from=0.05|"
                                  "boundary.x=%s|boundary.z=%s|%s",
                             nx, nz, ends[k % 4], sides[k % 3], terms[k % 5]);
        const char *name = kernels[any_below(FW_COUNT(kernels))];
        const fw_kernel *kernel;
        fw_error unsupported;
        setenv("FILMWAVE_SIMD", fw_kernel_choose(name, &kernel, &unsupported) == FW_OK ? name : "",
               1);
        fw_solver *in_turn = finished(with_stages(false, c)),
                  *fused = finished(with_stages(true, c));
        const fw_patch *patch = &fused->domain.patch;
        cr_assert(fused->clock.steps > 2 && fused->clock.steps == in_turn->clock.steps);
        cr_expect(largest_gap(&fused->state, &in_turn->state, FW_FIELDS, patch) == 0 &&
                      largest_gap(&fused->statistics.planes, &in_turn->statistics.planes,
                                  FW_STATISTICS_PLANES, patch) == 0,
                  "case %d, %d x %d, %s", k, nx, nz, name);
        fw_solver_free(in_turn);
        fw_solver_free(fused);
        fw_case_free(c);
    }
}

#ifdef __x86_64__
extern const fw_kernel fw_kernel_scalar_no_fma, fw_kernel_baseline_no_fma;

Test(march, processors_without_fma_differ_only_by_rounding) {
    static const char *const schemes[] = {"high-order", "blended"};
    for (int k = 0; k < FW_COUNT(schemes); k++) {
        const fw_case *c = case_of(WAVY "grid.cells_x=141|grid.cells_z=37|time.step=0.01|gas.shear_"
                                        "z=0.1*sin(x-z)|scheme.name=%s",
                                   schemes[k]);
        fw_solver *usual = finished(unstarted(c)), *scalar = unstarted(c), *baseline = unstarted(c);
        scalar->kernel = &fw_kernel_scalar_no_fma;
        baseline->kernel = &fw_kernel_baseline_no_fma;
        const fw_patch *patch = &usual->domain.patch;
        cr_expect(largest_gap(&finished(scalar)->state, &finished(baseline)->state, FW_FIELDS,
                              patch) == 0);
        EXPECT_NEAR(largest_gap(&scalar->state, &usual->state, FW_FIELDS, patch), 0, 1e-12);
    }
}
#endif
