/* The first part of a high-order stage: the fluxes, wave speeds and forces of a row's cells. */
#ifndef FW_KERNEL_SIMD_CELL_FLUXES_H
#define FW_KERNEL_SIMD_CELL_FLUXES_H

#include "kernel/simd/block.h"

/* A row of the stage's input. */
typedef struct {
    const double *h, *base;
    ptrdiff_t size, stride; /* to the next field, and to the next row */
    gas_row gas;
    grading map;
    double alpha, weight, of_force, of_xxx;
    fw_real most_smooth_z;
} input_row;

FW_INLINE input_row input_at(const block *b, int j, active_terms terms) {
    return (input_row){.h = b->from + j * b->stride,
                       .base = b->base + j * b->stride,
                       .size = b->size,
                       .stride = b->stride,
                       .gas = gas_in_row(b->sweep, j, b->t, terms),
                       .map = grading_of(b->sweep, b->t),
                       .alpha = b->alpha,
                       .weight = b->x.weight,
                       .of_force = b->x.force,
                       .of_xxx = b->x.xxx * (1 - b->sponge_z[j]),
                       .most_smooth_z = most_smooth(fw_all(b->sponge_z[j]))};
}

FW_INLINE cell input_cell(input_row in, ptrdiff_t i, active_terms terms) {
    const double *h = in.h + i;
    return cell_of(fw_load_once(h), fw_load_once(h + in.size),
                   terms.spanwise ? fw_load_once(h + 2 * in.size) : fw_all(0), in.alpha, in.gas, i,
                   terms);
}

FW_INLINE void store_for_x(row_buffers *row, ptrdiff_t i, cell here, stencil h, fw_real most,
                           active_terms terms) {
    row_store(row->smooth_x, i, cell_smooth(h.at[1], here.u.inverse_h, h.at[3], most));
    row_store(row->fxx, i, MODEL(flux_along)(here.u));
    row_store(row->speed_x, i, MODEL(wave_speed)(here.u));
    if (terms.spanwise)
        row_store(row->fxz, i, MODEL(flux_across)(here.u, here.w));
}

FW_INLINE void store_for_z(column_cell *cells, input_row in, ptrdiff_t i, cell here,
                           bool beside_a_face) {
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

FW_INLINE void store_slopes(column_cell *cells, input_row in, ptrdiff_t i, stencil h,
                            active_terms terms) {
    const first_two found = differences_along_x(h, in.map, i, terms.graded);
    cells->of[H_X] = found.first;
    cells->of[H_XX] = found.second;
}

/* What the stage would make of a field if nothing changed it: an increment to `base`, so that
 * rounding does not bias the volume. */
FW_INLINE fw_real unchanged(input_row in, int field, ptrdiff_t i, fw_real value) {
    const fw_real start = fw_load_once(in.base + field * in.size + i);
    return fw_add_times(in.weight, value - start, start);
}

/* The sponge takes surface tension away as it does the smoothness. */
FW_INLINE fw_real capillary_gradient(input_row in, ptrdiff_t i, stencil h, fw_real most,
                                     active_terms terms) {
    return fw_held(in.of_xxx * most *
                   third_along_x(fw_load(in.h + i - 3), h, in.map, i, terms.graded));
}

FW_INLINE void store_driven(row_buffers *row, input_row in, ptrdiff_t i, cell here, fw_real h_xxx,
                            active_terms terms) {
    fw_real force = fw_net_force(here.u, load_if(terms.gas, in.gas.gradient_x, i));
    if (terms.capillary)
        force = fw_fma(here.u.h, h_xxx, force);
    row_store(row->driven[FW_H], i, unchanged(in, FW_H, i, here.u.h));
    row_store(row->driven[FW_QX], i,
              fw_add_times(in.of_force, force, unchanged(in, FW_QX, i, here.u.flow)));
    if (!terms.spanwise)
        return;
    force = fw_net_force(here.w, load_if(terms.gas, in.gas.gradient_z, i));
    row_store(row->driven[FW_QZ], i,
              fw_add_times(in.of_force, force, unchanged(in, FW_QZ, i, here.w.flow)));
}

FW_INLINE void store_sponge(const block *b) {
    for (int i = -HALO; i < b->t.width + FW_GHOSTS; i += FW_LANES)
        row_store(b->work->row.most_smooth, i, most_smooth(fw_load(sponge_x(b) + i)));
}

/* A vector before or after the row, which only serves x. */
FW_INLINE void halo_cell_fluxes(row_buffers *row, input_row in, ptrdiff_t i, active_terms terms) {
    store_for_x(row, i, input_cell(in, i, terms), loaded_along_x(in.h + i),
                row_load(row->most_smooth, i), terms);
}

FW_INLINE void row_of_cell_fluxes(const block *b, int j, active_terms terms) {
    row_buffers *row = &b->work->row;
    const input_row in = input_at(b, j, terms);
    const int width = b->t.width;
    ptrdiff_t i = 0;
    for (int k = -HALO; k < 0; k += FW_LANES)
        halo_cell_fluxes(row, in, k, terms);
    /* In this order the fewest values wait in registers. */
    for (column_cell *cells = column_cells_of(b, j); i < width; i += FW_LANES) {
        const stencil h = held(loaded_along_x(in.h + i));
        const fw_real most = fw_held(row_load(row->most_smooth, i)),
                      h_xxx =
                          terms.capillary ? capillary_gradient(in, i, h, most, terms) : fw_all(0);
        if (terms.spanwise && terms.capillary)
            store_slopes(cells, in, i, h, terms);
        const cell here = input_cell(in, i, terms);
        store_driven(row, in, i, here, h_xxx, terms);
        store_for_x(row, i, here, h, most, terms);
        if (terms.spanwise) {
            store_for_z(cells, in, i, here, true);
            cells += COLUMN;
        }
    }
    for (int k = 0; k < HALO; k += FW_LANES)
        halo_cell_fluxes(row, in, i + k, terms);
}

/* A row before or after the block, which only serves z. */
FW_INLINE void halo_row_of_cell_fluxes(const block *b, int j, active_terms terms) {
    const input_row in = input_at(b, j, terms);
    const bool beside_a_face = j == b->top - 1 || j == b->top + b->rows;
    column_cell *cells = column_cells_of(b, j);
    for (ptrdiff_t i = 0, width = b->t.width; i < width; i += FW_LANES, cells += COLUMN) {
        const cell here = input_cell(in, i, terms);
        if (terms.capillary)
            store_slopes(cells, in, i, loaded_along_x(in.h + i), terms);
        store_for_z(cells, in, i, here, beside_a_face);
    }
}

/* Asks for what taking the row will be the first to read. */
FW_INLINE void prefetch_input(input_row in, ptrdiff_t i, active_terms terms) {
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
