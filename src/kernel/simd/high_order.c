/* One Runge-Kutta stage of the high-order scheme on one block.
 *
 * The block takes up its forces and its fluxes along x row by row, and is then finished column by
 * column. Each part is a short loop, so that its factors and its work in flight fit 16 registers.
 */
#include "kernel/simd/along_z.h"
#include "kernel/simd/extremes.h"
#include "kernel/simd/row_by_row.h"
#include "kernel/simd/stiff_friction.h"

FW_SEPARATE void finish_columns(const block *b) {
    const block own = *b;
    b = &own;
    for (int i = 0; i < b->t.width; i += FW_LANES)
        if (b->terms.gentle)
            finish_column(b, i, (active_terms){.capillary = true, .gentle = true});
        else
            finish_column(b, i, (active_terms){.capillary = b->terms.capillary});
}

FW_INLINE void measure_with(const fw_stage *stage, fw_region cells, active_terms terms) {
    extremes found = extremes_from(stage->extremes[FW_RATE]);
    for (int j = cells.top; j < cells.top + cells.rows; j++)
        measure_row(stage, j, (tile){cells.first, cells.width}, terms, &found);
    report_extremes(&found, stage->extremes);
}

FW_SEPARATE void measure(const fw_stage *stage, fw_region cells) {
    FW_SPECIALISE(stage, false, measure_with, stage, cells);
}

static void advance_block(const fw_stage *stage, fw_region region, fw_seam seam,
                          fw_lookahead *ahead) {
    const block b = block_of(stage, region, seam);
    store_sponge(&b);
    advance_rows(&b, ahead);
    if (b.terms.spanwise)
        finish_columns(&b);
    if (stage->stiff)
        slow_down(&b);
    if (stage->extremes)
        measure(stage, region);
}

const fw_model_kernel FW_PER_ISA(MODEL(kernel)) = {advance_block, measure};
