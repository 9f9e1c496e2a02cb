/* The third part of a high-order stage: the fluxes and wave speeds along z of a column's cells. */
#ifndef FW_KERNEL_SIMD_COLUMN_FLUXES_H
#define FW_KERNEL_SIMD_COLUMN_FLUXES_H

#include "kernel/simd/block.h"

/* A vector of columns, from some row on. */
typedef struct {
    const column_cell *cells;
    column_fluxes *fluxes;
    const double *shear; /* of the gas along z, in the block's first row */
    ptrdiff_t shear_at, shear_stride;
} column;

FW_INLINE column column_at(const block *b, int i, active_terms terms) {
    return (column){column_cells_of(b, b->top) + i / FW_LANES * column_length(b),
                    b->work->column + FW_GHOSTS, gas_in_row(b->stage, b->top, b->t, terms).shear_z,
                    i, terms.gas ? b->stage->gas->shear_z.stride : 0};
}

FW_INLINE column rows_on(column c, ptrdiff_t rows) {
    c.cells += rows;
    c.fluxes += rows;
    c.shear_at += rows * c.shear_stride;
    return c;
}

FW_INLINE fw_profile profile_along_z(column c, fw_real inverse_h, active_terms terms) {
    return fw_profile_z_with(fw_in_register(c.cells->of[FW_H]), inverse_h,
                             fw_in_register(c.cells->of[FW_QZ]),
                             load_if(terms.gas, c.shear, c.shear_at), terms.gas);
}

FW_INLINE fw_real h_around(column c) {
    return c.cells[-1].of[FW_H] + c.cells[1].of[FW_H];
}

/* A row that only the stencils reach. */
FW_INLINE void halo_fluxes(column c, active_terms terms) {
    c.fluxes->of[FZZ] = MODEL(flux_along)(profile_along_z(c, 1 / c.cells->of[FW_H], terms));
}

/* The sponge takes surface tension away as it does the smoothness. */
FW_INLINE void column_of_fluxes_with(const block *b, int i, bool sponged, active_terms terms) {
    const double *sponge = b->sponge_z + b->top;
    const fw_real tension =
        b->sponged_x ? b->z.xxz * (1 - fw_load(sponge_x(b) + i)) : fw_all(b->z.xxz);
    const column top = column_at(b, i, terms);
    const ptrdiff_t rows = b->rows, first = b->seam.is_set ? 0 : -1; /* of the rows beside a face */
    column c = rows_on(top, first);
    fw_real inverse_h = 1 / c.cells->of[FW_H]; /* a row ahead, as in take_inverse */
    halo_fluxes(rows_on(top, b->seam.is_set ? -1 : -3), terms);
    halo_fluxes(rows_on(top, -2), terms);
    face above = {0};
    FW_IN_PAIRS
    for (ptrdiff_t j = first; j <= rows; j++, c = rows_on(c, 1)) {
        const fw_profile w = profile_along_z(c, inverse_h, terms);
        inverse_h = 1 / c.cells[1].of[FW_H];

        face own = {MODEL(wave_speed)(w), cell_smooth(h_around(c), w.inverse_h, terms.gentle)};
        if (sponged)
            own.smooth = fw_min(own.smooth, most_smooth(fw_all(sponge[j])));
        if (terms.capillary)
            c.fluxes->of[PULL] = (sponged ? (1 - sponge[j]) * tension : tension) * w.h;
        c.fluxes->of[FZZ] = MODEL(flux_along)(w);
        const face between = face_between(above.speed, own.speed, above.smooth, own.smooth);
        c.fluxes[-1].of[SPEED_Z] = between.speed;
        c.fluxes[-1].of[SMOOTH_Z] = between.smooth;
        above = own;
    }
    halo_fluxes(c, terms);
    halo_fluxes(rows_on(c, 1), terms);
}

FW_INLINE void column_of_fluxes(const block *b, int i, active_terms terms) {
    if (!FW_SPECIALISED || b->sponged_z)
        column_of_fluxes_with(
            b, i, true,
            (active_terms){true, b->terms.gas, terms.capillary, .gentle = terms.gentle});
    else if (b->terms.gas)
        column_of_fluxes_with(b, i, false,
                              (active_terms){true, true, terms.capillary, .gentle = terms.gentle});
    else
        column_of_fluxes_with(b, i, false,
                              (active_terms){true, false, terms.capillary, .gentle = terms.gentle});
}

#endif
