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

FW_INLINE fw_real roughness_z(const kept *cells, double sponge) {
    return fw_max(
        fw_roughness(second_difference(cells[-1].h, cells[0].h, cells[1].h), cells->inverse_h),
        fw_all(sponge));
}

FW_INLINE fluxes high_z_faces(const kept *cells, face weights) {
    const stencil qz = ALONG_Z(cells, qz);
    return (fluxes){face_flux(weights, qz, ALONG_Z(cells, h)),
                    face_flux(weights, ALONG_Z(cells, fxz), ALONG_Z(cells, qx)),
                    face_flux(weights, ALONG_Z(cells, fzz), qz)};
}

/* Walks down the vector of columns from i. The weights of each face are worked out a row early, so
 * that the rest need not wait for them. */
FW_INLINE void finish_column(const block *b, int i, terms with) {
    const fw_sweep *sweep = b->sweep;
    const kept *cells = &b->work->cells[i / FW_LANES][FW_GHOSTS], *end = cells + b->rows;
    const double *sponge = sweep->boundary->sponge_z + b->top + FW_GHOSTS, per_dz = b->per_dz;
    const ptrdiff_t size = sweep->patch->size, stride = sweep->patch->stride;
    double *to = tile_row(sweep->to, 0, b->top, b->t) + i;
    const fw_real tension = 1 - fw_load(tile_row(&sweep->boundary->sponge_x, 0, 0, b->t) + i);
    const fw_real xzz = tension * b->xzz, zzz = tension * b->zzz, xxz = tension * b->xxz;
    const fw_real first_rough = roughness_z(cells, sponge[0]);
    fw_real rough = roughness_z(cells + 1, sponge[1]);
    fluxes low =
        high_z_faces(cells - 1, face_between(cells[-1].speed_z, cells[0].speed_z,
                                             roughness_z(cells - 1, sponge[-1]), first_rough));
    face weights = face_between(cells[0].speed_z, cells[1].speed_z, first_rough, rough);
    for (; cells < end; cells++, sponge++, to += stride) {
        const fluxes high = high_z_faces(cells, weights);
        const fw_real next_rough = roughness_z(cells + 2, sponge[2]);
        weights = face_between(cells[1].speed_z, cells[2].speed_z, rough, next_rough);
        rough = next_rough;
        fw_real qx = cells->partial[FW_QX], qz = cells->partial[FW_QZ];
        if (with.capillary) {
            const fw_real h = cells->h * (1 - *sponge);
            qx += h * xzz *
                  second_derivative_12(second_difference(cells[-1].h_x, cells->h_x, cells[1].h_x),
                                       second_difference(cells[-2].h_x, cells->h_x, cells[2].h_x));
            qz += h * (zzz * third_derivative_8(cells[1].h - cells[-1].h, cells[2].h - cells[-2].h,
                                                cells[3].h - cells[-3].h) +
                       xxz * first_derivative_12(cells[1].h_xx - cells[-1].h_xx,
                                                 cells[2].h_xx - cells[-2].h_xx));
        }
        fw_store(to, cells->partial[FW_H] + per_dz * (low.h - high.h));
        fw_store(to + size, qx + per_dz * (low.qx - high.qx));
        fw_store(to + 2 * size, qz + per_dz * (low.qz - high.qz));
        low = high;
    }
}

#endif
