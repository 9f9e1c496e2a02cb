/* The last part of a high-order stage: fluxes and capillary forces that cross the rows. */
#ifndef FW_KERNEL_SIMD_ALONG_Z_H
#define FW_KERNEL_SIMD_ALONG_Z_H

#include "kernel/simd/block.h"

/* Neighbouring rows share most of their loads. */
enum { ROWS_AT_ONCE = 4 };

/* Around the high face of cells[0]. */
FW_INLINE stencil along_z(const column_cell *cells, int what) {
    return held((stencil){{cells[-2].of[what], cells[-1].of[what], cells[0].of[what],
                           cells[1].of[what], cells[2].of[what], cells[3].of[what]}});
}

FW_INLINE face weights_z(const column_cell *cells) {
    return face_between(fw_held(cells[0].of[SPEED_Z]), fw_held(cells[1].of[SPEED_Z]),
                        fw_held(cells[0].of[SMOOTH_Z]), fw_held(cells[1].of[SMOOTH_Z]));
}

/* The flux of a field through the high faces of some rows, one stencil at a time for want of
 * registers. */
FW_INLINE void high_z_faces(const column_cell *cells, int field, int rows, const face *weights,
                            fw_real *high) {
    const int flux = field == FW_H ? FW_QZ : field == FW_QX ? FXZ : FZZ;
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        high[j] = carried(weights[j], along_z(cells + j, flux));
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        high[j] = fw_held(
            scaled_face_flux(weights[j], high[j], damped(weights[j], along_z(cells + j, field))));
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

/* Adds to a flow rate in row j the capillary terms that cell_fluxes.h left out. */
FW_INLINE fw_real with_surface_tension(const column_walk *walk, int field, int j, fw_real rate) {
    const column_cell *cells = walk->cells + j;
    const fw_real h = fw_held(cells->of[FW_H]),
                  outside_sponge = fw_less_times(fw_all(walk->sponge[j]), h, h);
    if (field == FW_QX)
        return fw_fma(outside_sponge, walk->of_xzz * second_difference(along_z(cells, H_X)), rate);
    const fw_real xxz = walk->of_xxz * first_difference(along_z(cells, H_XX));
    return fw_fma(outside_sponge,
                  fw_fma(walk->of_zzz,
                         third_difference(fw_held(cells[-3].of[FW_H]), along_z(cells, FW_H)), xxz),
                  rate);
}

FW_INLINE void finish_field(column_walk *walk, int field, int rows, const face *weights,
                            bool capillary) {
    double *to = walk->to + field * walk->size;
    fw_real high[ROWS_AT_ONCE], value[ROWS_AT_ONCE];
    high_z_faces(walk->cells, field, rows, weights, high);
    FW_UNROLLED
    for (int j = 0; j < rows; j++) {
        value[j] = fw_held(fw_add_times(walk->of_flux, walk->low[field] - high[j],
                                        fw_load(to + j * walk->stride)));
        walk->low[field] = high[j];
    }
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        if (capillary && field != FW_H)
            value[j] = fw_held(with_surface_tension(walk, field, j, value[j]));
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        fw_store(to + j * walk->stride, value[j]);
}

FW_INLINE void finish_rows(column_walk *walk, int rows, bool capillary) {
    face weights[ROWS_AT_ONCE];
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        weights[j] = weights_z(walk->cells + j);
    finish_field(walk, FW_H, rows, weights, capillary);
    finish_field(walk, FW_QZ, rows, weights, capillary);
    finish_field(walk, FW_QX, rows, weights, capillary);
    walk->cells += rows;
    walk->sponge += rows;
    walk->to += rows * walk->stride;
}

/* Walks down the vector of columns from i. */
FW_INLINE void finish_column(const block *b, int i, bool capillary) {
    const column_cell *cells = &b->work->cells[i / FW_LANES][FW_GHOSTS];
    const fw_real tension = 1 - fw_load(sponge_x(b) + i);
    column_walk walk = {.cells = cells,
                        .sponge = b->sponge_z + b->top,
                        .to = b->to + b->top * b->stride + i,
                        .size = b->size,
                        .stride = b->stride,
                        .of_flux = b->z.flux,
                        .of_zzz = tension * b->z.zzz,
                        .of_xzz = tension * b->z.xzz,
                        .of_xxz = tension * b->z.xxz};
    const face top = weights_z(cells - 1);
    for (int field = 0; field < FW_FIELDS; field++)
        high_z_faces(cells - 1, field, 1, &top, &walk.low[field]);
    int left = b->rows;
    for (; left >= ROWS_AT_ONCE; left -= ROWS_AT_ONCE)
        finish_rows(&walk, ROWS_AT_ONCE, capillary);
    for (; left > 0; left--)
        finish_rows(&walk, 1, capillary);
}

#endif
