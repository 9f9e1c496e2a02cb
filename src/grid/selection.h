/* Some of a grid's cells: those that a result keeps. */
#ifndef FW_GRID_SELECTION_H
#define FW_GRID_SELECTION_H

#include "grid/grid.h"

/* Along one axis: `count` cells, from `first` on and `stride` apart. */
typedef struct {
    int first, stride, count;
} fw_picks;

typedef struct {
    fw_picks x, z;
} fw_selection;

static inline fw_selection fw_all_cells(const fw_grid *grid) {
    return (fw_selection){{0, 1, grid->cells_x}, {0, 1, grid->cells_z}};
}

static inline double fw_selected_count(fw_selection cells) {
    return (double)cells.x.count * cells.z.count;
}

static inline int fw_picked_cell(fw_picks picks, int k) {
    return picks.first + k * picks.stride;
}

/* How many of them lie before a cell. */
static inline int fw_picks_before(fw_picks picks, int cell) {
    const int before = cell > picks.first ? (cell - picks.first - 1) / picks.stride + 1 : 0;
    return before < picks.count ? before : picks.count;
}

/* Those among `count` cells from `first` on, numbered as picks. */
static inline fw_cell_range fw_picks_among(fw_picks picks, int first, int count) {
    return (fw_cell_range){fw_picks_before(picks, first), fw_picks_before(picks, first + count)};
}

#endif
