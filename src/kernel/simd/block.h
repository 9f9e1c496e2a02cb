/* A block of a high-order stage, and the storage that it works in. */
#ifndef FW_KERNEL_SIMD_BLOCK_H
#define FW_KERNEL_SIMD_BLOCK_H

#include "kernel/simd/factors.h"

/* What the rows hand to the work along z, after the three fields. The last two are differences.
 * Each value makes a round trip to the second cache, so the list is short. */
enum { FXZ = FW_FIELDS, H_X, H_XX, HANDED_VALUES };

typedef struct {
    fw_real of[HANDED_VALUES];
} column_cell;

/* The column in hand, for the work along z. SPEED_Z and SMOOTH_Z are those of the high face. PULL
 * is what multiplies the slope of the curvature. */
enum { FZZ, SPEED_Z, SMOOTH_Z, PULL, COLUMN_VALUES };
typedef struct {
    fw_real of[COLUMN_VALUES];
} column_fluxes;

enum { LONGEST_COLUMN = FW_BLOCK_ROWS + 2 * FW_GHOSTS };

/* The row in hand, for the work along x. */
typedef struct {
    row_buffer fxx, fxz, speed_x, smooth_x;
    row_buffer driven[FW_FIELDS]; /* what the stage would make of the fields without fluxes */
    row_buffer high[FW_FIELDS];   /* through the high faces */
    row_buffer along_z[FW_FIELDS], along_zz[FW_FIELDS]; /* for gradient_forces.h */
    row_buffer most_smooth;                             /* the same in all rows */
} row_buffers;

/* stiff_friction.h turns the stage's q into theta q + per_h h + rest, along each axis. */
typedef struct {
    fw_real theta, per_h[2], rest[2];
} slowing;

typedef struct {
    row_buffers row;
    column_fluxes column[LONGEST_COLUMN];
    column_cell cells[FW_BLOCK_WIDTH / FW_LANES * LONGEST_COLUMN]; /* column after column */
    slowing slowed[FW_BLOCK_ROWS * FW_BLOCK_WIDTH / FW_LANES];
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(double) * FW_WORKSPACE, "the scratch is too small");

/* Rows top to top + rows - 1 of a tile. */
typedef struct {
    const fw_stage *stage;
    workspace *work;
    active_terms terms;
    tile t;
    int top, rows;
    const double *from, *base; /* h in the tile's row 0 */
    double *to;
    ptrdiff_t size, stride; /* to the next field, and to the next row */
    const double *sponge_z; /* from row 0 */
    double alpha;
    bool sponged_x, sponged_z;            /* whether a sponge reaches the block or its halo */
    bool inlet_first, inlet_last;         /* whether the tile ends there */
    bool gradient_forces, stiff, sampled; /* copied, to spare each row a few more pages */
    fw_seam seam;
    factors_x x;
    factors_z z;
} block;

/* The first vector of the block's row j. */
FW_INLINE column_cell *column_cells_of(const block *b, int j) {
    return &b->work->cells[j - b->top + FW_GHOSTS];
}

/* From a vector of a row to the next. */
FW_INLINE ptrdiff_t column_length(const block *b) {
    return b->rows + 2 * FW_GHOSTS;
}

FW_INLINE const double *sponge_x(const block *b) {
    return tile_row(&b->stage->boundary->sponge_x, 0, 0, b->t);
}

/* A sponge grows towards the ends of its axis. */
FW_INLINE bool has_sponge(const double *sponge, int count) {
    return sponge[-FW_GHOSTS] > 0 || sponge[count + FW_GHOSTS - 1] > 0;
}

FW_INLINE block block_of(const fw_stage *stage, fw_region region, fw_seam seam) {
    const tile t = {region.first, region.width};
    const fw_edge *edge = stage->boundary->x;
    const double *sponge_z = stage->boundary->sponge_z + stage->patch->ghost_rows;
    return (block){
        .stage = stage,
        .work = (workspace *)stage->scratch,
        .terms = {stage->patch->ghost_rows > 0, stage->gas != NULL,
                  stage->problem->film.capillarity, fw_is_graded(&stage->problem->grid),
                  stage->columns->gentle},
        .t = t,
        .top = region.top,
        .rows = region.rows,
        .from = tile_row(stage->from, FW_H, 0, t),
        .base = tile_row(stage->base, FW_H, 0, t),
        .to = tile_row(stage->to, FW_H, 0, t),
        .size = stage->patch->size,
        .stride = stage->patch->stride,
        .sponge_z = sponge_z,
        .alpha = stage->problem->film.alpha,
        .sponged_x = has_sponge(tile_row(&stage->boundary->sponge_x, 0, 0, t), t.width),
        .sponged_z = stage->patch->ghost_rows > 0 && has_sponge(sponge_z + region.top, region.rows),
        .inlet_first = edge[FW_LOW] == FW_EDGE_INLET && t.first == 0,
        .inlet_last = edge[FW_HIGH] == FW_EDGE_INLET && t.first + t.width == stage->patch->nx,
        .gradient_forces = MODEL(model).needs_gradients || stage->problem->film.zeta != 0,
        .stiff = stage->stiff,
        .sampled = stage->statistics != NULL,
        .seam = seam,
        .x = factors_along_x(stage),
        .z = factors_along_z(stage)};
}

#endif
