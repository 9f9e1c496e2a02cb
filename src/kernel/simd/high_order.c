/* One Runge-Kutta stage of the high-order scheme on one block.
 *
 * Row by row, the block is read and takes up its forces (cell_fluxes.h, gradient_forces.h) and its
 * fluxes along x (along_x.h). It is then finished column by column (along_z.h). */
#include "kernel/simd/along_x.h"
#include "kernel/simd/along_z.h"
#include "kernel/simd/extremes.h"
#include "kernel/simd/gradient_forces.h"
#include "kernel/simd/sample.h"
#include "kernel/simd/stiff_friction.h"

FW_INLINE void sweep_rows_with(const block *b, fw_lookahead *ahead, active_terms terms) {
    const fw_sweep *sweep = b->sweep;
    const int end = b->top + b->rows, halo = terms.spanwise ? FW_GHOSTS : 0;
    for (int j = b->top - halo; j < end + halo; j++) {
        if (j < b->top || j >= end) {
            halo_row_of_cell_fluxes(b, j, terms);
            continue;
        }
        row_of_cell_fluxes(b, j, terms);
        if (MODEL(model).needs_gradients || sweep->setup->film.zeta != 0)
            add_gradient_forces(b, j);
        if (sweep->stiff)
            prepare_slowing(b, j);
        advance_along_x(b, j, terms.spanwise ? fw_next_prefetches(ahead) : (fw_prefetches){0},
                        terms);
        if (sweep->statistics)
            sample_row(sweep, j, b->t);
    }
}

/* Each common kind of run gets a function of its own, named for its terms. */
#define SWEEP_ROWS(name, ...)                                    \
    FW_SEPARATE void name(const block *b, fw_lookahead *ahead) { \
        sweep_rows_with(b, ahead, (active_terms){__VA_ARGS__});  \
    }
SWEEP_ROWS(any_rows, .spanwise = b->terms.spanwise, .gas = b->terms.gas,
           .capillary = b->terms.capillary, .graded = b->terms.graded)
#ifdef FW_UNSPECIALISED
#define sweep_rows any_rows
#else
SWEEP_ROWS(bare_2d, .spanwise = false)
SWEEP_ROWS(bare_3d, .spanwise = true)
SWEEP_ROWS(gas_2d, .gas = true)
SWEEP_ROWS(gas_3d, .spanwise = true, .gas = true)
SWEEP_ROWS(capillary_2d, .capillary = true)
SWEEP_ROWS(capillary_3d, .spanwise = true, .capillary = true)
SWEEP_ROWS(both_2d, .gas = true, .capillary = true)
SWEEP_ROWS(both_3d, .spanwise = true, .gas = true, .capillary = true)
SWEEP_ROWS(jet_2d, .gas = true, .capillary = true, .graded = true)
SWEEP_ROWS(jet_3d, .spanwise = true, .gas = true, .capillary = true, .graded = true)

static void sweep_rows(const block *b, fw_lookahead *ahead) {
    static void (*const uniform[2][2][2])(const block *, fw_lookahead *) = {
        {{bare_2d, bare_3d}, {gas_2d, gas_3d}}, {{capillary_2d, capillary_3d}, {both_2d, both_3d}}};
    const active_terms terms = b->terms;
    if (!terms.graded)
        uniform[terms.capillary][terms.gas][terms.spanwise](b, ahead);
    else if (terms.gas && terms.capillary)
        (terms.spanwise ? jet_3d : jet_2d)(b, ahead);
    else
        any_rows(b, ahead);
}
#endif

FW_SEPARATE void sweep_columns(const block *b) {
    for (int i = 0; i < b->t.width; i += FW_LANES)
        if (b->terms.capillary)
            finish_column(b, i, true);
        else
            finish_column(b, i, false);
}

FW_INLINE void measure_with(const fw_sweep *sweep, fw_region cells, active_terms terms) {
    extremes found = no_extremes();
    for (int j = cells.top; j < cells.top + cells.rows; j++)
        measure_row(sweep, j, (tile){cells.first, cells.width}, terms, &found);
    report_extremes(&found, sweep->extremes);
}

FW_SEPARATE void measure(const fw_sweep *sweep, fw_region cells) {
    FW_SPECIALISE(sweep, false, measure_with, sweep, cells);
}

static void stage(const fw_sweep *sweep, fw_region region, fw_lookahead *ahead) {
    const block b = block_of(sweep, region);
    store_sponge(&b);
    sweep_rows(&b, ahead);
    if (b.terms.spanwise)
        sweep_columns(&b);
    if (sweep->stiff)
        slow_down(&b);
    if (sweep->extremes)
        measure(sweep, region);
}

const fw_model_sweeps FW_PER_ISA(MODEL(sweeps)) = {stage, measure};
