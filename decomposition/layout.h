/* The process grid. Nothing here communicates, so it can plan for ranks that do not exist. */
#ifndef FW_DECOMPOSITION_LAYOUT_H
#define FW_DECOMPOSITION_LAYOUT_H

#include "kernel/patch.h"

/* A rank needs so many cells along an axis that is split. */
enum { FW_LEAST_CELLS = 3 };

typedef struct {
    int ranks_x, ranks_z;
} fw_layout;

/* The grids that are stepped in a grid's place, if there are any, and how often each is. */
typedef struct {
    const fw_grid *grid[2];
    double steps[2];
    int count;
} fw_parts;

/* For such a part: the same along z, and along x a divisor that leaves each rank some work. */
fw_layout fw_layout_within(const fw_grid *grid, fw_layout whole);

/* The cheapest way to split the grid that respects grid.ranks_x and grid.ranks_z. */
fw_status fw_layout_choose(const fw_grid *grid, fw_parts parts, int ranks, fw_layout *layout,
                           fw_error *error);

/* The patch of the rank with the most cells. */
fw_patch fw_layout_largest(const fw_grid *grid, fw_layout layout);

/* What a stage costs on it, in cells: its own, and the padding and halo that a stage also touches.
 */
double fw_layout_work(const fw_grid *grid, fw_layout layout);

/* The cells that such a patch receives in one exchange, at most. */
double fw_layout_ghosts(const fw_grid *grid, fw_layout layout);

#endif
