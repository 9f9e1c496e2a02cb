/* The last part of a high-order stage: fluxes and capillary forces that cross the rows. */
#ifndef FW_KERNEL_SIMD_ALONG_Z_H
#define FW_KERNEL_SIMD_ALONG_Z_H

#include "kernel/simd/column_fluxes.h"

/* Around row j, in a column's `cells` or `fluxes`. */
#define IN_ROW(rows, j, what, shift) (rows)[(j) + (shift)].of[what]
#define ALONG_Z(rows, j, what) in_registers(STENCIL_OF(IN_ROW, rows, j, what))

FW_INLINE stencil flux_along_z(column c, int j, int field) {
    return field == FW_QZ ? ALONG_Z(c.fluxes, j, FZZ)
                          : ALONG_Z(c.cells, j, field == FW_H ? FW_QZ : FXZ);
}

FW_INLINE face high_face(column c, int j) {
    return (face){c.fluxes[j].of[SPEED_Z], c.fluxes[j].of[SMOOTH_Z]};
}

FW_INLINE pair_factors pinned(pair_factors of) {
    return (pair_factors){fw_pin_factor(of.inner), fw_pin_factor(of.middle)};
}

/* The flux of a field through the high faces of some rows, one stencil at a time for want of
 * registers. */
FW_INLINE void high_z_faces(column c, int field, int rows, bool gentle, fw_real *high) {
    pair_factors of = pinned(of_carried());
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        high[j] = carried(high_face(c, j), of, flux_along_z(c, j, field));
    of = pinned(of_damped(gentle));
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        high[j] = scaled_face_flux(high_face(c, j), high[j],
                                   damped(high_face(c, j), of, ALONG_Z(c.cells, j, field), gentle));
}

/* A column on its way through the stage. */
typedef struct {
    column at;
    double *to;
    ptrdiff_t size, stride; /* to the next field, and to the next row */
    factors_z of;
    fw_real low[FW_FIELDS]; /* through the low faces of the next row */
} column_walk;

/* The capillary terms that cell_fluxes.h left out, over PULL: h_xzz for qx, h_xxz + h_zzz for qz.
 */
FW_INLINE fw_real capillary_gradient_in(column c, int j, int field, fw_real factor) {
    if (field == FW_QX)
        return factor * second_difference(ALONG_Z(c.cells, j, H_X));
    return fw_fma(factor,
                  third_difference(ALONG_Z(c.cells, j, FW_H),
                                   c.cells[j + 4].of[FW_H] - c.cells[j - 4].of[FW_H]),
                  first_difference(ALONG_Z(c.cells, j, H_XX)));
}

FW_INLINE void add_surface_tension(const column_walk *walk, int field, int rows, fw_real *rate) {
    const fw_real factor = fw_pin_factor(fw_all(field == FW_QX ? walk->of.xzz : walk->of.zzz));
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        rate[j] =
            fw_in_register(fw_fma(walk->at.fluxes[j].of[PULL],
                                  capillary_gradient_in(walk->at, j, field, factor), rate[j]));
}

FW_INLINE void finish_field(column_walk *walk, int field, int rows, active_terms terms) {
    double *to = walk->to + field * walk->size;
    fw_real high[FW_ROWS_AT_ONCE], value[FW_ROWS_AT_ONCE];
    high_z_faces(walk->at, field, rows, terms.gentle, high);
    const fw_real of_flux = fw_pin_factor(fw_all(walk->of.flux));
    FW_UNROLLED
    for (int j = 0; j < rows; j++) {
        value[j] = fw_in_register(
            fw_fma(of_flux, walk->low[field] - high[j], fw_load(to + j * walk->stride)));
        walk->low[field] = high[j];
    }
    if (terms.capillary && field != FW_H)
        add_surface_tension(walk, field, rows, value);
    FW_UNROLLED
    for (int j = 0; j < rows; j++)
        fw_store(to + j * walk->stride, value[j]);
}

FW_INLINE void finish_rows(column_walk *walk, int rows, active_terms terms) {
    finish_field(walk, FW_H, rows, terms);
    finish_field(walk, FW_QZ, rows, terms);
    finish_field(walk, FW_QX, rows, terms);
    walk->at = rows_on(walk->at, rows);
    walk->to += rows * walk->stride;
}

/* Walks down the vector of columns from i. */
FW_INLINE void finish_column(const block *b, int i, active_terms terms) {
    column_of_fluxes(b, i, terms);
    column_walk walk = {.at = column_at(b, i, (active_terms){.gas = false}),
                        .to = b->to + b->top * b->stride + i,
                        .size = b->size,
                        .stride = b->stride,
                        .of = b->z};
    double *seam = b->seam.fluxes + (ptrdiff_t)FW_FIELDS * (b->t.first + i);
    FW_UNROLLED
    for (int field = 0; field < FW_FIELDS; field++)
        if (b->seam.is_set)
            walk.low[field] = fw_load(seam + field * FW_LANES);
        else
            high_z_faces(rows_on(walk.at, -1), field, 1, terms.gentle, &walk.low[field]);
    int left = b->rows;
    for (; left >= FW_ROWS_AT_ONCE; left -= FW_ROWS_AT_ONCE)
        finish_rows(&walk, FW_ROWS_AT_ONCE, terms);
    if (left >= FW_GHOSTS) { /* what a stage's lag leaves over */
        finish_rows(&walk, FW_GHOSTS, terms);
        left -= FW_GHOSTS;
    }
    for (; left > 0; left--)
        finish_rows(&walk, 1, terms);
    FW_UNROLLED
    for (int field = 0; field < FW_FIELDS; field++)
        fw_store(seam + field * FW_LANES, walk.low[field]);
}

#endif
