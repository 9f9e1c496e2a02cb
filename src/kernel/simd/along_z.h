/* The second half of a high-order stage: fluxes and capillary forces that cross the rows. */
#ifndef FW_KERNEL_SIMD_ALONG_Z_H
#define FW_KERNEL_SIMD_ALONG_Z_H

#include "kernel/simd/block.h"

/* Around the high face of cells[0]. */
#define ALONG_Z(cells, what)                                                                       \
    (stencil) {                                                                                    \
        {                                                                                          \
            (cells)[-2].what, (cells)[-1].what, (cells)[0].what, (cells)[1].what, (cells)[2].what, \
                (cells)[3].what                                                                    \
        }                                                                                          \
    }

FW_INLINE stencil held(stencil f) {
    return (stencil){{fw_held(f.at[0]), fw_held(f.at[1]), fw_held(f.at[2]), fw_held(f.at[3]),
                      fw_held(f.at[4]), fw_held(f.at[5])}};
}

FW_INLINE fluxes high_z_faces(const kept *cells, stencil h) {
    const face weights =
        face_between(cells[0].speed_z, cells[1].speed_z, cells[0].rough_z, cells[1].rough_z);
    const stencil qz = held(ALONG_Z(cells, qz));
    return (fluxes){face_flux_2(weights, qz, h),
                    face_flux_2(weights, ALONG_Z(cells, fxz), ALONG_Z(cells, qx)),
                    face_flux_2(weights, ALONG_Z(cells, fzz), qz)};
}

/* Walks down the vector of columns from i. */
FW_INLINE void finish_column(const block *b, int i, terms with) {
    const fw_sweep *sweep = b->sweep;
    const kept *cells = &b->work->cells[i / FW_LANES][FW_GHOSTS], *end = cells + b->rows;
    const double *sponge = sweep->boundary->sponge_z + b->top + FW_GHOSTS, per_dz = b->per_dz;
    const ptrdiff_t size = sweep->patch->size, stride = sweep->patch->stride;
    double *to = tile_row(sweep->to, 0, b->top, b->t) + i;
    const fw_real tension = 1 - fw_load(tile_row(&sweep->boundary->sponge_x, 0, 0, b->t) + i);
    const fw_real xzz = tension * b->xzz, zzz = tension * b->zzz, xxz = tension * b->xxz;
    fluxes low = high_z_faces(cells - 1, ALONG_Z(cells - 1, h));
    for (; cells < end; cells++, sponge++, to += stride) {
        const stencil h = held(ALONG_Z(cells, h));
        const fluxes high = high_z_faces(cells, h);
        fw_real qx = fw_load(to + size), qz = fw_load(to + 2 * size);
        if (with.capillary) {
            const fw_real pulled = fw_add_times(-*sponge, h.at[2], h.at[2]);
            qx = fw_fma(pulled * xzz, second_derivative_12(ALONG_Z(cells, h_x)), qx);
            qz = fw_fma(pulled,
                        fw_fma(zzz, third_derivative_8(cells[-3].h, h),
                               xxz * first_derivative_12(ALONG_Z(cells, h_xx))),
                        qz);
        }
        fw_store(to, fw_add_times(per_dz, low.h - high.h, fw_load(to)));
        fw_store(to + size, fw_add_times(per_dz, low.qx - high.qx, qx));
        fw_store(to + 2 * size, fw_add_times(per_dz, low.qz - high.qz, qz));
        low = high;
    }
}

#endif
