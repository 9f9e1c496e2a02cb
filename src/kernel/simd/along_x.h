/* The first half of a high-order stage: all that a row can do without the others. */
#ifndef FW_KERNEL_SIMD_ALONG_X_H
#define FW_KERNEL_SIMD_ALONG_X_H

#include <limits.h>
#include <string.h>

#include "kernel/simd/block.h"

/* `cells` is NULL for ghost columns. A row of the halo, which is not `inner`, only serves z. */
FW_INLINE void take_cells(row_lines *row, kept *cells, const double *const from[FW_FIELDS], int i,
                          double alpha, gas_row gas, bool inner, terms with) {
    const fw_real h = fw_load(from[FW_H] + i), qx = fw_load(from[FW_QX] + i),
                  qz = load_if(with.spanwise, from[FW_QZ], i);
    const cell here = cell_of(h, qx, qz, alpha, gas, i, with);
    const fw_real fxz = fw_flux_across(here.u, here.w);
    put(row->h, i, h);
    if (inner) {
        put(row->qx, i, qx);
        put(row->inverse_h, i, here.u.inverse_h);
        put(row->fxx, i, fw_flux_along(here.u));
        put(row->speed_x, i, fw_wave_speed(here.u));
        put(row->source_x, i,
            (with.gas ? h - h * fw_load(gas.gradient_x + i) : h) + fw_net_shear(here.u));
    }
    if (inner && with.spanwise) {
        put(row->qz, i, qz);
        put(row->fxz, i, fxz);
        put(row->source_z, i,
            with.gas ? fw_net_shear(here.w) - h * fw_load(gas.gradient_z + i)
                     : fw_net_shear(here.w));
    }
    if (cells && with.spanwise) {
        cells->h = h;
        cells->qx = qx;
        cells->qz = qz;
        cells->fxz = fxz;
        cells->fzz = fw_flux_along(here.w);
        cells->speed_z = fw_wave_speed(here.w);
        cells->inverse_h = here.u.inverse_h;
    }
}

/* Reads row j, which `source` holds as its row `source_j`, with its fluxes and wave speeds. */
FW_INLINE void take_row(const block *b, int j, const fw_fields *source, int source_j, bool inner,
                        terms with) {
    row_lines *row = &b->work->row;
    const int fields = with.spanwise ? FW_FIELDS : FW_QZ, width = b->t.width;
    const gas_row gas = gas_in_row(b->sweep, j, b->t, with);
    const double alpha = b->sweep->c->film.alpha, *from[FW_FIELDS] = {0}, *left[FW_FIELDS] = {0};
    double(*seam)[HALO] = b->work->seam[j - b->top + FW_GHOSTS];
    for (int field = 0; field < fields; field++) {
        from[field] = tile_row(source, field, source_j, b->t);
        left[field] = b->t.first > 0 ? seam[field] + HALO : from[field];
    }
    int i = -HALO;
    for (; i < 0; i += FW_LANES)
        take_cells(row, NULL, left, i, alpha, gas, inner, with);
    for (kept *cells = kept_row(b, j); i < width;
         i += FW_LANES, cells += with.spanwise ? COLUMN : 0)
        take_cells(row, cells, from, i, alpha, gas, inner, with);
    for (; i < width + FW_GHOSTS; i += FW_LANES)
        take_cells(row, NULL, from, i, alpha, gas, inner, with);
    for (int field = 0; field < fields; field++)
        memcpy(seam[field], from[field] + width - HALO, sizeof seam[field]);
}

FW_INLINE void roughen_x(const block *b) {
    row_lines *row = &b->work->row;
    const double *sponge = tile_row(&b->sweep->boundary->sponge_x, 0, 0, b->t);
    for (int i = -FW_LANES, last = b->t.width; i <= last; i += FW_LANES) {
        const fw_real curve =
            second_difference(BESIDE(row->h, i, -1), get(row->h, i), BESIDE(row->h, i, 1));
        put(row->rough_x, i,
            fw_max(fw_roughness(curve, get(row->inverse_h, i)), fw_load(sponge + i)));
    }
}

/* Around the high face of cell i. */
FW_INLINE stencil along_x(const double *row, int i) {
    return (stencil){{BESIDE(row, i, -2), BESIDE(row, i, -1), get(row, i), BESIDE(row, i, 1),
                      BESIDE(row, i, 2), BESIDE(row, i, 3)}};
}

FW_INLINE void keep_derivatives(kept *cells, stencil h) {
    cells->h_x = first_derivative_12(h.at[3] - h.at[1], h.at[4] - h.at[0]);
    cells->h_xx = second_derivative_12(second_difference(h.at[1], h.at[2], h.at[3]),
                                       second_difference(h.at[0], h.at[2], h.at[4]));
}

FW_INLINE void differentiate_halo_row(const block *b, int j) {
    const double *h = b->work->row.h;
    kept *cells = kept_row(b, j);
    for (int i = 0, width = b->t.width; i < width; i += FW_LANES, cells += COLUMN)
        keep_derivatives(cells, along_x(h, i));
}

/* The inlet's face carries exactly the flux of the state in the ghost cell beside it. */
typedef struct {
    int column; /* of the vector of high faces that holds it; INT_MIN if the tile has no inlet */
    int lane, ghost;
} inlet_face;

FW_INLINE inlet_face inlet_of(const block *b) {
    const fw_edge *edge = b->sweep->boundary->x;
    const int last = b->t.width - 1;
    if (edge[FW_LOW] == FW_EDGE_INLET && b->t.first == 0)
        return (inlet_face){-FW_LANES, FW_LANES - 1, 0};
    if (edge[FW_HIGH] == FW_EDGE_INLET && b->t.first + b->t.width == b->sweep->patch->nx)
        return (inlet_face){last - last % FW_LANES, last % FW_LANES, 1};
    return (inlet_face){.column = INT_MIN};
}

FW_INLINE fluxes high_x_faces(const row_lines *row, int i, inlet_face inlet, terms with) {
    const face weights = face_between(get(row->speed_x, i), BESIDE(row->speed_x, i, 1),
                                      get(row->rough_x, i), BESIDE(row->rough_x, i, 1));
    const stencil qx = along_x(row->qx, i);
    fluxes flux = {
        face_flux(weights, qx, along_x(row->h, i)), face_flux(weights, along_x(row->fxx, i), qx),
        with.spanwise ? face_flux(weights, along_x(row->fxz, i), along_x(row->qz, i)) : fw_all(0)};
    if (__builtin_expect(i == inlet.column, 0)) {
        const fw_mask lane = fw_lane_numbers() == (double)inlet.lane;
        flux.h = fw_choose(lane, get(row->qx, i + inlet.ghost), flux.h);
        flux.qx = fw_choose(lane, get(row->fxx, i + inlet.ghost), flux.qx);
        flux.qz = fw_choose(lane, get(row->fxz, i + inlet.ghost), flux.qz);
    }
    return flux;
}

/* As an increment to `base`, so that rounding does not bias the volume. */
FW_INLINE fw_real advanced(const double *base, double weight, fw_real value, fw_real change) {
    return fw_load(base) + (weight * (value - fw_load(base)) + change);
}

/* In 2-D this completes the stage. */
FW_INLINE void advance_along_x(const block *b, int j, terms with) {
    const fw_sweep *sweep = b->sweep;
    const row_lines *row = &b->work->row;
    const double *sponge = tile_row(&sweep->boundary->sponge_x, 0, 0, b->t),
                 *base = tile_row(sweep->base, 0, j, b->t);
    double *to = tile_row(sweep->to, 0, j, b->t);
    const double xxx = b->xxx * (1 - sweep->boundary->sponge_z[j + sweep->patch->ghost_rows]),
                 per_dx = b->per_dx, per_delta = b->per_delta, weight = sweep->weight;
    const ptrdiff_t size = sweep->patch->size;
    const inlet_face inlet = inlet_of(b);
    kept *cells = kept_row(b, j);
    fluxes before = high_x_faces(row, -FW_LANES, inlet, with);
    for (int i = 0, width = b->t.width; i < width; i += FW_LANES) {
        const fluxes high = high_x_faces(row, i, inlet, with);
        const stencil h = along_x(row->h, i);
        fw_real force = per_delta * get(row->source_x, i);
        if (with.capillary)
            force += xxx * (1 - fw_load(sponge + i)) * h.at[2] *
                     third_derivative_8(h.at[3] - h.at[1], h.at[4] - h.at[0],
                                        h.at[5] - BESIDE(row->h, i, -3));
        const fw_real new_h =
            advanced(base + i, weight, h.at[2], per_dx * (fw_shift_in(before.h, high.h) - high.h));
        const fw_real new_qx =
            advanced(base + size + i, weight, get(row->qx, i),
                     per_dx * (fw_shift_in(before.qx, high.qx) - high.qx) + force);
        if (with.spanwise) {
            cells->partial[FW_H] = new_h;
            cells->partial[FW_QX] = new_qx;
            cells->partial[FW_QZ] = advanced(base + 2 * size + i, weight, get(row->qz, i),
                                             per_dx * (fw_shift_in(before.qz, high.qz) - high.qz) +
                                                 per_delta * get(row->source_z, i));
            if (with.capillary)
                keep_derivatives(cells, h);
            cells += COLUMN;
        } else {
            fw_store(to + i, new_h);
            fw_store(to + size + i, new_qx);
        }
        before = high;
    }
}

#endif
