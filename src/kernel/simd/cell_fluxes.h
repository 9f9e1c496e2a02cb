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
    double alpha, carry, of_force, of_xxx;
    bool sponged, from_base; /* see row_of_cell_fluxes */
} input_row;

FW_INLINE input_row input_at(const block *b, int j, active_terms terms) {
    return (input_row){.h = b->from + j * b->stride,
                       .base = b->base + j * b->stride,
                       .size = b->size,
                       .stride = b->stride,
                       .gas = gas_in_row(b->stage, j, b->t, terms),
                       .map = grading_of(b->stage, b->t),
                       .alpha = b->alpha,
                       .carry = b->x.carry,
                       .of_force = b->x.force,
                       .of_xxx = b->x.xxx,
                       .sponged = true};
}

FW_INLINE cell input_cell_with(input_row in, ptrdiff_t i, fw_real h, fw_real inverse_h,
                               active_terms terms) {
    const double *qx = in.h + in.size + i;
    return cell_of(h, inverse_h, fw_load_once(qx),
                   terms.spanwise ? fw_load_once(qx + in.size) : fw_all(0), in.alpha, in.gas, i,
                   terms);
}

FW_INLINE cell input_cell(input_row in, ptrdiff_t i, active_terms terms) {
    const fw_real h = fw_load_once(in.h + i);
    return input_cell_with(in, i, h, 1 / h, terms);
}

FW_INLINE void store_for_x(row_buffers *row, input_row in, ptrdiff_t i, cell here, stencil h,
                           fw_real most, active_terms terms) {
    const fw_real smooth = cell_smooth(around(h, 1), here.u.inverse_h, terms.gentle);
    row_store(row->smooth_x, i, in.sponged ? fw_min(smooth, most) : smooth);
    row_store(row->fxx, i, MODEL(flux_along)(here.u));
    row_store(row->speed_x, i, MODEL(wave_speed)(here.u));
    if (terms.spanwise)
        row_store(row->fxz, i, MODEL(flux_across)(here.u, here.w));
}

FW_INLINE void store_for_z(column_cell *cells, cell here) {
    cells->of[FW_H] = here.u.h;
    cells->of[FW_QX] = here.u.flow;
    cells->of[FW_QZ] = here.w.flow;
    cells->of[FXZ] = MODEL(flux_across)(here.u, here.w);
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
    if (in.from_base)
        return value;
    const fw_real start = fw_load_once(in.base + field * in.size + i);
    return fw_axpy(in.carry, value - start, start);
}

/* The sponge takes surface tension away as it does the smoothness. */
FW_INLINE fw_real capillary_gradient(input_row in, ptrdiff_t i, stencil h, fw_real most,
                                     active_terms terms) {
    return fw_in_register(
        in.of_xxx * most *
        third_along_x(h, FW_LOAD_SHIFTED(in.h + i, 4) - FW_LOAD_SHIFTED(in.h + i, -4), in.map, i,
                      terms.graded));
}

FW_INLINE void store_driven(row_buffers *row, input_row in, ptrdiff_t i, cell here, fw_real h_xxx,
                            active_terms terms) {
    fw_real force = fw_net_force(here.u, load_if(terms.gas, in.gas.gradient_x, i));
    if (terms.capillary)
        force = fw_fma(here.u.h, h_xxx, force);
    row_store(row->driven[FW_H], i, unchanged(in, FW_H, i, here.u.h));
    row_store(row->driven[FW_QX], i,
              fw_axpy(in.of_force, force, unchanged(in, FW_QX, i, here.u.flow)));
    if (!terms.spanwise)
        return;
    force = fw_net_force(here.w, load_if(terms.gas, in.gas.gradient_z, i));
    row_store(row->driven[FW_QZ], i,
              fw_axpy(in.of_force, force, unchanged(in, FW_QZ, i, here.w.flow)));
}

FW_INLINE void store_sponge(const block *b) {
    for (int i = -HALO; i < b->t.width + FW_GHOSTS; i += FW_LANES)
        row_store(b->work->row.most_smooth, i, most_smooth(fw_load(sponge_x(b) + i)));
}

FW_INLINE fw_real most_smooth_at(const row_buffers *row, input_row in, ptrdiff_t i) {
    return in.sponged ? fw_in_register(row_load(row->most_smooth, i)) : most_smooth(fw_all(0));
}

/* A vector before or after the row, which only serves x. */
FW_INLINE void halo_cell_fluxes(row_buffers *row, input_row in, ptrdiff_t i, active_terms terms) {
    store_for_x(row, in, i, input_cell(in, i, terms), along_x(in.h + i), most_smooth_at(row, in, i),
                terms);
}

FW_INLINE void cell_fluxes_of(const block *b, int j, bool sponged, bool from_base,
                              active_terms terms) {
    row_buffers *row = &b->work->row;
    input_row in = input_at(b, j, terms);
    in.sponged = sponged;
    in.from_base = from_base;
    const ptrdiff_t width = b->t.width, next = column_length(b);
    ptrdiff_t i = 0;
    for (int k = -HALO; k < 0; k += FW_LANES)
        halo_cell_fluxes(row, in, k, terms);
    fw_real inverse_h = 1 / fw_load(in.h);
    /* In this order the fewest values wait in registers. */
    for (column_cell *cells = column_cells_of(b, j); i < width; i += FW_LANES) {
        const stencil h = in_registers(along_x(in.h + i));
        const fw_real most = most_smooth_at(row, in, i),
                      h_xxx =
                          terms.capillary ? capillary_gradient(in, i, h, most, terms) : fw_all(0);
        if (terms.spanwise && terms.capillary)
            store_slopes(cells, in, i, h, terms);
        const cell here = input_cell_with(in, i, h.here, take_inverse(&inverse_h, in.h + i), terms);
        store_for_x(row, in, i, here, h, most, terms);
        if (terms.spanwise) {
            store_for_z(cells, here);
            cells += next;
        }
        store_driven(row, in, i, here, h_xxx, terms);
    }
    for (int k = 0; k < HALO; k += FW_LANES)
        halo_cell_fluxes(row, in, i + k, terms);
}

/* Most blocks of a 3-D film lie outside the sponge, and a first stage has nothing to blend. Each
 * gets a loop without that work, and with the same bits. */
FW_INLINE void row_of_cell_fluxes(const block *b, int j, active_terms terms) {
    if (!FW_SPECIALISED || !terms.spanwise || b->sponged_x)
        cell_fluxes_of(b, j, true, false, terms);
    else if (b->from == b->base)
        cell_fluxes_of(b, j, false, true, terms);
    else
        cell_fluxes_of(b, j, false, false, terms);
}

/* Asks for what taking the row will be the first to read. */
FW_INLINE void prefetch_input(input_row in, ptrdiff_t i, active_terms terms) {
    __builtin_prefetch(in.h + i);
    __builtin_prefetch(in.h + in.size + i);
    __builtin_prefetch(in.h + 2 * in.size + i);
    if (terms.gas) {
        __builtin_prefetch(in.gas.shear_x + i);
        __builtin_prefetch(in.gas.shear_z + i);
        __builtin_prefetch(in.gas.gradient_x + i);
        __builtin_prefetch(in.gas.gradient_z + i);
    }
}

/* A row before or after the block, which only serves z. */
FW_INLINE void halo_row_of_cell_fluxes(const block *b, int j, active_terms terms) {
    const input_row in = input_at(b, j, terms);
    const bool outermost = j == b->top - FW_GHOSTS || j == b->top + b->rows + FW_GHOSTS - 1;
    const ptrdiff_t width = b->t.width, next = column_length(b);
    column_cell *cells = column_cells_of(b, j);
    if (outermost) { /* only surface tension reaches so far */
        for (ptrdiff_t i = 0; i < width && terms.capillary; i += FW_LANES, cells += next)
            cells->of[FW_H] = fw_load(in.h + i);
        return;
    }
    for (ptrdiff_t i = 0; i < width; i += FW_LANES, cells += next) {
        const cell here = input_cell(in, i, terms);
        if (terms.capillary)
            store_slopes(cells, in, i, in_registers(along_x(in.h + i)), terms);
        store_for_z(cells, here);
    }
}

#endif
