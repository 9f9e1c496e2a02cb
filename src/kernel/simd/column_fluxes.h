/* The third part of a high-order stage: the fluxes and wave speeds along z of a column's cells. */
#ifndef FW_KERNEL_SIMD_COLUMN_FLUXES_H
#define FW_KERNEL_SIMD_COLUMN_FLUXES_H

#include "kernel/simd/block.h"

/* A vector of columns, from some row on. */
typedef struct {
    const column_cell *cells;
    column_fluxes *fluxes;
} column;

FW_INLINE column column_at(const block *b, int i) {
    return (column){column_cells_of(b, b->top) + i / FW_LANES * column_length(b),
                    b->work->column + FW_GHOSTS};
}

FW_INLINE column rows_on(column c, ptrdiff_t rows) {
    return (column){c.cells + rows, c.fluxes + rows};
}

FW_INLINE fw_profile profile_along_z(column c, const double *shear, ptrdiff_t at,
                                     active_terms terms) {
    return fw_profile_z(fw_held(c.cells->of[FW_H]), fw_held(c.cells->of[FW_QZ]),
                        load_if(terms.gas, shear, at), terms.gas);
}

/* The sponge takes surface tension away as it does the smoothness. */
FW_INLINE void column_of_fluxes_with(const block *b, int i, bool sponged, active_terms terms) {
    const double *shear = gas_in_row(b->sweep, b->top, b->t, terms).shear_z,
                 *sponge = b->sponge_z + b->top, of_zzz = b->z.zzz;
    const ptrdiff_t down = terms.gas ? b->sweep->gas->shear_z.stride : 0,
                    last = b->rows + FW_GHOSTS - 1;
    const fw_real tension = b->z.xxz * (1 - fw_load(sponge_x(b) + i));
    ptrdiff_t j = -FW_GHOSTS;
    column c = rows_on(column_at(b, i), j);
    if (!b->seam.is_set)
        c.fluxes->of[FZZ] = MODEL(flux_along)(profile_along_z(c, shear, j * down + i, terms));
    face above = {0};
    for (j++, c = rows_on(c, 1); j < last; j++, c = rows_on(c, 1)) {
        const fw_profile w = profile_along_z(c, shear, j * down + i, terms);
        const fw_real around = c.cells[-1].of[FW_H] + c.cells[1].of[FW_H];
        face own = {MODEL(wave_speed)(w), cell_smooth(around, w.inverse_h)};
        if (sponged)
            own.smooth = fw_min(own.smooth, most_smooth(fw_all(sponge[j])));
        if (terms.capillary) {
            c.fluxes->of[BEND] = fw_add_times(of_zzz, around, c.cells->of[H_XX]);
            c.fluxes->of[PULL] = (sponged ? (1 - sponge[j]) * tension : tension) * w.h;
        }
        c.fluxes->of[FZZ] = MODEL(flux_along)(w);
        const face between = face_between(above.speed, own.speed, above.smooth, own.smooth);
        c.fluxes[-1].of[SPEED_Z] = between.speed;
        c.fluxes[-1].of[SMOOTH_Z] = between.smooth;
        above = own;
    }
    c.fluxes->of[FZZ] = MODEL(flux_along)(profile_along_z(c, shear, j * down + i, terms));
}

FW_INLINE void column_of_fluxes(const block *b, int i, bool capillary) {
    if (!FW_SPECIALISED || b->sponged_z)
        column_of_fluxes_with(b, i, true, (active_terms){true, b->terms.gas, capillary});
    else if (b->terms.gas)
        column_of_fluxes_with(b, i, false, (active_terms){true, true, capillary});
    else
        column_of_fluxes_with(b, i, false, (active_terms){true, false, capillary});
}

#endif
