/* Graded cells, and steps that friction does not limit. */
#include "solver/solver.h"
#include "tests/support.h"

TestSuite(graded, .init = enter_scratch, .fini = leave_scratch);

Test(graded, random_gradings_fill_the_domain_and_keep_the_volume) {
    for (int trial = 0; trial < 24; trial++) {
        const double size = uniform(0.15, 0.3), depth = uniform(0, 0.6), phase = uniform(0, 6);
        const fw_case *setup = case_of(
            "film.delta=%g|film.h0=0.5|film.epsilon=0.2|film.model=%s|boundary.x=periodic|grid."
            "length_x=8*pi|"
            "grid.spacing_x=%.17g*(1+%.17g*sin(x/4+%.17g))|grid.length_z=2*pi|grid.cells_z=%d|"
            "initial.h=0.5+0.1*sin(x)*cos(z)|gas.shear_x=0.1*cos(x-t)|time.end=1",
            trial % 3 ? 20 : 0.05, trial % 2 ? "weighted" : "integral", size, depth, phase,
            trial % 4 < 2 ? 1 : 8);
        fw_solver *solver = unstarted(setup);
        const double volume = fw_solver_volume(solver);
        EXPECT_NEAR(volume / (8 * M_PI * M_PI), 1, 1e-6);
        for (int i = 0; i < setup->grid.cells_x; i++)
            EXPECT_NEAR(fw_solver_cell_size(solver, i) /
                            (size * (1 + depth * sin(fw_solver_cell_x(solver, i) / 4 + phase))),
                        1, 0.01);
        EXPECT_NEAR(fw_solver_volume(finished(solver)) / volume, 1, 1e-13);
        cr_expect(isnan(fw_solver_film(solver).dx));
    }
}

static double largest_gap(const fw_solver *a, const fw_solver *b) {
    double largest = 0;
    for (int j = 0; j < fw_solver_film(a).nz; j++)
        for (int i = 0; i < fw_solver_film(a).nx; i++)
            largest = fmax(largest, fabs(thickness(a, i, j) - thickness(b, i, j)));
    return largest;
}

Test(graded, paint_takes_the_steps_that_the_walls_speed_allows) {
    static const char paint[] =
        "fluid.density=1100 kg/m3|fluid.viscosity=50 cP|fluid.surface_tension=35 "
        "mN/m|film.speed=0.5 m/s|"
        "film.h0=60 um|inlet.frequency=25 Hz|inlet.amplitude=0.1|grid.length_x=0.4 "
        "m|grid.cells_x=512|time.end=1 s";
    for (int model = 0; model < FW_MODEL_COUNT; model++) {
        const fw_case *setup = case_of("%s|film.model=%s", paint, fw_model_names[model]);
        const fw_solver *fast = solved(setup),
                        *slow = solved(case_of("%s|film.model=%s|time.step=2e-5 s", paint,
                                               fw_model_names[model]));
        cr_expect(fast->near->clock.steps < 2500);
        EXPECT_NEAR(largest_gap(fast, slow) / (0.1 * setup->film.h0), 0, 0.02);
    }
}

/* Lubrication theory: a ripple of wavenumber K on a viscous film flattens at h^3 K^4/3. */
Test(graded, a_stiff_film_levels_at_the_exact_rate) {
    const fw_solver *solver = solved(
        case_of("film.delta=0.01|film.h0=0.1|boundary.x=periodic|grid.length_x=100|grid.cells_x=8|"
                "grid.length_z=2*pi|grid.cells_z=32|initial.h=0.1+1e-5*cos(z)|time.end=100"));
    cr_expect(solver->near->clock.steps < 0.02 * 100 * 1.5 / (0.01 * 0.1 * 0.1));
    EXPECT_NEAR(log((thickness(solver, 0, 0) - 0.1) / (1e-5 * cos(M_PI / 32))), -0.1 / 3, 1e-4);
}

Test(graded, a_stiff_film_follows_an_unsteady_gas_without_lag) {
    const fw_solver *solver =
        solved(case_of("film.delta=0.01|film.h0=0.1|boundary.x=periodic|grid.length_x=100|grid."
                       "cells_x=8|gas.shear_x=sin(t)|time.end=3"));
    cr_expect(solver->near->clock.steps <
              60); /* half of them at the start; friction would ask for 45,000 */
    EXPECT_NEAR((fw_solver_film(solver).qx[0] - fw_flat_rate(0.1, -1)) / 0.005, sin(3), 5e-3);
}
