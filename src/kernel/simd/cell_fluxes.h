/* The first part of a high-order stage: the fluxes, wave speeds and sources of a row's cells. */
#ifndef FW_KERNEL_SIMD_CELL_FLUXES_H
#define FW_KERNEL_SIMD_CELL_FLUXES_H

#include "kernel/simd/block.h"

/* A row of the stage's input. */
typedef struct {
    const double *h;
    ptrdiff_t size, stride; /* to the next field, and to the next row */
    gas_row gas;
    double alpha;
    fw_real most_smooth_z;
} input_row;

FW_INLINE input_row input_at(const block *b, int j, active_terms terms) {
    const fw_sweep *sweep = b->sweep;
    return (input_row){.h = tile_row(sweep->from, FW_H, j, b->t),
                       .size = sweep->from->size,
                       .stride = sweep->from->stride,
                       .gas = gas_in_row(sweep, j, b->t, terms),
                       .alpha = sweep->setup->film.alpha,
                       .most_smooth_z = most_smooth(fw_all(sponge_z(b, j)))};
}

FW_INLINE cell input_cell(input_row in, int i, active_terms terms) {
    const double *h = in.h + i;
    return cell_of(fw_load_once(h), fw_load_once(h + in.size),
                   terms.spanwise ? fw_load_once(h + 2 * in.size) : fw_all(0), in.alpha, in.gas, i,
                   terms);
}

FW_INLINE void store_for_x(row_buffers *row, input_row in, int i, cell here, active_terms terms) {
    row_store(row->smooth_x, i,
              cell_smooth(FW_LOAD_SHIFTED(in.h + i, -1), here.u.inverse_h,
                          FW_LOAD_SHIFTED(in.h + i, 1), row_load(row->most_smooth, i)));
    row_store(row->fxx, i, MODEL(flux_along)(here.u));
    row_store(row->speed_x, i, MODEL(wave_speed)(here.u));
    if (terms.spanwise)
        row_store(row->fxz, i, MODEL(flux_across)(here.u, here.w));
}

FW_INLINE void store_sources(row_buffers *row, gas_row gas, int i, cell here, active_terms terms) {
    row_store(row->source_x, i, fw_net_force(here.u, load_if(terms.gas, gas.gradient_x, i)));
    if (terms.spanwise)
        row_store(row->source_z, i, fw_net_force(here.w, load_if(terms.gas, gas.gradient_z, i)));
}

FW_INLINE void store_for_z(column_cell *cells, input_row in, int i, cell here, bool beside_a_face) {
    cells->of[FW_H] = here.u.h;
    cells->of[FW_QX] = here.u.flow;
    cells->of[FW_QZ] = here.w.flow;
    cells->of[FXZ] = MODEL(flux_across)(here.u, here.w);
    cells->of[FZZ] = MODEL(flux_along)(here.w);
    if (!beside_a_face)
        return;
    cells->of[SPEED_Z] = MODEL(wave_speed)(here.w);
    cells->of[SMOOTH_Z] = cell_smooth(fw_load(in.h - in.stride + i), here.u.inverse_h,
                                      fw_load(in.h + in.stride + i), in.most_smooth_z);
}

FW_INLINE void store_sponge(const block *b) {
    for (int i = -HALO; i < b->t.width + FW_GHOSTS; i += FW_LANES)
        row_store(b->work->row.most_smooth, i, most_smooth(fw_load(sponge_x(b) + i)));
}

FW_INLINE void row_of_cell_fluxes(const block *b, int j, active_terms terms) {
    row_buffers *row = &b->work->row;
    const input_row in = input_at(b, j, terms);
    const int width = b->t.width;
    int i = -HALO;
    for (; i < 0; i += FW_LANES)
        store_for_x(row, in, i, input_cell(in, i, terms), terms);
    for (column_cell *cells = column_cells_of(b, j); i < width; i += FW_LANES) {
        const cell here = input_cell(in, i, terms);
        store_for_x(row, in, i, here, terms);
        store_sources(row, in.gas, i, here, terms);
        if (terms.spanwise) {
            store_for_z(cells, in, i, here, true);
            cells += COLUMN;
        }
    }
    for (; i < width + FW_GHOSTS; i += FW_LANES)
        store_for_x(row, in, i, input_cell(in, i, terms), terms);
}

/* A row before or after the block, which only serves z. */
FW_INLINE void halo_row_of_cell_fluxes(const block *b, int j, active_terms terms) {
    const input_row in = input_at(b, j, terms);
    const bool beside_a_face = j == b->top - 1 || j == b->top + b->rows;
    column_cell *cells = column_cells_of(b, j);
    for (int i = 0, width = b->t.width; i < width; i += FW_LANES, cells += COLUMN) {
        const stencil h = along_x(in.h + i);
        store_for_z(cells, in, i, input_cell(in, i, terms), beside_a_face);
        if (terms.capillary)
            store_slopes(cells, h, grading_of(b->sweep, b->t), i, terms);
    }
}

/* Asks for what taking the row will be the first to read. */
FW_INLINE void prefetch_input(input_row in, int i, active_terms terms) {
    __builtin_prefetch(in.h + in.stride + i);
    __builtin_prefetch(in.h + in.size + i);
    __builtin_prefetch(in.h + 2 * in.size + i);
    if (terms.gas) {
        __builtin_prefetch(in.gas.shear_x + i);
        __builtin_prefetch(in.gas.shear_z + i);
        __builtin_prefetch(in.gas.gradient_x + i);
        __builtin_prefetch(in.gas.gradient_z + i);
    }
}

#endif
