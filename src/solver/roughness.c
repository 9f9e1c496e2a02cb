#include "solver/roughness.h"

#include "grid/grading.h"

static void add_differences(fw_differences *sums, const double *at, ptrdiff_t step) {
    const double first = at[step] - at[0], second = first - (at[0] - at[-step]),
                 fourth = at[2 * step] + at[-2 * step] - 2 * at[0] - 4 * second;
    sums->first += first * first;
    sums->second += second * second;
    sums->fourth += fourth * fourth;
}

/* Clear of the outlet, of the inlet's layer, and of the jet. */
static fw_cell_range trusted_cells(const fw_problem *problem) {
    const fw_cell_range clear = fw_cells_clear_of_sponges(problem);
    const int cells = problem->grid.cells_x, layer = cells > 8 * FW_GHOSTS ? FW_GHOSTS : 0;
    if (problem->jet.present && problem->boundary.x != FW_X_PERIODIC) {
        const double above = fmax(0, 0.75 * problem->jet.start.position);
        const int end = (int)fmin(clear.end, ceil(fw_index_at(&problem->grid, above)));
        return (fw_cell_range){(int)fmin(clear.first, floor(end / 2.0)), end};
    }
    if (problem->boundary.x != FW_X_INLET)
        return clear;
    const int outlet = (int)fmax(clear.first + cells - clear.end, floor(0.1 * cells));
    return problem->film.configuration == FW_MOVING ? (fw_cell_range){outlet, cells - layer}
                                                    : (fw_cell_range){layer, cells - outlet};
}

/* Adds the patch's columns first to end - 1 of row j to a stretch. */
static void add_row(const fw_solver *solver, int j, fw_cell_range columns, fw_stretch_sums *stretch,
                    fw_roughness *all) {
    const fw_patch *patch = &solver->domain.patch;
    const bool wiped = solver->problem.jet.present;
    const double *h = fw_row(&solver->state, FW_H, j),
                 *waves = fw_row(&solver->state, wiped ? FW_QX : FW_H, j),
                 level = wiped ? 0 : solver->clock.extremes[FW_THICKEST];
    double thickness = 0, sum = 0, squares = 0, drift = 0;
    fw_differences along_x = stretch->along_x, along_z = all->along_z;
    for (int i = columns.first; i < columns.end; i++) {
        thickness += h[i];
        sum += waves[i] - level;
        squares += (waves[i] - level) * (waves[i] - level);
        add_differences(&along_x, waves + i, 1);
    }
    for (int i = columns.first; i < columns.end && patch->ghost_rows > 0; i++) {
        add_differences(&along_z, waves + i, patch->stride);
        drift += fabs(fw_row(&solver->state, FW_QZ, j)[i]) / h[i];
    }
    stretch->h += thickness;
    stretch->along_x = along_x;
    all->sum += sum;
    all->squares += squares;
    all->along_z = along_z;
    all->drift_z += drift;
}

static void add_stretch(const fw_solver *solver, fw_cell_range cells, fw_stretch_sums *stretch,
                        fw_roughness *all) {
    const fw_patch *patch = &solver->domain.patch;
    const fw_cell_range columns = {(int)fmax(0, cells.first - patch->first_x),
                                   (int)fmin(patch->nx, cells.end - patch->first_x)};
    double length = 0;
    for (int i = columns.first; i < columns.end; i++)
        length += fw_cell_size(&solver->problem.grid, patch->first_x + i);
    for (int j = 0; j < patch->nz && length > 0; j++)
        if (solver->boundary.sponge_z[j + patch->ghost_rows] == 0) {
            stretch->cells += columns.end - columns.first;
            stretch->dx += length;
            add_row(solver, j, columns, stretch, all);
        }
}

double fw_measure_roughness(const fw_solver *solver, fw_roughness *found) {
    const fw_grid *grid = &solver->problem.grid;
    const fw_cell_range trusted = trusted_cells(&solver->problem);
    *found = (fw_roughness){0};
    if (trusted.end - trusted.first < 2)
        return 0;
    const double start = fw_cell_x(grid, trusted.first),
                 length = fw_cell_x(grid, trusted.end - 1) - start;
    fw_cell_range cells = {0, trusted.first};
    for (int k = 1; k <= FW_STRETCHES; k++) {
        cells.first = cells.end;
        cells.end = k < FW_STRETCHES
                        ? (int)ceil(fw_index_at(grid, start + length * k / FW_STRETCHES))
                        : trusted.end;
        add_stretch(solver, cells, &found->stretch[k - 1], found);
    }
    MPI_Allreduce(MPI_IN_PLACE, found, sizeof *found / sizeof(double), MPI_DOUBLE, MPI_SUM,
                  solver->domain.comm);
    return length;
}
