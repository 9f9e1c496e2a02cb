/* The working storage of the high-order sweep, and the differences that both of its halves use. */
#ifndef FW_KERNEL_SIMD_BLOCK_H
#define FW_KERNEL_SIMD_BLOCK_H

#include "kernel/simd/face.h"
#include "kernel/simd/gather.h"
#include "model/blend.h"

/* What the work along z needs of a vector of cells. */
typedef struct {
    fw_real h, qx, qz, fxz, fzz, speed_z, rough_z;
    fw_real h_x, h_xx; /* times 12 dx and 12 dx^2 */
} kept;

/* A block holds columns of these, so that the walk down a column reads memory in order. */
enum { COLUMN = FW_BAND + 2 * FW_GHOSTS };

/* The row in hand, for the work along x. */
typedef struct {
    line fxx, fxz, speed_x, rough_x, source_x, source_z;
} row_lines;

typedef struct {
    row_lines row;
    kept cells[FW_BLOCK / FW_LANES][COLUMN];
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(double) * FW_WORKSPACE, "the scratch is too small");

/* Rows top to top + rows - 1 of a tile. */
typedef struct {
    const fw_sweep *sweep;
    workspace *work;
    tile t;
    int top, rows;
    /* Each with dt and the stage's weight in it; the first two are for twice the flux. */
    double per_dx, per_dz, per_delta, xxx, zzz, xzz, xxz;
} block;

/* The first vector of the block's row j. */
FW_INLINE kept *kept_row(const block *b, int j) {
    return &b->work->cells[0][j - b->top + FW_GHOSTS];
}

/* Fourth-order central differences, around at[2]. */
FW_INLINE fw_real first_derivative_12(stencil f) {
    return fw_add_times(8, f.at[3] - f.at[1], f.at[0] - f.at[4]);
}
FW_INLINE fw_real second_derivative_12(stencil f) {
    return fw_add_times(-30, f.at[2], fw_add_times(16, f.at[1] + f.at[3], -(f.at[0] + f.at[4])));
}
FW_INLINE fw_real third_derivative_8(fw_real before, stencil f) {
    return fw_add_times(-13, f.at[3] - f.at[1],
                        fw_add_times(-8, f.at[0] - f.at[4], before - f.at[5]));
}
FW_INLINE fw_real second_difference(fw_real before, fw_real here, fw_real after) {
    return fw_add_times(-2, here, before + after);
}

#endif
