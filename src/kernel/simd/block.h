/* The working storage of a high-order stage. */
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
enum { COLUMN = FW_BAND + 2 * FW_GHOSTS };

/* The row in hand, for the work along x. */
typedef struct {
    row_buffer fxx, fxz, speed_x, smooth_x, source_x, source_z;
    row_buffer along_z[FW_FIELDS], along_zz[FW_FIELDS]; /* for gradient_forces.h */
    row_buffer most_smooth;                             /* the same in all rows */
} row_buffers;

/* stiff_friction.h turns the stage's q into theta q + per_h h + rest, along each axis. */
typedef struct {
    fw_real theta, per_h[2], rest[2];
} slowing;

typedef struct {
    row_buffers row;
    column_cell cells[FW_BLOCK / FW_LANES][COLUMN];
    slowing slowed[FW_BAND * FW_BLOCK / FW_LANES];
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(double) * FW_WORKSPACE, "the scratch is too small");

/* Rows top to top + rows - 1 of a tile. */
typedef struct {
    const fw_sweep *sweep;
    workspace *work;
    tile t;
    int top, rows;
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

FW_INLINE double sponge_z(const block *b, int j) {
    return b->sweep->boundary->sponge_z[j + b->sweep->patch->ghost_rows];
}

FW_INLINE void store_slopes(column_cell *cells, stencil h, grading map, int i, active_terms terms) {
    const first_two found = differences_along_x(h, map, i, terms.graded);
    cells->of[H_X] = found.first;
    cells->of[H_XX] = found.second;
}

#endif
