/* Surface tension and the film's weight on an incline, for the paper's schemes, by second-order
 * differences. Forward Euler is unstable on capillary waves; taking the force from the updated
 * thickness makes the step symplectic. */
#include "kernel/denormals.h"
#include "kernel/simd/extremes.h"

typedef struct {
    double xx, zz, zeta;
} pressure_factors;

/* S (h_xx + h_zz) - zeta h, from the cell at `h`. */
FW_INLINE fw_real suction(const double *h, ptrdiff_t stride, pressure_factors of,
                          active_terms terms) {
    const fw_real twice = 2 * fw_load(h),
                  along = of.xx * (fw_load(h - 1) + fw_load(h + 1) - twice) - of.zeta * fw_load(h);
    return terms.spanwise ? along + of.zz * (fw_load(h - stride) + fw_load(h + stride) - twice)
                          : along;
}

FW_INLINE void advance_patch(const fw_stage *stage, active_terms terms) {
    const fw_grid *grid = &stage->problem->grid;
    const ptrdiff_t stride = stage->to->stride;
    const fw_film *film = &stage->problem->film;
    const pressure_factors of = {film->capillarity / (grid->dx * grid->dx),
                                 film->capillarity / (grid->dz * grid->dz), film->zeta};
    const double force = 0.5 * stage->dt / stage->problem->film.delta;
    const double per_dx = force / grid->dx, per_dz = force / grid->dz,
                 *sponge = stage->boundary->sponge_x.origin;
    const tile whole = {0, stage->patch->nx};
    extremes found = extremes_from(0);
    for (int j = 0; j < stage->patch->nz; j++) {
        const double *h = fw_row(stage->to, FW_H, j),
                     share = 1 - stage->boundary->sponge_z[j + stage->patch->ghost_rows];
        const pressure_factors along = {of.xx, share * of.zz, of.zeta};
        double *qx = fw_row(stage->to, FW_QX, j),
               *qz = terms.spanwise ? fw_row(stage->to, FW_QZ, j) : NULL;
        for (int i = 0; i < whole.width; i += FW_LANES) {
            const fw_real tension = fw_load(h + i) * (1 - fw_load(sponge + i));
            fw_store(qx + i, fw_load(qx + i) + per_dx * tension *
                                                   (suction(h + i + 1, stride, along, terms) -
                                                    suction(h + i - 1, stride, along, terms)));
            if (terms.spanwise)
                fw_store(qz + i,
                         fw_load(qz + i) + per_dz * share * tension *
                                               (suction(h + i + stride, stride, of, terms) -
                                                suction(h + i - stride, stride, of, terms)));
        }
        measure_row(stage, j, whole, terms, &found);
    }
    report_extremes(&found, stage->extremes);
}

void FW_PER_ISA(fw_capillary)(const fw_stage *stage) {
    const unsigned mode = fw_flush_denormals();
    FW_SPECIALISE(stage, true, advance_patch, stage);
    fw_restore_denormals(mode);
}
