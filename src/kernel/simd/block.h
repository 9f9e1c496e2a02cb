/* A block of a high-order stage, and the storage that it works in. */
#ifndef FW_KERNEL_SIMD_BLOCK_H
#define FW_KERNEL_SIMD_BLOCK_H

#include "kernel/simd/factors.h"

/* What the work along z needs of a vector of cells, after the three fields. The last two are
 * differences. */
enum { FXZ = FW_FIELDS, FZZ, SPEED_Z, SMOOTH_Z, H_X, H_XX, COLUMN_VALUES };
typedef struct {
    fw_real of[COLUMN_VALUES];
} column_cell;

/* A block holds columns of these, so that the walk down a column reads memory in order. */
enum { COLUMN = FW_BLOCK_ROWS + 2 * FW_GHOSTS };

/* The row in hand, for the work along x. */
typedef struct {
    row_buffer fxx, fxz, speed_x, smooth_x;
    row_buffer driven[FW_FIELDS]; /* what the stage would make of the fields without fluxes */
    row_buffer along_z[FW_FIELDS], along_zz[FW_FIELDS]; /* for gradient_forces.h */
    row_buffer most_smooth;                             /* the same in all rows */
} row_buffers;

/* stiff_friction.h turns the stage's q into theta q + per_h h + rest, along each axis. */
typedef struct {
    fw_real theta, per_h[2], rest[2];
} slowing;

typedef struct {
    row_buffers row;
    column_cell cells[FW_BLOCK_WIDTH / FW_LANES][COLUMN];
    slowing slowed[FW_BLOCK_ROWS * FW_BLOCK_WIDTH / FW_LANES];
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(double) * FW_WORKSPACE, "the scratch is too small");

/* Rows top to top + rows - 1 of a tile. */
typedef struct {
    const fw_sweep *sweep;
    workspace *work;
    active_terms terms;
    tile t;
    int top, rows;
    const double *from, *base; /* h in the tile's row 0 */
    double *to;
    ptrdiff_t size, stride; /* to the next field, and to the next row */
    const double *sponge_z; /* from row 0 */
    double alpha;
    bool inlet_first, inlet_last; /* whether the tile ends there */
    factors_x x;
    factors_z z;
} block;

/* The first vector of the block's row j. */
FW_INLINE column_cell *column_cells_of(const block *b, int j) {
    return &b->work->cells[0][j - b->top + FW_GHOSTS];
}

FW_INLINE const double *sponge_x(const block *b) {
    return tile_row(&b->sweep->boundary->sponge_x, 0, 0, b->t);
}

FW_INLINE block block_of(const fw_sweep *sweep, fw_region region) {
    const tile t = {region.first, region.width};
    const fw_edge *edge = sweep->boundary->x;
    return (block){.sweep = sweep,
                   .work = (workspace *)sweep->scratch,
                   .terms = {sweep->patch->ghost_rows > 0, sweep->gas != NULL,
                             sweep->setup->film.capillarity, fw_is_graded(&sweep->setup->grid)},
                   .t = t,
                   .top = region.top,
                   .rows = region.rows,
                   .from = tile_row(sweep->from, FW_H, 0, t),
                   .base = tile_row(sweep->base, FW_H, 0, t),
                   .to = tile_row(sweep->to, FW_H, 0, t),
                   .size = sweep->patch->size,
                   .stride = sweep->patch->stride,
                   .sponge_z = sweep->boundary->sponge_z + sweep->patch->ghost_rows,
                   .alpha = sweep->setup->film.alpha,
                   .inlet_first = edge[FW_LOW] == FW_EDGE_INLET && t.first == 0,
                   .inlet_last =
                       edge[FW_HIGH] == FW_EDGE_INLET && t.first + t.width == sweep->patch->nx,
                   .x = factors_along_x(sweep),
                   .z = factors_along_z(sweep)};
}

#endif
