/* The working storage of the high-order sweep, and the differences that both of its halves use. */
#ifndef FW_KERNEL_SIMD_BLOCK_H
#define FW_KERNEL_SIMD_BLOCK_H

#include "kernel/simd/face.h"
#include "kernel/simd/gather.h"
#include "model/blend.h"

/* What the work along z needs of a vector of cells. */
typedef struct {
    fw_real h, qx, qz, fxz, fzz, speed_z, inverse_h;
    fw_real h_x, h_xx;          /* times 12 dx and 12 dx^2 */
    fw_real partial[FW_FIELDS]; /* the result of the stage, but for what z adds */
} kept;

/* A block holds columns of these, so that the walk down a column reads memory in order. */
enum { COLUMN = FW_BAND + 2 * FW_GHOSTS };

/* The row in hand, for the work along x. */
typedef struct {
    line h, qx, qz, fxx, fxz, speed_x, inverse_h, rough_x, source_x, source_z;
} row_lines;

typedef struct {
    row_lines row;
    double seam[COLUMN][FW_FIELDS][HALO]; /* the last columns of the previous block, as they were */
    kept cells[FW_BLOCK / FW_LANES][COLUMN];
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(double) * FW_WORKSPACE, "the scratch is too small");

/* Rows top to top + rows - 1 of a tile. */
typedef struct {
    const fw_sweep *sweep;
    workspace *work;
    tile t;
    int top, rows;
    double per_dx, per_dz, per_delta, xxx, zzz, xzz,
        xxz; /* each with dt and the stage's weight in it */
} block;

/* The first vector of the block's row j. */
FW_INLINE kept *kept_row(const block *b, int j) {
    return &b->work->cells[0][j - b->top + FW_GHOSTS];
}

/* Fourth-order central differences, from the differences or sums 1, 2 and 3 cells to each side. */
FW_INLINE fw_real first_derivative_12(fw_real one, fw_real two) {
    return fw_exact_fma(8, one, -two);
}
FW_INLINE fw_real second_derivative_12(fw_real one, fw_real two) {
    return fw_exact_fma(16, one, -two);
}
FW_INLINE fw_real third_derivative_8(fw_real one, fw_real two, fw_real three) {
    return fw_exact_fma(8, two, -three) - 13 * one;
}
FW_INLINE fw_real second_difference(fw_real before, fw_real here, fw_real after) {
    return fw_exact_fma(-2, here, before + after);
}

#endif
