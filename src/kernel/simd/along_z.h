/* The last part of a high-order stage: fluxes and capillary forces that cross the rows. */
#ifndef FW_KERNEL_SIMD_ALONG_Z_H
#define FW_KERNEL_SIMD_ALONG_Z_H

#include "kernel/simd/block.h"

/* Loads bound this part, and neighbouring rows share most of theirs. */
enum { ROWS_AT_ONCE = 2 };

/* Around the high face of cells[0]. */
#define ALONG_Z(cells, what)                                                                 \
    (stencil) {                                                                              \
        {                                                                                    \
            fw_held((cells)[-2].what), fw_held((cells)[-1].what), fw_held((cells)[0].what),  \
                fw_held((cells)[1].what), fw_held((cells)[2].what), fw_held((cells)[3].what) \
        }                                                                                    \
    }

/* A column on its way through the stage. */
typedef struct {
    const kept *cells;
    const double *sponge;
    double *to;
    ptrdiff_t size, stride; /* to the next field, and to the next row */
    double of_flux;
    fw_real of_zzz, of_xzz, of_xxz; /* with the sponge along x in them */
    fluxes low;                     /* through the low faces of the next row */
} column_walk;

FW_INLINE face weights_z(const kept *cells) {
    return face_between(fw_held(cells[0].speed_z), fw_held(cells[1].speed_z),
                        fw_held(cells[0].smooth_z), fw_held(cells[1].smooth_z));
}

FW_INLINE fw_real flux_of_h(face weights, const kept *cells) {
    return face_flux_2(weights, ALONG_Z(cells, qz), ALONG_Z(cells, h));
}
FW_INLINE fw_real flux_of_qx(face weights, const kept *cells) {
    return face_flux_2(weights, ALONG_Z(cells, fxz), ALONG_Z(cells, qx));
}
FW_INLINE fw_real flux_of_qz(face weights, const kept *cells) {
    return face_flux_2(weights, ALONG_Z(cells, fzz), ALONG_Z(cells, qz));
}

FW_INLINE void add_inflow(const column_walk *walk, double *to, fw_real value, fw_real *low,
                          fw_real high) {
    fw_store(to, fw_add_times(walk->of_flux, *low - high, value));
    *low = high;
}

/* Equation by equation, as along x. */
FW_INLINE void finish_rows(column_walk *walk, int rows, terms with) {
    const kept *cells = walk->cells;
    face weights[ROWS_AT_ONCE];
    fw_real high[ROWS_AT_ONCE], value[ROWS_AT_ONCE], pulled[ROWS_AT_ONCE];
    fw_real high_h[ROWS_AT_ONCE];
    for (int j = 0; j < rows; j++) {
        weights[j] = weights_z(cells + j);
        high[j] = flux_of_qz(weights[j], cells + j);
    }
    for (int j = 0; j < rows; j++) {
        high_h[j] = flux_of_h(weights[j], cells + j);
        value[j] = fw_load(walk->to + 2 * walk->size + j * walk->stride);
        if (!with.capillary)
            continue;
        const stencil h = ALONG_Z(cells + j, h);
        pulled[j] = fw_less_times(fw_all(walk->sponge[j]), h.at[2], h.at[2]);
        value[j] = fw_fma(pulled[j],
                          fw_fma(walk->of_zzz, third_derivative_8(cells[j - 3].h, h),
                                 walk->of_xxz * first_derivative_12(ALONG_Z(cells + j, h_xx))),
                          value[j]);
    }
    for (int j = 0; j < rows; j++) {
        double *to = walk->to + j * walk->stride;
        add_inflow(walk, to + 2 * walk->size, value[j], &walk->low.qz, high[j]);
        add_inflow(walk, to, fw_load(to), &walk->low.h, high_h[j]);
    }
    for (int j = 0; j < rows; j++) {
        high[j] = flux_of_qx(weights[j], cells + j);
        value[j] = fw_load(walk->to + walk->size + j * walk->stride);
        if (with.capillary)
            value[j] = fw_fma(pulled[j] * walk->of_xzz,
                              second_derivative_12(ALONG_Z(cells + j, h_x)), value[j]);
    }
    for (int j = 0; j < rows; j++)
        add_inflow(walk, walk->to + walk->size + j * walk->stride, value[j], &walk->low.qx,
                   high[j]);
    walk->cells += rows;
    walk->sponge += rows;
    walk->to += rows * walk->stride;
}

/* Walks down the vector of columns from i. */
FW_INLINE void finish_column(const block *b, int i, terms with) {
    const fw_sweep *sweep = b->sweep;
    const kept *cells = &b->work->cells[i / FW_LANES][FW_GHOSTS];
    const fw_real tension = 1 - fw_load(sponge_x(b) + i);
    const face top = weights_z(cells - 1);
    column_walk walk = {
        .cells = cells,
        .sponge = sweep->boundary->sponge_z + b->top + FW_GHOSTS,
        .to = tile_row(sweep->to, 0, b->top, b->t) + i,
        .size = sweep->patch->size,
        .stride = sweep->patch->stride,
        .of_flux = b->z.flux,
        .of_zzz = tension * b->z.zzz,
        .of_xzz = tension * b->z.xzz,
        .of_xxz = tension * b->z.xxz,
        .low = {flux_of_h(top, cells - 1), flux_of_qx(top, cells - 1), flux_of_qz(top, cells - 1)}};
    int left = b->rows;
    for (; left >= ROWS_AT_ONCE; left -= ROWS_AT_ONCE)
        finish_rows(&walk, ROWS_AT_ONCE, with);
    for (; left > 0; left--)
        finish_rows(&walk, 1, with);
}

#endif
