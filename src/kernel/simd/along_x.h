/* The first half of a high-order stage: all that a row can do without the others. */
#ifndef FW_KERNEL_SIMD_ALONG_X_H
#define FW_KERNEL_SIMD_ALONG_X_H

#include "kernel/simd/block.h"

/* Around the high face of the cell at `cells`, which lies on a vector's boundary. */
FW_INLINE stencil along_x(const double *cells) {
    return (stencil){{FW_LOAD_SHIFTED(cells, -2), FW_LOAD_SHIFTED(cells, -1),
                      fw_held(fw_load(cells)), FW_LOAD_SHIFTED(cells, 1), FW_LOAD_SHIFTED(cells, 2),
                      FW_LOAD_SHIFTED(cells, 3)}};
}

/* A row of the stage's input. */
typedef struct {
    const double *h, *sponge;
    ptrdiff_t size; /* from h to qx, and on to qz */
    gas_row gas;
    double alpha, sponge_z;
    ptrdiff_t stride;
} input_row;

FW_INLINE input_row input_at(const block *b, int j, terms with) {
    const fw_sweep *sweep = b->sweep;
    return (input_row){tile_row(sweep->from, FW_H, j, b->t),
                       tile_row(&sweep->boundary->sponge_x, 0, 0, b->t),
                       sweep->from->size,
                       gas_in_row(sweep, j, b->t, with),
                       sweep->c->film.alpha,
                       sweep->boundary->sponge_z[j + sweep->patch->ghost_rows],
                       sweep->from->stride};
}

FW_INLINE cell input_cell(input_row in, int i, terms with) {
    return cell_of(fw_held(fw_load(in.h + i)), fw_held(fw_load(in.h + in.size + i)),
                   with.spanwise ? fw_held(fw_load(in.h + 2 * in.size + i)) : fw_all(0), in.alpha,
                   in.gas, i, with);
}

FW_INLINE void take_for_x(row_lines *row, input_row in, int i, cell here, terms with) {
    const fw_real curve =
        second_difference(FW_LOAD_SHIFTED(in.h + i, -1), here.u.h, FW_LOAD_SHIFTED(in.h + i, 1));
    put(row->rough_x, i, fw_max(fw_roughness(curve, here.u.inverse_h), fw_load(in.sponge + i)));
    put(row->fxx, i, fw_flux_along(here.u));
    put(row->speed_x, i, fw_wave_speed(here.u));
    if (with.spanwise)
        put(row->fxz, i, fw_flux_across(here.u, here.w));
}

FW_INLINE void take_sources(row_lines *row, gas_row gas, int i, cell here, terms with) {
    const fw_real h = here.u.h, along = h + fw_net_shear(here.u), across = fw_net_shear(here.w);
    put(row->source_x, i, with.gas ? fw_fma(-h, fw_load(gas.gradient_x + i), along) : along);
    if (with.spanwise)
        put(row->source_z, i, with.gas ? fw_fma(-h, fw_load(gas.gradient_z + i), across) : across);
}

FW_INLINE void take_for_z(kept *cells, input_row in, int i, cell here, bool faced) {
    cells->h = here.u.h;
    cells->qx = here.u.flow;
    cells->qz = here.w.flow;
    cells->fxz = fw_flux_across(here.u, here.w);
    cells->fzz = fw_flux_along(here.w);
    if (!faced)
        return;
    const fw_real curve =
        second_difference(fw_load(in.h - in.stride + i), here.u.h, fw_load(in.h + in.stride + i));
    cells->speed_z = fw_wave_speed(here.w);
    cells->rough_z = fw_max(fw_roughness(curve, here.u.inverse_h), fw_all(in.sponge_z));
}

FW_INLINE void keep_derivatives(kept *cells, stencil h) {
    cells->h_x = first_derivative_12(h);
    cells->h_xx = second_derivative_12(h);
}

/* Works out the fluxes, wave speeds and sources of row j. */
FW_INLINE void take_row(const block *b, int j, terms with) {
    row_lines *row = &b->work->row;
    const input_row in = input_at(b, j, with);
    const int width = b->t.width;
    int i = -HALO;
    for (; i < 0; i += FW_LANES)
        take_for_x(row, in, i, input_cell(in, i, with), with);
    for (kept *cells = kept_row(b, j); i < width;
         i += FW_LANES, cells += with.spanwise ? COLUMN : 0) {
        const cell here = input_cell(in, i, with);
        take_for_x(row, in, i, here, with);
        take_sources(row, in.gas, i, here, with);
        if (with.spanwise)
            take_for_z(cells, in, i, here, true);
    }
    for (; i < width + FW_GHOSTS; i += FW_LANES)
        take_for_x(row, in, i, input_cell(in, i, with), with);
}

/* The same for a row before or after the block, which only serves z. */
FW_INLINE void take_halo_row(const block *b, int j, terms with) {
    const input_row in = input_at(b, j, with);
    const bool faced = j == b->top - 1 || j == b->top + b->rows;
    kept *cells = kept_row(b, j);
    for (int i = 0, width = b->t.width; i < width; i += FW_LANES, cells += COLUMN) {
        const stencil h = along_x(in.h + i);
        take_for_z(cells, in, i, input_cell(in, i, with), faced);
        if (with.capillary)
            keep_derivatives(cells, h);
    }
}

/* A row on its way through the stage. */
typedef struct {
    const row_lines *lines;
    input_row in;
    const double *base;
    double *to;
    kept *cells;
    double per_dx, per_delta, weight, xxx;
    fluxes before; /* through the high faces of the last vector */
    int inlet_lane, inlet_ghost;
} row_walk;

FW_INLINE face weights_x(const row_lines *row, int i) {
    const stencil speed = along_x(row->speed_x + MARGIN + i),
                  rough = along_x(row->rough_x + MARGIN + i);
    return face_between(speed.at[2], speed.at[3], rough.at[2], rough.at[3]);
}

/* The inlet's face carries exactly the flux of the state in the ghost cell beside it. */
FW_INLINE fw_real flux_x(const row_walk *walk, face weights, stencil f, stencil u, bool inlet) {
    const fw_real flux = face_flux_2(weights, f, u);
    return inlet ? fw_choose(fw_lane_numbers() == (double)walk->inlet_lane,
                             2 * (walk->inlet_ghost ? f.at[3] : f.at[2]), flux)
                 : flux;
}

/* What flows in through the low faces, less what leaves through the high ones. */
FW_INLINE fw_real inflow(fw_real *before, fw_real high) {
    const fw_real low = fw_shift_in(*before, high);
    *before = high;
    return low - high;
}

/* As an increment to `base`, so that rounding does not bias the volume. */
FW_INLINE fw_real advanced(const row_walk *walk, int field, int i, fw_real value, fw_real change) {
    const fw_real start = fw_held(fw_load(walk->base + field * walk->in.size + i));
    return start + fw_add_times(walk->weight, value - start, change);
}

/* Equation by equation, which keeps few enough values in hand for the registers. */
FW_INLINE void advance_cells(row_walk *walk, int i, bool inside, bool inlet, terms with) {
    const row_lines *row = walk->lines;
    const input_row in = walk->in;
    kept *cells = walk->cells;
    const face weights = weights_x(row, i);
    if (with.spanwise) {
        const stencil qz = along_x(in.h + 2 * in.size + i);
        const fw_real gain = inflow(
            &walk->before.qz, flux_x(walk, weights, along_x(row->fxz + MARGIN + i), qz, inlet));
        if (inside)
            fw_store(walk->to + 2 * in.size + i,
                     advanced(walk, FW_QZ, i, qz.at[2],
                              fw_add_times(walk->per_dx, gain,
                                           walk->per_delta * get(row->source_z, i))));
    }
    const stencil qx = along_x(in.h + in.size + i);
    const fw_real gain_qx =
        inflow(&walk->before.qx, flux_x(walk, weights, along_x(row->fxx + MARGIN + i), qx, inlet));
    fw_real new_qx =
        inside
            ? advanced(walk, FW_QX, i, qx.at[2],
                       fw_add_times(walk->per_dx, gain_qx, walk->per_delta * get(row->source_x, i)))
            : gain_qx;
    const stencil h = along_x(in.h + i);
    const fw_real gain_h = inflow(&walk->before.h, flux_x(walk, weights, qx, h, inlet));
    if (!inside)
        return;
    const fw_real new_h = advanced(walk, FW_H, i, h.at[2], walk->per_dx * gain_h);
    if (with.capillary)
        new_qx =
            fw_fma(fw_add_times(-walk->xxx, fw_load(in.sponge + i), fw_all(walk->xxx)) * h.at[2],
                   third_derivative_8(FW_LOAD_SHIFTED(in.h + i, -3), h), new_qx);
    fw_store(walk->to + i, new_h);
    fw_store(walk->to + in.size + i, new_qx);
    if (!with.spanwise)
        return;
    if (with.capillary)
        keep_derivatives(cells, h);
    walk->cells += COLUMN;
}

/* Writes row j of `to`, which in 2-D completes the stage. */
FW_INLINE void advance_along_x(const block *b, int j, terms with) {
    const fw_sweep *sweep = b->sweep;
    const fw_edge *edge = sweep->boundary->x;
    const bool inlet_first = edge[FW_LOW] == FW_EDGE_INLET && b->t.first == 0,
               inlet_last =
                   edge[FW_HIGH] == FW_EDGE_INLET && b->t.first + b->t.width == sweep->patch->nx;
    row_walk walk = {.lines = &b->work->row,
                     .in = input_at(b, j, with),
                     .base = tile_row(sweep->base, 0, j, b->t),
                     .to = tile_row(sweep->to, 0, j, b->t),
                     .cells = kept_row(b, j),
                     .per_dx = b->per_dx,
                     .per_delta = b->per_delta,
                     .weight = sweep->weight,
                     .xxx = b->xxx * (1 - sweep->boundary->sponge_z[j + sweep->patch->ghost_rows]),
                     .inlet_lane = inlet_first ? FW_LANES - 1 : (b->t.width - 1) % FW_LANES,
                     .inlet_ghost = inlet_last};
    if (inlet_first)
        advance_cells(&walk, -FW_LANES, false, true, with);
    else
        advance_cells(&walk, -FW_LANES, false, false, with);
    int i = 0;
    for (const int end = b->t.width - (inlet_last ? FW_LANES : 0); i < end; i += FW_LANES)
        advance_cells(&walk, i, true, false, with);
    if (inlet_last)
        advance_cells(&walk, i, true, true, with);
}

#endif
