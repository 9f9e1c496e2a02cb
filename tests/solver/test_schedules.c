/* What the ordering of a step's work for speed must not change. */
#include <stdlib.h>

#include "solver/solver.h"
#include "tests/support.h"

TestSuite(schedules, .init = enter_scratch, .fini = leave_scratch);

#define WAVY                                                                                   \
    "film.delta=20|film.h0=0.5|grid.length_x=0.3*grid.cells_x|grid.length_z=0.3*grid.cells_z|" \
    "initial.h=h0*(1+0.2*sin(0.7*x+0.3)*cos(0.5*z+1))|inlet.noise=0.1|time.end=0.8|"

static fw_solver *following(const fw_schedule *schedule, const fw_case *setup) {
    fw_solver *solver = unstarted(setup);
    fw_error error;
    cr_assert(fw_zone_follow(solver->near, schedule, &error) == FW_OK);
    solver->near->boundary.rise =
        setup->grid.cells_x % 2 * 0.01; /* as at an open end below a jet */
    solver->near->memory.block =
        (fw_block_shape){FW_PAD * (1 + any_below(FW_BLOCK_WIDTH / FW_PAD)),
                         FW_GHOSTS + any_below(FW_BLOCK_ROWS + 1 - FW_GHOSTS)};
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

Test(schedules, all_give_the_same_bits_in_blocks_of_any_shape) {
    static const char *const
        ends[] = {"inlet", "inlet|film.configuration=falling", "periodic", "open"},
        *const sides[] = {"periodic", "wall", "open"},
        *const terms[] =
            {"film.capillarity=on", "film.capillarity=off", "gas.shear_x=0.1*cos(x)",
             "gas.pressure=0.1*sin(x+z)|gas.shear_x=0.1*cos(x+z)|gas.shear_z=0.1*sin(x-z)",
             "gas.pressure=0.1*sin(x+z-9*t)|gas.shear_x=0.1*cos(z+9*t)|gas.shear_z=t*sin(x)"},
        *const kernels[] = {"scalar", "baseline", "avx2", "avx512"};
#ifdef __SANITIZE_ADDRESS__
    const int skip = 7; /* prime to the tables, so each entry is still met */
#else
    const int skip = 1;
#endif
    for (int k = 0; k < 120; k += skip) {
        const int nx = 24 + any_below(3 * FW_BLOCK_WIDTH),
                  nz = 1 + 2 * FW_GHOSTS * (FW_STAGES - 1) + any_below(2 * FW_BLOCK_ROWS);
        fw_case *setup = case_of(WAVY "grid.cells_x=%d|grid.cells_z=%d|output.statistics_from=0.05|"
                                      "boundary.x=%s|boundary.z=%s|%s|%s",
                                 nx, nz, ends[k % 4], sides[k % 3], terms[k % 5],
                                 k < 40   ? "film.model=integral"
                                 : k < 60 ? "film.delta=0.05|film.capillarity=off"
                                          : "film.model=weighted|film.epsilon=0.2|film.angle=100");
        const char *name = kernels[any_below(FW_COUNT(kernels))];
        const fw_kernel *kernel;
        fw_error unsupported;
        setenv("FILMWAVE_SIMD", fw_kernel_choose(name, &kernel, &unsupported) == FW_OK ? name : "",
               1);
        const fw_schedule *others[] = {&fw_fused_schedule, &fw_overlapped_schedule, NULL};
        fw_solver *plain = finished(following(&fw_plain_schedule, setup));
        const fw_patch *patch = &plain->domain->patch;
        fw_statistics_catch_up(plain->near);
        for (int n = 0; others[n]; n++) {
            fw_solver *other = finished(following(others[n], setup));
            fw_statistics_catch_up(other->near);
            cr_assert(other->near->clock.steps > 2 &&
                      other->near->clock.steps == plain->near->clock.steps);
            cr_expect(
                largest_gap(&other->near->state, &plain->near->state, FW_FIELDS, patch) == 0 &&
                    largest_gap(&other->near->statistics.planes, &plain->near->statistics.planes,
                                FW_STATISTICS_PLANES, patch) == 0,
                "%s, case %d, %d x %d, %s", others[n]->name, k, nx, nz, name);
            fw_solver_free(other);
        }
        fw_solver_free(plain);
        fw_case_free(setup);
    }
}

/* A checkpoint may come at any point of a batch. */
Test(schedules, statistics_in_batches_equal_those_added_one_by_one) {
    static const char *const schemes[] = {"high-order", "blended"};
    for (int k = 0; k < 8; k++) {
        const fw_case *setup =
            case_of(WAVY "grid.cells_x=77|grid.cells_z=%d|output.statistics_from=0|scheme.name=%s",
                    k < 4 ? 1 : 9, schemes[k % 2]);
        fw_solver *eager = unstarted(setup), *lazy = unstarted(setup);
        fw_error error;
        for (int step = 0; step < 20; step++) {
            cr_assert(fw_solver_step(eager, 100, &error) == FW_OK &&
                      fw_solver_step(lazy, 100, &error) == FW_OK);
            fw_statistics_catch_up(eager->near);
            if (any_below(6) > 0 && step < 19)
                continue;
            fw_statistics_catch_up(lazy->near);
            cr_expect(largest_gap(&lazy->near->statistics.planes, &eager->near->statistics.planes,
                                  FW_STATISTICS, &lazy->domain->patch) == 0,
                      "case %d, step %d", k, step);
        }
        cr_expect(fw_row(&lazy->near->statistics.planes, FW_SQUARES, 0)[30] > 0);
    }
}

Test(schedules, the_gas_of_all_moments_is_valid_at_once) {
    fw_solver *solver = unstarted(case_of(WAVY "grid.cells_x=16|grid.cells_z=8|gas.shear_x=t"));
    for (int step = 0; step < 200; step++) {
        const fw_gas_fields *gas[FW_MOST_STAGE_TIMES];
        double times[FW_MOST_STAGE_TIMES];
        fw_error error;
        for (int k = 0; k < solver->near->stage_times.count; k++) {
            times[k] = any_below(6);
            cr_assert(fw_gas_at(&solver->near->gas, times[k], &gas[k], &error) == FW_OK);
        }
        for (int k = 0; k < solver->near->stage_times.count; k++)
            cr_assert_eq(fw_row(&gas[k]->shear_x, 0, 0)[0], times[k]);
    }
}

/* A stride of 1024 cells nearly halved the speed, and one of 8216 cost a tenth. */
Test(schedules, rows_spread_over_the_caches_sets_for_little_padding) {
    for (int nx = 1; nx < 20000; nx++) {
        const ptrdiff_t stride = fw_patch_make(&(fw_grid){.cells_x = nx, .cells_z = 9}, 0, 0, nx, 9)
                                     .stride,
                        lines = stride / FW_PAD;
        cr_assert(stride % FW_PAD == 0 && stride >= nx + FW_STAGES * FW_PAD &&
                      stride < 1.07 * nx + (FW_STAGES + 2) * FW_PAD,
                  "%d", nx);
        cr_assert(lines % 2 == 1 && (lines < 500 || (lines % 512 >= 12 && lines % 512 < 500)), "%d",
                  nx);
    }
}

Test(schedules, blocks_grow_with_the_caches_and_fit_the_workspace) {
    const fw_block_shape zen3 = fw_block_for((fw_caches){32 << 10, 512 << 10}, 6),
                         skylake = fw_block_for((fw_caches){32 << 10, 1 << 20}, 6);
    cr_expect(zen3.rows < skylake.rows);
    cr_expect(fw_block_for((fw_caches){48 << 10, 1 << 20}, 6).width > skylake.width);
    cr_expect(fw_block_for((fw_caches){32 << 10, 1 << 20}, 16).rows < skylake.rows);
    for (int k = 0; k < 1000; k++) {
        const fw_block_shape block =
            fw_block_for((fw_caches){1L << any_below(24), 1L << any_below(36)}, 1 + any_below(40));
        cr_assert(block.width % FW_PAD == 0 && block.width > 0 && block.width <= FW_BLOCK_WIDTH &&
                  block.rows >= FW_GHOSTS && block.rows <= FW_BLOCK_ROWS);
    }
}

#ifdef __x86_64__
extern const fw_kernel fw_kernel_scalar_no_fma, fw_kernel_baseline_no_fma;

Test(schedules, processors_without_fma_differ_only_by_rounding) {
    static const char *const schemes[] = {"high-order", "blended"};
    for (int k = 0; k < FW_COUNT(schemes); k++) {
        const fw_case *setup =
            case_of(WAVY "grid.cells_x=141|grid.cells_z=37|time.step=0.01|gas.shear_"
                         "z=0.1*sin(x-z)|scheme.name=%s",
                    schemes[k]);
        fw_solver *usual = solved(setup), *scalar = unstarted(setup), *baseline = unstarted(setup);
        scalar->near->kernel = &fw_kernel_scalar_no_fma;
        baseline->near->kernel = &fw_kernel_baseline_no_fma;
        const fw_patch *patch = &usual->domain->patch;
        cr_expect(largest_gap(&finished(scalar)->near->state, &finished(baseline)->near->state,
                              FW_FIELDS, patch) == 0);
        EXPECT_NEAR(largest_gap(&scalar->near->state, &usual->near->state, FW_FIELDS, patch), 0,
                    1e-12);
    }
}
#endif
