#include "zone/roughness.h"

#include "grid/grading.h"

enum { ROWS_AT_ONCE = 512 };

/* One row of a field, and a multiple of another. */
typedef struct {
    const double *first, *second;
    double factor;
} mixture;

static double value_of(mixture row, ptrdiff_t i) {
    return row.first[i] + row.factor * row.second[i];
}

static void add_squares(fw_differences *sums, mixture row, ptrdiff_t i, ptrdiff_t step) {
    const double here = value_of(row, i), first = value_of(row, i + step) - here,
                 second = first - (here - value_of(row, i - step)),
                 fourth = value_of(row, i + 2 * step) + value_of(row, i - 2 * step) - 2 * here -
                          4 * second;
    sums->first += first * first;
    sums->second += second * second;
    sums->fourth += fourth * fourth;
}

/* Clear of the outlet, of the inlet's layer, and of the jet. */
static fw_cell_range trusted_cells(const fw_problem *problem) {
    const fw_cell_range clear = fw_cells_clear_of_sponges(problem);
    const int cells = problem->grid.cells_x, layer = cells > 8 * FW_GHOSTS ? FW_GHOSTS : 0;
    if (fw_holds_jet(problem)) {
        const double start = problem->grid.start_x,
                     above = start + fmax(0, 0.75 * (problem->jet.start.position - start));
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
    const fw_zone *zone;
    fw_roughness *found;
    fw_cell_range columns[FW_STRETCHES]; /* of the patch */
    double lengths[FW_STRETCHES];
    double level, sum;
} tally;

/* Gives the sum of the waves. */
static double add_stretch(tally *t, int j, int k) {
    const fw_zone *zone = t->zone;
    const fw_patch *patch = &zone->domain.patch;
    const fw_cell_range columns = t->columns[k];
    const double *h = fw_row(&zone->state, FW_H, j), *qx = fw_row(&zone->state, FW_QX, j);
    const bool holds_jet = fw_holds_jet(&zone->problem);
    const mixture shape = fw_is_driven(&zone->problem) ? (mixture){qx, h, zone->problem.drift}
                                                       : (mixture){h, h, 0},
                  wavy =
                      holds_jet ? (mixture){qx, fw_row(&zone->memory.work, FW_QX, j), -1} : shape;
    fw_stretch_sums stretch = t->found->stretch[k];
    fw_differences along_z = t->found->along_z;
    double shapes = 0, waves = 0, of_shape = 0, of_waves = 0, drift = 0;
    for (int i = columns.first; i < columns.end; i++) {
        const double height = value_of(shape, i) - t->level,
                     wave = holds_jet ? value_of(wavy, i) : height;
        stretch.h += h[i];
        shapes += height;
        of_shape += height * height;
        waves += wave;
        of_waves += wave * wave;
        add_squares(&stretch.along_x, wavy, i, 1);
    }
    for (int i = columns.first; i < columns.end && patch->ghost_rows > 0; i++) {
        add_squares(&along_z, shape, i, patch->stride);
        drift += fabs(fw_row(&zone->state, FW_QZ, j)[i]) / h[i];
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
    const fw_zone *zone = t->zone;
    const fw_patch *patch = &zone->domain.patch;
    double squares = 0;
    for (int top = 0; top < zone->problem.grid.cells_z; top += ROWS_AT_ONCE) {
        double sums[ROWS_AT_ONCE] = {0};
        const int count = (int)fmin(ROWS_AT_ONCE, zone->problem.grid.cells_z - top);
        for (int n = 0, j = top - patch->first_z; n < count; n++, j++)
            for (int k = 0; k < FW_STRETCHES && j >= 0 && j < patch->nz &&
                            zone->boundary.sponge_z[j + patch->ghost_rows] == 0;
                 k++)
                sums[n] += add_stretch(t, j, k);
        MPI_Allreduce(MPI_IN_PLACE, sums, count, MPI_DOUBLE, MPI_SUM, zone->domain.group);
        for (int n = 0; n < count; n++)
            squares += sums[n] * sums[n];
    }
    return squares;
}

static void place_stretches(tally *t, fw_cell_range trusted, double length) {
    const fw_grid *grid = &t->zone->problem.grid;
    const fw_patch *patch = &t->zone->domain.patch;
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

double fw_measure_roughness(const fw_zone *zone, fw_roughness *found) {
    const fw_problem *problem = &zone->problem;
    const fw_cell_range trusted = trusted_cells(problem);
    const bool driven = fw_is_driven(problem);
    *found = (fw_roughness){0};
    if (trusted.end - trusted.first < 2)
        return 0;
    const double length =
        fw_cell_x(&problem->grid, trusted.end - 1) - fw_cell_x(&problem->grid, trusted.first);
    tally t = {.zone = zone,
               .found = found,
               .level = driven ? problem->film.q0 + problem->drift * problem->film.h0
                               : zone->clock.extremes[FW_THICKEST]};
    place_stretches(&t, trusted, length);
    const double of_rows = add_rows(&t) / (trusted.end - trusted.first),
                 sum = fw_sum(zone->domain.group, t.sum);
    MPI_Allreduce(MPI_IN_PLACE, found, sizeof *found / sizeof(double), MPI_DOUBLE, MPI_SUM,
                  zone->domain.group);
    double cells = 0;
    for (int k = 0; k < FW_STRETCHES; k++)
        cells += found->stretch[k].cells;
    found->of_shape -= sum * sum / cells;
    found->of_waves = driven ? found->of_waves - of_rows : found->of_shape;
    return length;
}
