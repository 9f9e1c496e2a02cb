/* One Runge-Kutta stage of the high-order scheme on one block.
 *
 * Row by row, the block is read (cell_fluxes.h, gradient_forces.h) and advanced along x
 * (along_x.h). It is then finished column by column (along_z.h). */
#include "kernel/simd/along_x.h"
#include "kernel/simd/along_z.h"
#include "kernel/simd/extremes.h"
#include "kernel/simd/gradient_forces.h"
#include "kernel/simd/sample.h"
#include "kernel/simd/stiff_friction.h"

FW_INLINE void sweep_block(const block *b, fw_lookahead *ahead, active_terms terms) {
    const fw_sweep *sweep = b->sweep;
    const int end = b->top + b->rows, halo = terms.spanwise ? FW_GHOSTS : 0;
    store_sponge(b);
    for (int j = b->top - halo; j < end + halo; j++) {
        if (j < b->top || j >= end) {
            halo_row_of_cell_fluxes(b, j, terms);
            continue;
        }
        row_of_cell_fluxes(b, j, terms);
        if (MODEL(model).needs_gradients || sweep->setup->film.zeta != 0)
            add_gradient_forces(b, j);
        if (sweep->stiff)
            prepare_slowing(b, j, terms);
        advance_along_x(b, j, terms.spanwise ? fw_next_prefetches(ahead) : (fw_prefetches){0},
                        terms);
        if (sweep->statistics)
            sample_row(sweep, j, b->t);
    }
    for (int i = 0; terms.spanwise && i < b->t.width; i += FW_LANES)
        finish_column(b, i, terms);
    if (sweep->stiff)
        slow_down(b, terms);
    if (!sweep->extremes)
        return;
    extremes found = no_extremes();
    for (int j = b->top; j < end; j++)
        measure_row(sweep, j, b->t, terms, &found);
    report_extremes(&found, sweep->extremes);
}

static void stage(const fw_sweep *sweep, fw_region region, fw_lookahead *ahead) {
    const block b = {.sweep = sweep,
                     .work = (workspace *)sweep->scratch,
                     .t = {region.first, region.width},
                     .top = region.top,
                     .rows = region.rows,
                     .x = factors_along_x(sweep),
                     .z = factors_along_z(sweep)};
    const active_terms terms = {sweep->patch->ghost_rows > 0, sweep->gas != NULL,
                                sweep->setup->film.capillarity, fw_is_graded(&sweep->setup->grid)};
#ifdef FW_UNSPECIALISED
    sweep_block(&b, ahead, terms);
#else
    if (!terms.graded && terms.capillary)
        FW_SPECIALISE(sweep, true, sweep_block, &b, ahead);
    else if (!terms.graded)
        FW_SPECIALISE(sweep, false, sweep_block, &b, ahead);
    else if (!terms.gas || !terms.capillary) /* most graded grids are under a jet */
        sweep_block(&b, ahead, terms);
    else if (terms.spanwise)
        sweep_block(&b, ahead, (active_terms){true, true, true, true});
    else
        sweep_block(&b, ahead, (active_terms){false, true, true, true});
#endif
}

FW_INLINE void measure_patch(const fw_sweep *sweep, active_terms terms) {
    extremes found = no_extremes();
    for (int j = 0; j < sweep->patch->nz; j++)
        measure_row(sweep, j, (tile){0, sweep->patch->nx}, terms, &found);
    report_extremes(&found, sweep->extremes);
}

static void measure(const fw_sweep *sweep) {
    FW_SPECIALISE(sweep, false, measure_patch, sweep);
}

const fw_model_sweeps FW_PER_ISA(MODEL(sweeps)) = {stage, measure};
