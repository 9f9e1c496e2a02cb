/* The second part of a high-order stage: all that a row can do without the others. */
#ifndef FW_KERNEL_SIMD_ALONG_X_H
#define FW_KERNEL_SIMD_ALONG_X_H

#include "kernel/simd/cell_fluxes.h"

/* A row on its way through the stage. */
typedef struct {
    const row_buffers *buffers;
    const double *from, *base;
    double *to;
    ptrdiff_t size; /* to the next field */
    column_cell *cells;
    grading map;
    double weight, of_flux, of_source, of_xxx;
    fw_real before[FW_FIELDS]; /* through the high faces of the last vector */
} row_walk;

/* Which of a vector's high faces is the inlet, if any, and on which side its ghost cell lies. */
typedef struct {
    bool present;
    int lane, ghost_side;
} inlet_face;

static const inlet_face no_inlet = {false};

/* What flows in through the low faces, less what leaves through the high ones. The inlet's
 * face carries exactly the flux of its ghost cell. */
FW_INLINE fw_real inflow_x(row_walk *walk, int field, fw_real high, const double *flux,
                           inlet_face inlet) {
    if (inlet.present)
        high = fw_choose(fw_lane_numbers() == (double)inlet.lane,
                         (double)FLUX_DIVISOR * fw_load(flux + inlet.ghost_side), high);
    const fw_real low = fw_shift_in(walk->before[field], high);
    walk->before[field] = high;
    return low - high;
}

/* As an increment to `base`, so that rounding does not bias the volume. */
FW_INLINE void advance(const row_walk *walk, int field, int i, fw_real value, fw_real inflow,
                       fw_real source, active_terms terms) {
    if (terms.graded)
        inflow *= fw_load(walk->map.per_size + i);
    const ptrdiff_t at = field * walk->size + i;
    const fw_real start = fw_load_once(walk->base + at);
    const fw_real change =
        field == FW_H ? value - start : fw_add_times(walk->of_source, source, value - start);
    fw_store(walk->to + at,
             fw_add_times(walk->weight, fw_add_times(walk->of_flux, inflow, change), start));
}

/* Equation by equation, which keeps few enough values in hand for the registers. The vector before
 * the row is not `inside`, and only yields its faces. */
FW_INLINE void advance_cells(row_walk *walk, int i, bool inside, inlet_face inlet,
                             active_terms terms) {
    const row_buffers *row = walk->buffers;
    const double *from = walk->from + i, *fxx = row->fxx + MARGIN + i, *fxz = row->fxz + MARGIN + i;
    const face weights = face_between(row_load(row->speed_x, i), row_load(row->speed_x, i + 1),
                                      row_load(row->smooth_x, i), row_load(row->smooth_x, i + 1));
    if (terms.spanwise) {
        const parts fxz_sums = sums(along_x(fxz));
        const stencil qz = along_x(from + 2 * walk->size);
        const fw_real inflow =
            inflow_x(walk, FW_QZ, scaled_face_flux(weights, fxz_sums, jumps(qz)), fxz, inlet);
        if (inside)
            advance(walk, FW_QZ, i, qz.at[2], inflow, row_load(row->source_z, i), terms);
    }

    const stencil qx = along_x(from + walk->size);
    const parts qx_sums = sums(qx), qx_jumps = jumps(qx);
    const stencil h = along_x(from);
    const fw_real inflow_h = inflow_x(walk, FW_H, scaled_face_flux(weights, qx_sums, jumps(h)),
                                      from + walk->size, inlet);
    fw_real source = row_load(row->source_x, i);
    if (inside && terms.capillary) /* which the sponge takes away as it does the smoothness */
        source =
            fw_fma(walk->of_xxx * row_load(row->most_smooth, i) * h.at[2],
                   third_along_x(FW_LOAD_SHIFTED(from, -3), h, walk->map, i, terms.graded), source);
    if (inside && terms.capillary && terms.spanwise) {
        store_slopes(walk->cells, h, walk->map, i, terms);
        walk->cells += COLUMN;
    }
    if (inside)
        advance(walk, FW_H, i, h.at[2], inflow_h, fw_all(0), terms);

    const fw_real inflow_qx =
        inflow_x(walk, FW_QX, scaled_face_flux(weights, sums(along_x(fxx)), qx_jumps), fxx, inlet);
    if (inside)
        advance(walk, FW_QX, i, qx.at[2], inflow_qx, source, terms);
}

/* Writes row j of `to`, which in 2-D completes the stage. This part has the most arithmetic for its
 * memory traffic, so the fetching for the next row and block is done in its shadow. */
FW_INLINE void advance_along_x(const block *b, int j, fw_prefetches prefetches,
                               active_terms terms) {
    const fw_sweep *sweep = b->sweep;
    const fw_edge *edge = sweep->boundary->x;
    const int width = b->t.width;

    const bool inlet_first = edge[FW_LOW] == FW_EDGE_INLET && b->t.first == 0,
               inlet_last =
                   edge[FW_HIGH] == FW_EDGE_INLET && b->t.first + width == sweep->patch->nx;
    const input_row next = input_at(b, terms.spanwise ? j + 1 : j, terms);
    row_walk walk = {.buffers = &b->work->row,
                     .from = tile_row(sweep->from, 0, j, b->t),
                     .base = tile_row(sweep->base, 0, j, b->t),
                     .to = tile_row(sweep->to, 0, j, b->t),
                     .size = next.size,
                     .cells = column_cells_of(b, j),
                     .map = grading_of(sweep, b->t),
                     .weight = sweep->weight,
                     .of_flux = b->x.flux,
                     .of_source = b->x.source,
                     .of_xxx = b->x.xxx * (1 - sponge_z(b, j))};
    if (inlet_first)
        advance_cells(&walk, -FW_LANES, false, (inlet_face){true, FW_LANES - 1, FW_LOW}, terms);
    else
        advance_cells(&walk, -FW_LANES, false, no_inlet, terms);
    int i = 0;
    for (const int end = inlet_last ? width - FW_LANES : width; i < end; i += FW_LANES) {
        if (terms.spanwise && i % FW_PAD == 0) {
            fw_fetch_column(prefetches, i);
            prefetch_input(next, i, terms);
        }
        advance_cells(&walk, i, true, no_inlet, terms);
    }
    if (inlet_last)
        advance_cells(&walk, i, true, (inlet_face){true, (width - 1) % FW_LANES, FW_HIGH}, terms);
}

#endif
