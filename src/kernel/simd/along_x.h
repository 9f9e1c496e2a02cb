/* The second part of a high-order stage: the fluxes along a row. */
#ifndef FW_KERNEL_SIMD_ALONG_X_H
#define FW_KERNEL_SIMD_ALONG_X_H

#include "kernel/simd/cell_fluxes.h"

/* A row on its way through the stage. */
typedef struct {
    const row_buffers *buffers;
    const double *from;
    double *to;
    ptrdiff_t size; /* to the next field */
    const double *per_size;
    double of_flux;
    fw_real before[FW_FIELDS]; /* through the high faces of the last vector */
} row_walk;

/* Which of a vector's high faces is the inlet, if any, and on which side its ghost cell lies. */
typedef struct {
    bool present;
    int lane, ghost_side;
} inlet_face;

static const inlet_face no_inlet = {false};

FW_INLINE int fields_of(active_terms terms) {
    return terms.spanwise ? FW_FIELDS : FW_QZ;
}

/* The inlet's face carries exactly the flux of its ghost cell. */
FW_INLINE void high_x_faces(const row_walk *walk, ptrdiff_t i, inlet_face inlet, active_terms terms,
                            fw_real high[FW_FIELDS]) {
    const row_buffers *row = walk->buffers;
    const double *h = walk->from + i, *qz = h + 2 * walk->size,
                 *fluxes[] = {h + walk->size, row->fxx + MARGIN + i, row->fxz + MARGIN + i};
    const face at = face_between(row_load(row->speed_x, i), row_load(row->speed_x, i + 1),
                                 row_load(row->smooth_x, i), row_load(row->smooth_x, i + 1));
    const stencil qx = held(along_x(h + walk->size));
    const fw_real carried_h = carried(at, qx), damped_qx = damped(at, qx);
    high[FW_H] = scaled_face_flux(at, carried_h, damped(at, along_x(h)));
    high[FW_QX] = scaled_face_flux(at, carried(at, along_x(fluxes[FW_QX])), damped_qx);
    if (terms.spanwise)
        high[FW_QZ] =
            scaled_face_flux(at, carried(at, along_x(fluxes[FW_QZ])), damped(at, along_x(qz)));
    for (int k = 0; k < fields_of(terms) && inlet.present; k++)
        high[k] = fw_choose(fw_lane_numbers() == (double)inlet.lane,
                            (double)FLUX_DIVISOR * fw_load(fluxes[k] + inlet.ghost_side), high[k]);
}

FW_INLINE void advance_cells(row_walk *walk, ptrdiff_t i, inlet_face inlet, active_terms terms) {
    const fw_real of_flux =
        terms.graded ? walk->of_flux * fw_load(walk->per_size + i) : fw_all(walk->of_flux);
    fw_real high[FW_FIELDS] = {0};
    high_x_faces(walk, i, inlet, terms, high);
    const int fields = fields_of(terms);
    FW_UNROLLED
    for (int k = 0; k < fields; k++) {
        const fw_real inflow = fw_shift_in(walk->before[k], high[k]) - high[k];
        fw_store(walk->to + k * walk->size + i,
                 fw_fma(of_flux, inflow, row_load(walk->buffers->driven[k], i)));
        walk->before[k] = high[k];
    }
}

/* Writes row j of `to`, which in 2-D completes the stage. This part has the least memory traffic,
 * so the fetching for the next row and block is done in its shadow. */
FW_INLINE void advance_along_x(const block *b, int j, fw_prefetches prefetches,
                               active_terms terms) {
    const int width = b->t.width;
    const input_row next = input_at(b, terms.spanwise ? j + 1 : j, terms);
    row_walk walk = {.buffers = &b->work->row,
                     .from = b->from + j * b->stride,
                     .to = b->to + j * b->stride,
                     .size = b->size,
                     .per_size = column_row(b->sweep, FW_PER_SIZE, b->t),
                     .of_flux = b->x.flux};
    high_x_faces(&walk, -FW_LANES, (inlet_face){b->inlet_first, FW_LANES - 1, FW_LOW}, terms,
                 walk.before);
    ptrdiff_t i = 0;
    for (const int end = b->inlet_last ? width - FW_LANES : width; i < end; i += FW_LANES) {
        if (terms.spanwise && i % FW_PAD == 0) {
            fw_fetch_column(prefetches, i);
            prefetch_input(next, i, terms);
        }
        advance_cells(&walk, i, no_inlet, terms);
    }
    if (b->inlet_last)
        advance_cells(&walk, i, (inlet_face){true, (width - 1) % FW_LANES, FW_HIGH}, terms);
}

#endif
