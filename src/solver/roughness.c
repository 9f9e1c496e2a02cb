#include "solver/roughness.h"

#include "grid/grading.h"

enum { ROWS_AT_ONCE = 512 };

static fw_differences differences_at(const double *at, ptrdiff_t step) {
    const double first = at[step] - at[0], second = first - (at[0] - at[-step]);
    return (fw_differences){first, second, at[2 * step] + at[-2 * step] - 2 * at[0] - 4 * second};
}

static void add_squares(fw_differences *sums, fw_differences of, fw_differences less) {
    sums->first += (of.first - less.first) * (of.first - less.first);
    sums->second += (of.second - less.second) * (of.second - less.second);
    sums->fourth += (of.fourth - less.fourth) * (of.fourth - less.fourth);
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

/* A look in progress. The sums are about `level`, so that they do not cancel. */
typedef struct {
    const fw_solver *solver;
    fw_roughness *found;
    fw_cell_range columns[FW_STRETCHES]; /* of the patch */
    double lengths[FW_STRETCHES];
    int field;
    double level, sum;
} tally;

/* Gives the sum of the waves. */
static double add_stretch(tally *t, int j, int k) {
    const fw_solver *solver = t->solver;
    const fw_patch *patch = &solver->domain.patch;
    const fw_cell_range columns = t->columns[k];
    const double *h = fw_row(&solver->state, FW_H, j), *shape = fw_row(&solver->state, t->field, j),
                 *before =
                     solver->problem.jet.present ? fw_row(&solver->memory.work, FW_QX, j) : NULL;
    const fw_differences none = {0};
    fw_stretch_sums stretch = t->found->stretch[k];
    fw_differences along_z = t->found->along_z;
    double shapes = 0, waves = 0, of_shape = 0, of_waves = 0, drift = 0;
    for (int i = columns.first; i < columns.end; i++) {
        const double height = shape[i] - t->level, wave = before ? shape[i] - before[i] : height;
        stretch.h += h[i];
        shapes += height;
        of_shape += height * height;
        waves += wave;
        of_waves += wave * wave;
        add_squares(&stretch.along_x, differences_at(shape + i, 1),
                    before ? differences_at(before + i, 1) : none);
    }
    for (int i = columns.first; i < columns.end && patch->ghost_rows > 0; i++) {
        add_squares(&along_z, differences_at(shape + i, patch->stride), none);
        drift += fabs(fw_row(&solver->state, FW_QZ, j)[i]) / h[i];
    }
    stretch.cells += fmax(0, columns.end - columns.first);
    stretch.dx += t->lengths[k];
    t->found->stretch[k] = stretch;
    t->found->along_z = along_z;
    t->found->drift_z += drift;
    t->found->of_shape += of_shape;
    t->found->of_waves += of_waves;
    t->sum += shapes;
    return waves;
}

/* Gives the sum over the strip's rows of the square of each row's sum of waves. */
static double add_rows(tally *t) {
    const fw_solver *solver = t->solver;
    const fw_patch *patch = &solver->domain.patch;
    double squares = 0;
    for (int top = 0; top < solver->problem.grid.cells_z; top += ROWS_AT_ONCE) {
        double sums[ROWS_AT_ONCE] = {0};
        const int count = (int)fmin(ROWS_AT_ONCE, solver->problem.grid.cells_z - top);
        for (int n = 0, j = top - patch->first_z; n < count; n++, j++)
            for (int k = 0; k < FW_STRETCHES && j >= 0 && j < patch->nz &&
                            solver->boundary.sponge_z[j + patch->ghost_rows] == 0;
                 k++)
                sums[n] += add_stretch(t, j, k);
        MPI_Allreduce(MPI_IN_PLACE, sums, count, MPI_DOUBLE, MPI_SUM, solver->domain.comm);
        for (int n = 0; n < count; n++)
            squares += sums[n] * sums[n];
    }
    return squares;
}

static void place_stretches(tally *t, fw_cell_range trusted, double length) {
    const fw_grid *grid = &t->solver->problem.grid;
    const fw_patch *patch = &t->solver->domain.patch;
    for (int k = 0, first = trusted.first; k < FW_STRETCHES; k++) {
        const double x = fw_cell_x(grid, trusted.first) + length * (k + 1) / FW_STRETCHES;
        const int end = k + 1 < FW_STRETCHES ? (int)ceil(fw_index_at(grid, x)) : trusted.end;
        t->columns[k] = (fw_cell_range){(int)fmax(0, first - patch->first_x),
                                        (int)fmin(patch->nx, end - patch->first_x)};
        for (int i = t->columns[k].first; i < t->columns[k].end; i++)
            t->lengths[k] += fw_cell_size(grid, patch->first_x + i);
        first = end;
    }
}

double fw_measure_roughness(const fw_solver *solver, fw_roughness *found) {
    const fw_problem *problem = &solver->problem;
    const fw_cell_range trusted = trusted_cells(problem);
    const bool driven = fw_is_driven(problem);
    *found = (fw_roughness){0};
    if (trusted.end - trusted.first < 2)
        return 0;
    const double length =
        fw_cell_x(&problem->grid, trusted.end - 1) - fw_cell_x(&problem->grid, trusted.first);
    tally t = {.solver = solver,
               .found = found,
               .field = driven ? FW_QX : FW_H,
               .level = driven ? problem->film.q0 : solver->clock.extremes[FW_THICKEST]};
    place_stretches(&t, trusted, length);
    const double of_rows = add_rows(&t) / (trusted.end - trusted.first),
                 sum = fw_sum(solver->domain.comm, t.sum);
    MPI_Allreduce(MPI_IN_PLACE, found, sizeof *found / sizeof(double), MPI_DOUBLE, MPI_SUM,
                  solver->domain.comm);
    double cells = 0;
    for (int k = 0; k < FW_STRETCHES; k++)
        cells += found->stretch[k].cells;
    found->of_shape -= sum * sum / cells;
    found->of_waves = driven ? found->of_waves - of_rows : found->of_shape;
    return length;
}
