/* The working storage of a high-order stage, and the differences that its parts share. */
#ifndef FW_KERNEL_SIMD_BLOCK_H
#define FW_KERNEL_SIMD_BLOCK_H

#include "kernel/simd/face.h"
#include "kernel/simd/tile.h"

/* What the work along z needs of a vector of cells, after the three fields. The derivatives are
 * times 12 dx and 12 dx^2. */
enum { FXZ = FW_FIELDS, FZZ, SPEED_Z, SMOOTH_Z, H_X, H_XX, KEPT };
typedef struct {
    fw_real of[KEPT];
} kept;

/* A block holds columns of these, so that the walk down a column reads memory in order. */
enum { COLUMN = FW_BAND + 2 * FW_GHOSTS };

/* The row in hand, for the work along x. */
typedef struct {
    line fxx, fxz, speed_x, smooth_x, source_x, source_z;
    line most_smooth; /* the same in all rows */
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
    /* The factors of fluxes, sources and derivatives, with dt in them. */
    struct {
        double flux, source, xxx;
    } x;
    struct {
        double flux, zzz, xzz, xxz; /* these with the stage's weight too */
    } z;
} block;

/* The first vector of the block's row j. */
FW_INLINE kept *kept_row(const block *b, int j) {
    return &b->work->cells[0][j - b->top + FW_GHOSTS];
}

FW_INLINE const double *sponge_x(const block *b) {
    return tile_row(&b->sweep->boundary->sponge_x, 0, 0, b->t);
}

FW_INLINE double sponge_z(const block *b, int j) {
    return b->sweep->boundary->sponge_z[j + b->sweep->patch->ghost_rows];
}

/* Around the high face of the cell at `cells`, which lies on a vector's boundary. */
FW_INLINE stencil along_x(const double *cells) {
    return (stencil){{FW_LOAD_SHIFTED(cells, -2), FW_LOAD_SHIFTED(cells, -1), fw_load_once(cells),
                      FW_LOAD_SHIFTED(cells, 1), FW_LOAD_SHIFTED(cells, 2),
                      FW_LOAD_SHIFTED(cells, 3)}};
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

FW_INLINE void keep_derivatives(kept *cells, stencil h) {
    cells->of[H_X] = first_derivative_12(h);
    cells->of[H_XX] = second_derivative_12(h);
}

#endif
