/* The cells, and what lies at their edges. */
#ifndef FW_GRID_GRID_H
#define FW_GRID_GRID_H

#include <math.h>
#include <stddef.h>

#include "formula/formula.h"
#include "formula/lattice.h"

/* The last is for a zone whose cells at high x are overwritten from another. It is open at both
 * ends, but has a sponge only at the low one. */
typedef enum { FW_X_INLET, FW_X_PERIODIC, FW_X_OPEN, FW_X_FED } fw_boundary_x;
typedef enum { FW_Z_PERIODIC, FW_Z_WALL, FW_Z_OPEN } fw_boundary_z;

enum { FW_GRID_MARGIN = 5 };

typedef struct {
    double start_x; /* 0, but in a zone that is only a part of the domain */
    double length_x, length_z;
    double dx, dz; /* of the smallest cell */
    int cells_x, cells_z, ranks_x, ranks_z;
    fw_expression spacing_x;
    double refine_x;
    /* Of each cell along x, and of FW_GRID_MARGIN more at each end; NULL unless it is graded. */
    double *centre_x, *size_x;
} fw_grid;

typedef struct {
    int x; /* fw_boundary_x */
    int z; /* fw_boundary_z */
} fw_boundaries;

static inline bool fw_is_3d(const fw_grid *grid) {
    return grid->cells_z > 1;
}
static inline double fw_cell_count(const fw_grid *grid) {
    return (double)grid->cells_x * grid->cells_z;
}
static inline bool fw_is_graded(const fw_grid *grid) {
    return grid->centre_x != NULL;
}
static inline double fw_cell_x(const fw_grid *grid, int i) {
    return fw_is_graded(grid) ? grid->centre_x[FW_GRID_MARGIN + i]
                              : grid->start_x + (i + 0.5) * grid->dx;
}
static inline double fw_cell_size(const fw_grid *grid, int i) {
    return fw_is_graded(grid) ? grid->size_x[FW_GRID_MARGIN + i] : grid->dx;
}
static inline double fw_cell_z(const fw_grid *grid, int j) {
    return (j + 0.5) * grid->dz;
}
/* Until the grid has cells along x, it stands for any that it may get. */
static inline fw_lattice fw_cell_centres(const fw_grid *grid) {
    const fw_interval z = {fw_cell_z(grid, 0), fw_cell_z(grid, grid->cells_z - 1)};
    if (isnan(grid->dx))
        return (fw_lattice){{0, grid->length_x}, z, grid->length_x / FW_SURVEY_SAMPLES, grid->dz};
    /* A far zone's cells before x = 0 feel nothing of their own. */
    const double first = grid->start_x < 0 ? grid->dx / 2 : fw_cell_x(grid, 0);
    return (fw_lattice){{first, fw_cell_x(grid, grid->cells_x - 1)}, z, grid->dx, grid->dz};
}

/* Cells first to end - 1 of an axis. */
typedef struct {
    int first, end;
} fw_cell_range;

/* How many cells at an open end of an axis the sponge distorts. Refining keeps its length. */
static inline int fw_full_sponge(double refinement) {
    return (int)round(16 * fmax(refinement, 1));
}

/* A short axis has a shorter one. */
static inline int fw_sponge_cells(int cells, double refinement) {
    return (int)fmin(floor(cells / 4.0), fw_full_sponge(refinement));
}

#endif
