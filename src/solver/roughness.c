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

double fw_measure_roughness(const fw_solver *solver, fw_roughness *found) {
    const fw_grid *grid = &solver->problem.grid;
    const fw_patch *patch = &solver->domain.patch;
    const fw_cell_range trusted = trusted_cells(&solver->problem);
    const bool wiped = solver->problem.jet.present;
    *found = (fw_roughness){0};
    if (trusted.end - trusted.first < 2)
        return 0;
    const double level = wiped ? 0 : solver->clock.extremes[FW_THICKEST],
                 start = fw_cell_x(grid, trusted.first),
                 length = fw_cell_x(grid, trusted.end - 1) - start;
    const int first = (int)fmax(0, trusted.first - patch->first_x),
              end = (int)fmin(patch->nx, trusted.end - patch->first_x);
    for (int j = 0; j < patch->nz; j++) {
        const double *h = fw_row(&solver->state, FW_H, j),
                     *waves = fw_row(&solver->state, wiped ? FW_QX : FW_H, j);
        for (int i = first; i < end && solver->boundary.sponge_z[j + patch->ghost_rows] == 0; i++) {
            const int k = (int)((FW_STRETCHES - 1e-6) *
                                (fw_cell_x(grid, patch->first_x + i) - start) / length);
            found->stretch[k].cells++;
            found->stretch[k].h += h[i];
            found->stretch[k].dx += fw_cell_size(grid, patch->first_x + i);
            add_differences(&found->stretch[k].along_x, waves + i, 1);
            found->sum += waves[i] - level;
            found->squares += (waves[i] - level) * (waves[i] - level);
            if (patch->ghost_rows == 0)
                continue;
            add_differences(&found->along_z, waves + i, patch->stride);
            found->drift_z += fabs(fw_row(&solver->state, FW_QZ, j)[i]) / h[i];
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, found, sizeof *found / sizeof(double), MPI_DOUBLE, MPI_SUM,
                  solver->domain.comm);
    return length;
}
