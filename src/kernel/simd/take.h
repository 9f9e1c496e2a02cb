/* The first part of a high-order stage: the fluxes, wave speeds and sources of a row's cells. */
#ifndef FW_KERNEL_SIMD_TAKE_H
#define FW_KERNEL_SIMD_TAKE_H

#include "kernel/simd/block.h"

/* A row of the stage's input. */
typedef struct {
    const double *h;
    ptrdiff_t size, stride; /* to the next field, and to the next row */
    gas_row gas;
    double alpha;
    fw_real most_smooth_z;
} input_row;

FW_INLINE input_row input_at(const block *b, int j, terms with) {
    const fw_sweep *sweep = b->sweep;
    return (input_row){.h = tile_row(sweep->from, FW_H, j, b->t),
                       .size = sweep->from->size,
                       .stride = sweep->from->stride,
                       .gas = gas_in_row(sweep, j, b->t, with),
                       .alpha = sweep->c->film.alpha,
                       .most_smooth_z = most_smooth(fw_all(sponge_z(b, j)))};
}

FW_INLINE cell input_cell(input_row in, int i, terms with) {
    const double *h = in.h + i;
    return cell_of(fw_load_once(h), fw_load_once(h + in.size),
                   with.spanwise ? fw_load_once(h + 2 * in.size) : fw_all(0), in.alpha, in.gas, i,
                   with);
}

FW_INLINE void take_for_x(row_lines *row, input_row in, int i, cell here, terms with) {
    put(row->smooth_x, i,
        cell_smooth(FW_LOAD_SHIFTED(in.h + i, -1), here.u.inverse_h, FW_LOAD_SHIFTED(in.h + i, 1),
                    get(row->most_smooth, i)));
    put(row->fxx, i, fw_flux_along(here.u));
    put(row->speed_x, i, fw_wave_speed(here.u));
    if (with.spanwise)
        put(row->fxz, i, fw_flux_across(here.u, here.w));
}

FW_INLINE void take_sources(row_lines *row, gas_row gas, int i, cell here, terms with) {
    put(row->source_x, i, fw_source_x(here.u, load_if(with.gas, gas.gradient_x, i)));
    if (with.spanwise)
        put(row->source_z, i, fw_source_z(here.w, load_if(with.gas, gas.gradient_z, i)));
}

FW_INLINE void take_for_z(kept *cells, input_row in, int i, cell here, bool beside_a_face) {
    cells->of[FW_H] = here.u.h;
    cells->of[FW_QX] = here.u.flow;
    cells->of[FW_QZ] = here.w.flow;
    cells->of[FXZ] = fw_flux_across(here.u, here.w);
    cells->of[FZZ] = fw_flux_along(here.w);
    if (!beside_a_face)
        return;
    cells->of[SPEED_Z] = fw_wave_speed(here.w);
    cells->of[SMOOTH_Z] = cell_smooth(fw_load(in.h - in.stride + i), here.u.inverse_h,
                                      fw_load(in.h + in.stride + i), in.most_smooth_z);
}

FW_INLINE void take_sponge(const block *b) {
    for (int i = -HALO; i < b->t.width + FW_GHOSTS; i += FW_LANES)
        put(b->work->row.most_smooth, i, most_smooth(fw_load(sponge_x(b) + i)));
}

FW_INLINE void take_row(const block *b, int j, terms with) {
    row_lines *row = &b->work->row;
    const input_row in = input_at(b, j, with);
    const int width = b->t.width;
    int i = -HALO;
    for (; i < 0; i += FW_LANES)
        take_for_x(row, in, i, input_cell(in, i, with), with);
    for (kept *cells = kept_row(b, j); i < width; i += FW_LANES) {
        const cell here = input_cell(in, i, with);
        take_for_x(row, in, i, here, with);
        take_sources(row, in.gas, i, here, with);
        if (with.spanwise) {
            take_for_z(cells, in, i, here, true);
            cells += COLUMN;
        }
    }
    for (; i < width + FW_GHOSTS; i += FW_LANES)
        take_for_x(row, in, i, input_cell(in, i, with), with);
}

/* A row before or after the block, which only serves z. */
FW_INLINE void take_halo_row(const block *b, int j, terms with) {
    const input_row in = input_at(b, j, with);
    const bool beside_a_face = j == b->top - 1 || j == b->top + b->rows;
    kept *cells = kept_row(b, j);
    for (int i = 0, width = b->t.width; i < width; i += FW_LANES, cells += COLUMN) {
        const stencil h = along_x(in.h + i);
        take_for_z(cells, in, i, input_cell(in, i, with), beside_a_face);
        if (with.capillary)
            keep_derivatives(cells, h);
    }
}

/* Asks for what taking the row will be the first to read. */
FW_INLINE void prefetch_input(input_row in, int i, terms with) {
    __builtin_prefetch(in.h + in.stride + i);
    __builtin_prefetch(in.h + in.size + i);
    __builtin_prefetch(in.h + 2 * in.size + i);
    if (with.gas) {
        __builtin_prefetch(in.gas.shear_x + i);
        __builtin_prefetch(in.gas.shear_z + i);
        __builtin_prefetch(in.gas.gradient_x + i);
        __builtin_prefetch(in.gas.gradient_z + i);
    }
}

#endif
