/* Wall friction that is too fast for the step. It holds q to Q(h), the flow rate of a flat film,
 * and it is q - Q that changes fast. Slowing that change by theta brings it within the step:
 *
 *     q_t = theta L + (1 - theta) (Q_h h_t + Q_t),     theta = min(1, limit/(dt rate))
 *
 * where L is the model's own q_t. Steady films stay exact, and so does what q - Q settles to. On a
 * fine enough step theta is 1, which keeps the scheme's order. */
#ifndef FW_KERNEL_SIMD_STIFF_FRICTION_H
#define FW_KERNEL_SIMD_STIFF_FRICTION_H

#include "kernel/simd/cell_fluxes.h"

FW_INLINE slowing *slowing_of(const block *b, int j, int i) {
    return &b->work->slowed[((j - b->top) * FW_BLOCK_WIDTH + i) / FW_LANES];
}

FW_INLINE fw_real gas_at_cell(const fw_fields *field, const block *b, int j, int i) {
    return fw_load(tile_row(field, 0, j, b->t) + i);
}

/* Q_t, with Q = (gravity - p_x) h^3/3 + a h^2/2 + wall h. */
FW_INLINE fw_real change_of_flat_rate(const block *b, int j, int i, fw_real h, bool along_x) {
    const fw_gas_change *change = &b->stage->gas_change;
    fw_real sum = fw_all(0), first = sum;
    for (int k = 0; k < change->count; k++) {
        const fw_gas_fields *gas = change->at[k];
        const fw_real driven =
            0.5 * gas_at_cell(along_x ? &gas->shear_x : &gas->shear_z, b, j, i) -
            (1.0 / 3) * h * gas_at_cell(along_x ? &gas->gradient_x : &gas->gradient_z, b, j, i);
        first = k == 0 ? driven : first;
        sum += change->weight[k] * (driven - first);
    }
    return h * h * sum;
}

FW_INLINE void prepare_slowing_with(const block *b, int j, active_terms terms) {
    const fw_stage *stage = b->stage;
    const input_row in = input_at(b, j, terms);
    const double allowed = FW_SLOWED_FRICTION / (stage->dt * fw_friction(&stage->problem->film));
    const double length = stage->weight * stage->dt;
    slowing *slowed = slowing_of(b, j, 0);
    for (int i = 0, width = b->t.width; i < width; i += FW_LANES, slowed++) {
        const cell here = input_cell(in, i, terms);
        const fw_real h = here.u.h;
        slowed->theta = fw_min(allowed * h * h, fw_all(1));
        for (int axis = 0; axis <= terms.spanwise; axis++) {
            const fw_profile u = axis == 0 ? here.u : here.w;
            const fw_real gravity = (double)u.along_x -
                                    load_if(terms.gas,
                                            u.along_x ? in.gas.gradient_x : in.gas.gradient_z, i),
                          q_h = (gravity * h + u.shear) * h + u.wall,
                          q_t = terms.gas ? change_of_flat_rate(b, j, i, h, u.along_x) : fw_all(0);
            slowed->per_h[axis] = (1 - slowed->theta) * q_h;
            slowed->rest[axis] =
                (1 - slowed->theta) * (unchanged(in, FW_QX + axis, i, u.flow) + length * q_t -
                                       q_h * unchanged(in, FW_H, i, h));
        }
    }
}

/* Before the stage overwrites row j of its input. */
FW_SEPARATE void prepare_slowing(const block *b, int j) {
    FW_SPECIALISE(b->stage, false, prepare_slowing_with, b, j);
}

/* Once the block is finished. */
FW_SEPARATE void slow_down(const block *b) {
    for (int j = b->top; j < b->top + b->rows; j++)
        for (int axis = 0; axis <= b->terms.spanwise; axis++) {
            const slowing *slowed = slowing_of(b, j, 0);
            const double *h = tile_row(b->stage->to, FW_H, j, b->t);
            double *q = tile_row(b->stage->to, FW_QX + axis, j, b->t);
            for (int i = 0, width = b->t.width; i < width; i += FW_LANES, slowed++)
                fw_store(q + i,
                         fw_fma(slowed->theta, fw_load(q + i),
                                fw_fma(slowed->per_h[axis], fw_load(h + i), slowed->rest[axis])));
        }
}

#endif
