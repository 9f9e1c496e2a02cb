/* Steady states, conservation and symmetries, for every scheme. */
#include <stdlib.h>
#include <string.h>

#include "kernel/kernel.h"
#include "tests/support.h"

TestSuite(exact, .init = enter_scratch, .fini = leave_scratch);

static const char *const schemes[] = {"high-order", "blended", "lax-wendroff", "lax-friedrichs"};

#define BOX "film.delta=20|film.h0=0.5|grid.length_x=12|grid.length_z=9|"
#define BUMP "initial.h=h0*(1+0.3*exp(2*cos(2*pi*x/12)+cos(2*pi*z/9)-3))|"

Test(exact, a_flat_film_stays_flat) {
    static const char *const edges[] = {
        "boundary.x=inlet|boundary.z=periodic", "boundary.x=open|boundary.z=wall",
        "boundary.x=periodic|boundary.z=open", "film.configuration=falling|grid.cells_z=1",
        /* q = (1 - p_x) h^3/3 + tx h^2/2 + alpha h */
        "boundary.x=periodic|gas.pressure=0.5*x|gas.shear_x=0.7|initial.qx=0.5*h^3/3+0.35*h^2-h",
        "boundary.x=open|gas.pressure=0.5*x|gas.shear_x=0.7|initial.qx=0.5*h^3/3+0.35*h^2-h"};
    for (int k = 0; k < 4 * FW_COUNT(edges); k++) {
        const fw_case *setup =
            case_of(BOX "grid.cells_x=37|grid.cells_z=11|time.end=10|scheme.name=%s|%s",
                    schemes[k % 4], edges[k / 4]);
        const fw_solver *solver = solved(setup);
        for (int cell = 0; cell < 37 * setup->grid.cells_z; cell++)
            EXPECT_NEAR(thickness(solver, cell % 37, cell / 37), 0.5, 1e-13);
    }
}

Test(exact, a_periodic_run_keeps_its_volume) {
    for (int k = 0; k < 8; k++) {
        fw_solver *solver = solved(case_of(
            BOX BUMP "grid.cells_x=45|grid.cells_z=35|time.end=0|boundary.x=periodic|boundary.z=%s|"
                     "scheme.name=%s|gas.shear_x=0.1*x/12|gas.shear_z=0.1*cos(t+z)",
            k < 4 ? "periodic" : "wall", schemes[k % 4]));
        const double before = fw_solver_volume(solver);
        fw_error error;
        cr_assert_eq(fw_solver_advance(solver, 30, &error), FW_OK, "%s", error.message);
        EXPECT_NEAR(fw_solver_volume(solver) / before, 1, 1e-13);
    }
}

Test(exact, mirror_symmetry_in_z) {
    for (int k = 0; k < 10; k++) {
        static const char *const limiters[] = {"minmod", "van-albada-1", "van-albada-2", "van-leer",
                                               "koren",  "hcus",         "hquick"};
        const fw_solver *solver =
            solved(case_of(BOX "grid.cells_x=40|grid.cells_z=36|time.end=8|boundary.z=open|inlet."
                               "frequency=0.2|inlet.amplitude=0.1|inlet.shape=exp(-(z-4.5)^2)|gas."
                               "shear_z=0.1*tanh(z-4.5)|scheme.name=%s|scheme.limiter=%s",
                           schemes[k < 4 ? k : 1], limiters[k < 4 ? 0 : k - 3]));
        cr_expect(fabs(thickness(solver, 30, 18) - thickness(solver, 30, 2)) > 1e-3);
        for (int cell = 0; cell < 40 * 18; cell++)
            EXPECT_NEAR(thickness(solver, cell % 40, cell / 40),
                        thickness(solver, cell % 40, 35 - cell / 40), 1e-13);
    }
}

Test(exact, a_wall_is_a_mirror) {
    const char *common = BOX BUMP "grid.cells_x=32|time.end=5|boundary.x=periodic";
    const fw_solver *whole = solved(case_of("%s|grid.cells_z=24", common)),
                    *half = solved(
                        case_of("%s|grid.cells_z=12|grid.length_z=4.5|boundary.z=wall", common));
    for (int cell = 0; cell < 32 * 12; cell++)
        EXPECT_NEAR(thickness(half, cell % 32, cell / 32), thickness(whole, cell % 32, cell / 32),
                    1e-13);
}

/* After t = 3 the moving frame has shifted by a quarter of the box. The two differ only by the
 * scheme's error, which falls with the cells. */
Test(exact, moving_is_falling_in_a_moving_frame) {
    double gap[2] = {0};
    for (int level = 0; level < 2; level++) {
        const int nx = 48 << level;
        const char *common = BOX BUMP "grid.cells_z=24|time.end=3|boundary.x=periodic";
        const fw_solver *moving = solved(case_of("%s|grid.cells_x=%d", common, nx)),
                        *falling = solved(
                            case_of("%s|grid.cells_x=%d|film.configuration=falling", common, nx));
        for (int cell = 0; cell < nx * 24; cell++)
            gap[level] =
                fmax(gap[level], fabs(thickness(moving, cell % nx, cell / nx) -
                                      thickness(falling, (cell % nx + nx / 4) % nx, cell / nx)));
    }
    cr_expect(gap[1] < 1e-5 && gap[1] < gap[0] / 8, "%g, then %g", gap[0], gap[1]);
}

/* The grid spans several blocks and bands, and ends in a part of a vector. */
static void compare_with_scalar(const char *kernel) {
    for (int k = 0; k < 10; k++) {
        const fw_case *setup = case_of(
            BOX BUMP
            "grid.cells_x=269|grid.length_x=60|grid.cells_z=%d|time.end=0.5|inlet.noise=0.1|"
            "jet.position=20+sin(t+z)|jet.peak_pressure=1|jet.half_width=2|jet.peak_shear=0.1|"
            "boundary.x=inlet|scheme.name=%s",
            k < 5 ? 35 : 1,
            k % 5 < 4 ? schemes[k % 5] : "high-order|film.model=weighted|film.epsilon=0.2");
        use_kernel(kernel);
        const fw_film_view film = fw_solver_film(solved(setup));
        use_kernel("scalar");
        const fw_film_view scalar = fw_solver_film(solved(setup));
        for (long cell = 0; cell < (long)film.nx * film.nz; cell++) {
            const long at = cell / film.nx * film.stride + cell % film.nx;
            cr_assert(film.h[at] == scalar.h[at] && film.qx[at] == scalar.qx[at] &&
                          (!film.qz || film.qz[at] == scalar.qz[at]),
                      "case %d", k);
        }
    }
}

Test(exact, baseline_gives_the_scalar_kernels_bits) {
    compare_with_scalar("baseline");
}
Test(exact, avx2_gives_the_scalar_kernels_bits) {
    compare_with_scalar("avx2");
}
Test(exact, avx512_gives_the_scalar_kernels_bits) {
    compare_with_scalar("avx512");
}

static void press(void *unused, const fw_gas_request *request) {
    (void)unused;
    for (int i = 0; request->field == FW_GAS_PRESSURE && i < request->count; i++)
        request->values[i] = sin(request->x[i] + request->z - request->t);
}

Test(exact, a_callers_gas_equals_the_same_formula) {
    const char *common = BOX "grid.cells_x=32|grid.cells_z=20|time.step=0.02";
    const fw_solver *by_formula = solved(case_of("%s|time.end=2|gas.pressure=sin(x+z-t)", common));
    fw_solver *by_function = solved(case_of("%s|time.end=0", common));
    fw_error error;
    cr_assert(fw_solver_set_gas(by_function, press, NULL, &error) == FW_OK &&
              fw_solver_advance(by_function, 2, &error) == FW_OK);
    for (int cell = 0; cell < 32 * 20; cell++)
        EXPECT_NEAR(thickness(by_function, cell % 32, cell / 32),
                    thickness(by_formula, cell % 32, cell / 32), 1e-13);
}
