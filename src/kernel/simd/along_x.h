/* The second part of a high-order stage: the fluxes along a row. */
#ifndef FW_KERNEL_SIMD_ALONG_X_H
#define FW_KERNEL_SIMD_ALONG_X_H

#include "kernel/simd/cell_fluxes.h"

FW_INLINE int fields_of(active_terms terms) {
    return terms.spanwise ? FW_FIELDS : FW_QZ;
}

/* Through the high faces of the cells from i. */
FW_INLINE void store_x_faces(row_buffers *row, const double *from, ptrdiff_t size, ptrdiff_t i,
                             active_terms terms) {
    const face at = face_between(row_load(row->speed_x, i), row_load(row->speed_x, i + 1),
                                 row_load(row->smooth_x, i), row_load(row->smooth_x, i + 1));
    const stencil qx = held(along_x(from + size + i));
    const fw_real carried_h = carried(at, of_carried(), qx),
                  damped_qx = damped(at, of_damped(), qx);
    row_store(row->high[FW_H], i,
              scaled_face_flux(at, carried_h, damped(at, of_damped(), along_x(from + i))));
    row_store(
        row->high[FW_QX], i,
        scaled_face_flux(at, carried(at, of_carried(), along_x(row->fxx + MARGIN + i)), damped_qx));
    if (terms.spanwise)
        row_store(row->high[FW_QZ], i,
                  scaled_face_flux(at, carried(at, of_carried(), along_x(row->fxz + MARGIN + i)),
                                   damped(at, of_damped(), along_x(from + 2 * size + i))));
}

/* The inlet's face, the high one of cell i, carries exactly the flux of its ghost cell. */
FW_INLINE void store_inlet_face(row_buffers *row, const double *qx, int i, int ghost,
                                active_terms terms) {
    const double *fluxes[] = {qx, row->fxx + MARGIN, row->fxz + MARGIN};
    for (int field = 0; field < fields_of(terms); field++)
        row->high[field][MARGIN + i] = FLUX_DIVISOR * fluxes[field][ghost];
}

/* This part has the least memory traffic, so the fetching for the next row and block is done in its
 * shadow. */
FW_INLINE void row_of_x_faces(const block *b, int j, fw_prefetches prefetches, active_terms terms) {
    row_buffers *row = &b->work->row;
    const int width = b->t.width;
    const ptrdiff_t size = b->size;
    const double *from = b->from + j * b->stride;
    const input_row next = input_at(b, terms.spanwise ? j + 1 : j, terms);
    store_x_faces(row, from, size, -FW_LANES, terms);
    for (ptrdiff_t line = 0; line < width; line += FW_PAD) {
        if (terms.spanwise) {
            fw_fetch_column(prefetches, line);
            prefetch_input(next, line, terms);
        }
        FW_IN_PAIRS
        for (int i = 0; i < FW_PAD; i += FW_LANES)
            store_x_faces(row, from, size, line + i, terms);
    }
    if (b->inlet_first)
        store_inlet_face(row, from + size, -1, -1, terms);
    if (b->inlet_last)
        store_inlet_face(row, from + size, width - 1, width, terms);
}

/* Writes row j of `to`, which in 2-D completes the stage. In the loop of the faces, this would make
 * its chains of arithmetic longer than the processor looks ahead. */
FW_INLINE void advance_along_x(const block *b, int j, active_terms terms) {
    const row_buffers *row = &b->work->row;
    const double *per_size = column_row(b->sweep, FW_PER_SIZE, b->t), factor = b->x.flux;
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
