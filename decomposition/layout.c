#include "decomposition/layout.h"

#include <math.h>

static int most_ranks(int cells) {
    return cells < 2 * FW_LEAST_CELLS ? 1 : cells / FW_LEAST_CELLS;
}

fw_patch fw_layout_largest(const fw_grid *grid, fw_layout layout) {
    return fw_patch_make(grid, 0, 0, (grid->cells_x - 1) / layout.ranks_x + 1,
                         (grid->cells_z - 1) / layout.ranks_z + 1);
}

double fw_layout_ghosts(const fw_grid *grid, fw_layout layout) {
    const fw_patch patch = fw_layout_largest(grid, layout);
    const double wide = patch.nx + (layout.ranks_x > 1 ? 2.0 * FW_GHOSTS : 0),
                 tall = patch.nz + (layout.ranks_z > 1 ? 2.0 * FW_GHOSTS : 0);
    return wide * tall - (double)patch.nx * patch.nz;
}

double fw_layout_work(const fw_grid *grid, fw_layout layout) {
    const fw_patch patch = fw_layout_largest(grid, layout);
    return ((double)patch.nx + FW_PAD) * (patch.nz + 0.5 * patch.ghost_rows);
}

fw_layout fw_layout_within(const fw_grid *grid, fw_layout whole) {
    enum { FEWEST_COLUMNS = 12 };
    for (int ranks = whole.ranks_x; ranks > 1; ranks--)
        if (whole.ranks_x % ranks == 0 && grid->cells_x >= FEWEST_COLUMNS * ranks)
            return (fw_layout){ranks, whole.ranks_z};
    return (fw_layout){1, whole.ranks_z};
}

static double step_cost(const fw_grid *grid, fw_layout layout) {
    return fw_layout_work(grid, layout) + fw_layout_ghosts(grid, layout);
}

static double cost_of(const fw_grid *grid, fw_parts parts, fw_layout layout) {
    double cost = parts.count == 0 ? step_cost(grid, layout) : 0;
    for (int k = 0; k < parts.count; k++)
        cost += parts.steps[k] * step_cost(parts.grid[k], fw_layout_within(parts.grid[k], layout));
    return cost;
}

static bool allowed(const fw_grid *grid, fw_layout layout) {
    return layout.ranks_x <= most_ranks(grid->cells_x) &&
           layout.ranks_z <= most_ranks(grid->cells_z) &&
           (!grid->ranks_x || grid->ranks_x == layout.ranks_x) &&
           (!grid->ranks_z || grid->ranks_z == layout.ranks_z);
}

fw_status fw_layout_choose(const fw_grid *grid, fw_parts parts, int ranks, fw_layout *layout,
                           fw_error *error) {
    double cheapest = INFINITY;
    for (int factor = 1; factor <= ranks / factor; factor++) {
        const fw_layout both[] = {{ranks / factor, factor}, {factor, ranks / factor}};
        for (int k = 0; k < 2 && ranks % factor == 0; k++)
            if (allowed(grid, both[k]) && cost_of(grid, parts, both[k]) < cheapest) {
                cheapest = cost_of(grid, parts, both[k]);
                *layout = both[k];
            }
    }
    if (isfinite(cheapest))
        return FW_OK;
    fw_error_set(error,
                 "%d ranks cannot share %d x %d cells: a rank needs %d cells along a split axis, "
                 "so this grid takes at most %d x %d ranks; ",
                 ranks, grid->cells_x, grid->cells_z, FW_LEAST_CELLS, most_ranks(grid->cells_x),
                 most_ranks(grid->cells_z));
    if (grid->ranks_x || grid->ranks_z)
        fw_error_append(error, "grid.ranks_x times grid.ranks_z must also equal the number of "
                               "ranks: change them or leave them out");
    else
        fw_error_append(error, "use fewer ranks or more cells");
    return FW_BAD_INPUT;
}
