/* The last part of a high-order stage: fluxes and capillary forces that cross the rows. */
#ifndef FW_KERNEL_SIMD_ALONG_Z_H
#define FW_KERNEL_SIMD_ALONG_Z_H

#include "kernel/simd/block.h"

/* Loads bound this part, and neighbouring rows share most of theirs. */
enum { ROWS_AT_ONCE = 2 };

/* Around the high face of cells[0]. */
FW_INLINE stencil along_z(const column_cell *cells, int what) {
    return (stencil){{fw_held(cells[-2].of[what]), fw_held(cells[-1].of[what]),
                      fw_held(cells[0].of[what]), fw_held(cells[1].of[what]),
                      fw_held(cells[2].of[what]), fw_held(cells[3].of[what])}};
}

FW_INLINE face weights_z(const column_cell *cells) {
    return face_between(fw_held(cells[0].of[SPEED_Z]), fw_held(cells[1].of[SPEED_Z]),
                        fw_held(cells[0].of[SMOOTH_Z]), fw_held(cells[1].of[SMOOTH_Z]));
}

/* The flux of a field through the high faces of some rows. */
FW_INLINE void high_z_faces(const column_cell *cells, int field, int rows, const face *weights,
                            fw_real *high) {
    const int flux = field == FW_H ? FW_QZ : field == FW_QX ? FXZ : FZZ;
    parts of_flux[ROWS_AT_ONCE], of_field[ROWS_AT_ONCE];
    for (int j = 0; j < rows; j++)
        of_flux[j] = sums(along_z(cells + j, flux));
    for (int j = 0; j < rows; j++)
        of_field[j] = jumps(along_z(cells + j, field));
    for (int j = 0; j < rows; j++)
        high[j] = scaled_face_flux(weights[j], of_flux[j], of_field[j]);
}

/* A column on its way through the stage. */
typedef struct {
    const column_cell *cells;
    const double *sponge;
    double *to;
    ptrdiff_t size, stride; /* to the next field, and to the next row */
    double of_flux;
    fw_real of_zzz, of_xzz, of_xxz; /* with the sponge along x in them */
    fw_real low[FW_FIELDS];         /* through the low faces of the next row */
} column_walk;

/* Adds to a flow rate in row j the capillary terms that along_x.h left out. */
FW_INLINE fw_real with_surface_tension(const column_walk *walk, int field, int j, fw_real rate) {
    const column_cell *cells = walk->cells + j;
    const fw_real h = fw_held(cells->of[FW_H]),
                  outside_sponge = fw_less_times(fw_all(walk->sponge[j]), h, h);
    if (field == FW_QX)
        return fw_fma(outside_sponge, walk->of_xzz * second_difference(along_z(cells, H_X)), rate);
    const fw_real xxz = walk->of_xxz * first_difference(along_z(cells, H_XX));
    return fw_fma(
        outside_sponge,
        fw_fma(walk->of_zzz, third_difference(cells[-3].of[FW_H], along_z(cells, FW_H)), xxz),
        rate);
}

FW_INLINE void finish_field(column_walk *walk, int field, int rows, const face *weights,
                            active_terms terms) {
    double *to = walk->to + field * walk->size;
    fw_real high[ROWS_AT_ONCE], value[ROWS_AT_ONCE];
    for (int j = 0; j < rows; j++) {
        value[j] = fw_load(to + j * walk->stride);
        if (terms.capillary && field != FW_H)
            value[j] = fw_held(with_surface_tension(walk, field, j, value[j]));
    }
    high_z_faces(walk->cells, field, rows, weights, high);
    for (int j = 0; j < rows; j++) {
        fw_store(to + j * walk->stride,
                 fw_add_times(walk->of_flux, walk->low[field] - high[j], value[j]));
        walk->low[field] = high[j];
    }
}

FW_INLINE void finish_rows(column_walk *walk, int rows, active_terms terms) {
    face weights[ROWS_AT_ONCE];
    for (int j = 0; j < rows; j++)
        weights[j] = weights_z(walk->cells + j);
    finish_field(walk, FW_H, rows, weights, terms);
    finish_field(walk, FW_QZ, rows, weights, terms);
    finish_field(walk, FW_QX, rows, weights, terms);
    walk->cells += rows;
    walk->sponge += rows;
    walk->to += rows * walk->stride;
}

/* Walks down the vector of columns from i. */
FW_INLINE void finish_column(const block *b, int i, active_terms terms) {
    const fw_sweep *sweep = b->sweep;
    const column_cell *cells = &b->work->cells[i / FW_LANES][FW_GHOSTS];
    const fw_real tension = 1 - fw_load(sponge_x(b) + i);
    const face top = weights_z(cells - 1);
    column_walk walk = {.cells = cells,
                        .sponge = sweep->boundary->sponge_z + b->top + FW_GHOSTS,
                        .to = tile_row(sweep->to, 0, b->top, b->t) + i,
                        .size = sweep->patch->size,
                        .stride = sweep->patch->stride,
                        .of_flux = b->z.flux,
                        .of_zzz = tension * b->z.zzz,
                        .of_xzz = tension * b->z.xzz,
                        .of_xxz = tension * b->z.xxz};
    high_z_faces(cells - 1, FW_H, 1, &top, &walk.low[FW_H]);
    high_z_faces(cells - 1, FW_QX, 1, &top, &walk.low[FW_QX]);
    high_z_faces(cells - 1, FW_QZ, 1, &top, &walk.low[FW_QZ]);
    int left = b->rows;
    for (; left >= ROWS_AT_ONCE; left -= ROWS_AT_ONCE)
        finish_rows(&walk, ROWS_AT_ONCE, terms);
    for (; left > 0; left--)
        finish_rows(&walk, 1, terms);
}

#endif
