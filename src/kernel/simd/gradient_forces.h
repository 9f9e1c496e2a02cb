/* The part of a high-order stage that only some films need: a row's derivatives, handed to the
 * model, whose answer is added to the row's forces. Mixed derivatives are those along z,
 * differenced along x. */
#ifndef FW_KERNEL_SIMD_GRADIENT_FORCES_H
#define FW_KERNEL_SIMD_GRADIENT_FORCES_H

#include "kernel/simd/cell_fluxes.h"

FW_INLINE fw_real rows_away(const double *at, ptrdiff_t stride, int rows) {
    return fw_load(at + rows * stride);
}

FW_INLINE stencil down_rows(const double *at, ptrdiff_t stride) {
    return STENCIL_OF(rows_away, at, stride);
}

FW_INLINE first_two derivatives_of(stencil f, derivative_factors of) {
    return (first_two){of.first * first_difference(f), of.second * second_difference(f)};
}

typedef struct {
    derivative_factors of;
    grading map;
    bool graded;
} x_factors;

FW_INLINE first_two derivatives_along_x(stencil f, x_factors x, ptrdiff_t i) {
    const first_two found = differences_along_x(f, x.map, i, x.graded);
    return (first_two){x.of.first * found.first, x.of.second * found.second};
}

FW_INLINE void differentiate_along_z(row_buffers *row, input_row in, int width,
                                     derivative_factors of) {
    for (ptrdiff_t i = -HALO; i < width + 3; i += FW_LANES) {
        FW_UNROLLED
        for (int field = 0; field < FW_FIELDS; field++) {
            const first_two found =
                derivatives_of(in_registers(down_rows(in.h + field * in.size + i, in.stride)), of);
            row_store(row->along_z[field], i, found.first);
            row_store(row->along_zz[field], i, found.second);
        }
    }
}

/* Seen along x. */
FW_INLINE fw_derivatives all_derivatives(const row_buffers *row, input_row in, int field,
                                         ptrdiff_t i, x_factors of, active_terms terms) {
    const first_two x =
        derivatives_along_x(in_registers(along_x(in.h + field * in.size + i)), of, i);
    if (!terms.spanwise)
        return (fw_derivatives){.along = x.first, .along_along = x.second};
    const stencil z = along_x(row->along_z[field] + MARGIN + i);
    return (fw_derivatives){x.first, z.here, x.second, row_load(row->along_zz[field], i),
                            derivatives_along_x(z, of, i).first};
}

/* Those of r = qx - alpha h. */
FW_INLINE fw_derivatives less_wall_flow(fw_derivatives qx, fw_derivatives h, double alpha) {
    return (fw_derivatives){
        fw_axpy(-alpha, h.along, qx.along), fw_axpy(-alpha, h.across, qx.across),
        fw_axpy(-alpha, h.along_along, qx.along_along),
        fw_axpy(-alpha, h.across_across, qx.across_across), fw_axpy(-alpha, h.mixed, qx.mixed)};
}

FW_INLINE fw_derivatives seen_along_z(fw_derivatives d) {
    return (fw_derivatives){d.across, d.along, d.across_across, d.along_along, d.mixed};
}

/* One component of the gas shear in a row: at the stage's time, and at the step's moments. */
typedef struct {
    const double *now, *at[FW_MOST_STAGE_TIMES];
    ptrdiff_t stride;
} shear_row;

FW_INLINE shear_row shear_in_row(const block *b, int j, bool along_z) {
    const fw_stage *stage = b->stage;
    const fw_fields *now = along_z ? &stage->gas->shear_z : &stage->gas->shear_x;
    shear_row row = {.now = tile_row(now, 0, j, b->t), .stride = now->stride};
    for (int k = 0; k < stage->gas_change.count; k++)
        row.at[k] = tile_row(along_z ? &stage->gas_change.at[k]->shear_z
                                     : &stage->gas_change.at[k]->shear_x,
                             0, j, b->t);
    return row;
}

/* Seen along x. */
FW_INLINE void add_shear(fw_axis_state *axis, const block *b, const shear_row *row, ptrdiff_t i,
                         x_factors x, derivative_factors z, active_terms terms) {
    const fw_gas_change *change = &b->stage->gas_change;
    axis->shear.along = derivatives_along_x(along_x(row->now + i), x, i).first;
    if (terms.spanwise)
        axis->shear.across = z.first * first_difference(down_rows(row->now + i, row->stride));
    axis->shear_with_wall = b->stage->problem->film.alpha * axis->shear.along;
    for (int k = 1; k < change->count; k++)
        axis->shear_with_wall =
            fw_axpy(change->weight[k], fw_load(row->at[k] + i) - fw_load(row->at[0] + i),
                    axis->shear_with_wall);
}

FW_INLINE void add_gradient_forces_with(const block *b, int j, bool graded, active_terms terms) {
    row_buffers *row = &b->work->row;
    const fw_film film = b->stage->problem->film;
    const input_row in = input_at(b, j, terms);
    const fw_grid *grid = &b->stage->problem->grid;
    const x_factors x = {derivative_factors_for(1 / per_dx(grid)), grading_of(b->stage, b->t),
                         graded};
    const derivative_factors z = derivative_factors_for(grid->dz);
    const bool sheared = terms.gas && MODEL(model).needs_gradients;
    const shear_row shear_x = sheared ? shear_in_row(b, j, false) : (shear_row){0},
                    shear_z = sheared && terms.spanwise ? shear_in_row(b, j, true) : (shear_row){0};
    const double outside_sides = 1 - b->sponge_z[j];
    if (terms.spanwise)
        differentiate_along_z(row, in, b->t.width, z);
    for (ptrdiff_t i = 0, width = b->t.width; i < width; i += FW_LANES) {
        const cell here = input_cell(in, i, terms);
        const fw_derivatives h = all_derivatives(row, in, FW_H, i, x, terms);
        fw_axis_state u = {here.u, h,
                           less_wall_flow(all_derivatives(row, in, FW_QX, i, x, terms), h,
                                          in.alpha)},
                      w = {here.w};
        if (sheared)
            add_shear(&u, b, &shear_x, i, x, z, terms);
        if (sheared && terms.spanwise)
            add_shear(&w, b, &shear_z, i, x, z, terms);
        if (terms.spanwise) {
            w.h = seen_along_z(u.h);
            w.rate = seen_along_z(all_derivatives(row, in, FW_QZ, i, x, terms));
            w.shear = seen_along_z(w.shear);
        }
        const fw_real share = (double)SMOOTH_DIVISOR * row_load(row->most_smooth, i);
        fw_terms faded = {film.eta * share, film.zeta * share, film.delta, terms.spanwise};
        row_store(row->driven[FW_QX], i,
                  fw_axpy(in.of_force, MODEL(gradient_force)(u, w, faded),
                          row_load(row->driven[FW_QX], i)));
        faded.zeta *= outside_sides;
        if (terms.spanwise)
            row_store(row->driven[FW_QZ], i,
                      fw_axpy(in.of_force, MODEL(gradient_force)(w, u, faded),
                              row_load(row->driven[FW_QZ], i)));
    }
}

FW_SEPARATE void add_gradient_forces(const block *b, int j) {
    if (b->terms.graded)
        FW_SPECIALISE(b->stage, false, add_gradient_forces_with, b, j, true);
    else
        FW_SPECIALISE(b->stage, false, add_gradient_forces_with, b, j, false);
}

#endif
