/* The second part of a high-order stage: the fluxes along a row. */
#ifndef FW_KERNEL_SIMD_ALONG_X_H
#define FW_KERNEL_SIMD_ALONG_X_H

#include "kernel/simd/cell_fluxes.h"

/* Neighbouring vectors share some of their loads. */
enum { VECTORS_AT_ONCE = FW_LANES < FW_PAD ? 2 : 1 };

FW_INLINE face high_x_face(const row_buffers *row, ptrdiff_t i) {
    return face_between(row_load(row->speed_x, i), row_load(row->speed_x, i + 1),
                        row_load(row->smooth_x, i), row_load(row->smooth_x, i + 1));
}

/* Of vector k from `cells`. */
FW_INLINE fw_real carried_x(const face *at, const double *cells, int k) {
    return carried(at[k], of_carried(), along_x(cells + (ptrdiff_t)k * FW_LANES));
}
FW_INLINE fw_real damped_x(const face *at, const double *cells, int k, active_terms terms) {
    return damped(at[k], of_damped(terms.gentle), along_x(cells + (ptrdiff_t)k * FW_LANES),
                  terms.gentle);
}

/* Only once all are worked out, since the compiler shares no load across a store. */
FW_INLINE void store_vectors(double *row, ptrdiff_t i, int count, const fw_real *values) {
    FW_UNROLLED
    for (ptrdiff_t k = 0; k < count; k++)
        row_store(row, i + k * FW_LANES, values[k]);
}

/* Through the high faces of `count` vectors of cells from i. qx is both h's flux and a field. */
FW_INLINE void store_x_faces(row_buffers *row, const double *from, ptrdiff_t size, ptrdiff_t i,
                             int count, active_terms terms) {
    face at[VECTORS_AT_ONCE];
    fw_real high[VECTORS_AT_ONCE], damped_qx[VECTORS_AT_ONCE];
    FW_UNROLLED
    for (int k = 0; k < count; k++)
        at[k] = high_x_face(row, i + (ptrdiff_t)k * FW_LANES);
    FW_UNROLLED
    for (int k = 0; k < count; k++) {
        high[k] = carried_x(at, from + size + i, k);
        damped_qx[k] = damped_x(at, from + size + i, k, terms);
    }
    FW_UNROLLED
    for (int k = 0; k < count; k++)
        high[k] = scaled_face_flux(at[k], high[k], damped_x(at, from + i, k, terms));
    store_vectors(row->high[FW_H], i, count, high);
    FW_UNROLLED
    for (int k = 0; k < count; k++)
        high[k] = scaled_face_flux(at[k], carried_x(at, row->fxx + MARGIN + i, k), damped_qx[k]);
    store_vectors(row->high[FW_QX], i, count, high);
    if (!terms.spanwise)
        return;
    FW_UNROLLED
    for (int k = 0; k < count; k++)
        high[k] = carried_x(at, row->fxz + MARGIN + i, k);
    FW_UNROLLED
    for (int k = 0; k < count; k++)
        high[k] = scaled_face_flux(at[k], high[k], damped_x(at, from + 2 * size + i, k, terms));
    store_vectors(row->high[FW_QZ], i, count, high);
}

/* The inlet's face, the high one of cell i, carries the flux that the parabola through the ghost
 * cells has there. That of h is exactly the inlet's. */
FW_INLINE void store_inlet_face(row_buffers *row, const double *qx, int i, ptrdiff_t out,
                                active_terms terms) {
    const double *fluxes[] = {qx, row->fxx + MARGIN, row->fxz + MARGIN};
    for (int field = 0; field < fields_of(terms); field++) {
        const double *ghost = fluxes[field] + i + (out > 0);
        row->high[field][MARGIN + i] =
            FLUX_DIVISOR *
            (ghost[0] + (7 * (ghost[0] - ghost[out]) - 3 * (ghost[out] - ghost[2 * out])) / 8);
    }
}

/* This part has the least memory traffic, so the fetching for the next row and block is done in its
 * shadow. */
FW_INLINE void row_of_x_faces(const block *b, int j, fw_prefetches prefetches, active_terms terms) {
    row_buffers *row = &b->work->row;
    const int width = b->t.width;
    const ptrdiff_t size = b->size;
    const double *from = b->from + j * b->stride;
    const input_row next = input_at(b, terms.spanwise ? j + 1 : j, terms);
    store_x_faces(row, from, size, -FW_LANES, 1, terms);
    for (ptrdiff_t line = 0; line < width; line += FW_PAD) {
        if (terms.spanwise) {
            fw_fetch_column(prefetches, line);
            prefetch_input(next, line, terms);
        }
        for (int i = 0; i < FW_PAD; i += VECTORS_AT_ONCE * FW_LANES)
            store_x_faces(row, from, size, line + i, VECTORS_AT_ONCE, terms);
    }
    if (b->inlet_first)
        store_inlet_face(row, from + size, -1, -1, terms);
    if (b->inlet_last)
        store_inlet_face(row, from + size, width - 1, 1, terms);
}

/* Writes row j of `to`, which in 2-D completes the stage. In the loop of the faces, this would make
 * its chains of arithmetic longer than the processor looks ahead. */
FW_INLINE void advance_along_x(const block *b, int j, active_terms terms) {
    const row_buffers *row = &b->work->row;
    const double *per_size = column_row(b->stage, FW_PER_SIZE, b->t), factor = b->x.flux;
    const ptrdiff_t width = b->t.width, size = b->size;
    const int fields = fields_of(terms);
    double *to = b->to + j * b->stride;
    for (ptrdiff_t line = 0; line < width; line += FW_PAD) {
        FW_IN_PAIRS
        for (ptrdiff_t k = 0; k < FW_PAD; k += FW_LANES) {
            const ptrdiff_t i = line + k;
            const fw_real of_flux = terms.graded ? factor * fw_load(per_size + i) : fw_all(factor);
            FW_UNROLLED
            for (int field = 0; field < fields; field++) {
                const fw_real inflow =
                    row_load(row->high[field], i - 1) - row_load(row->high[field], i);
                fw_store(to + field * size + i,
                         fw_fma(of_flux, inflow, row_load(row->driven[field], i)));
            }
        }
    }
}

#endif
