/* All of a high-order stage that goes through a block's rows in turn. */
#ifndef FW_KERNEL_SIMD_ROW_BY_ROW_H
#define FW_KERNEL_SIMD_ROW_BY_ROW_H

#include "kernel/simd/along_x.h"
#include "kernel/simd/gradient_forces.h"
#include "kernel/simd/sample.h"
#include "kernel/simd/stiff_friction.h"

/* What to fetch during row j: a part of the next block or, where none is listed, what this one
 * will need of the other copies of the film two rows on. */
FW_INLINE fw_prefetches prefetches_for(const block *b, int j, fw_lookahead *ahead) {
    if (ahead->count > 0)
        return fw_next_prefetches(ahead);
    const double **row = ahead->rows;
    for (int field = 0; field < FW_FIELDS; field++) {
        *row++ = b->base + field * b->size + (j + 2) * b->stride;
        *row++ = b->to + field * b->size + (j + 2) * b->stride;
    }
    return fw_prefetches_of(ahead->rows, 2 * FW_FIELDS);
}

FW_INLINE void advance_rows_with(const block *shared, fw_lookahead *ahead, active_terms terms) {
    const block own = *shared, *b = &own; /* which no store can change */
    const fw_stage *stage = b->stage;
    const int end = b->top + b->rows, halo = terms.spanwise ? FW_GHOSTS : 0;
    for (int j = b->top - halo; j < end + halo; j++) {
        if (j < b->top || j >= end) {
            halo_row_of_cell_fluxes(b, j, terms);
            continue;
        }
        row_of_cell_fluxes(b, j, terms);
        if (b->gradient_forces)
            add_gradient_forces(shared, j);
        if (b->stiff)
            prepare_slowing(shared, j);
        row_of_x_faces(b, j,
                       terms.spanwise ? prefetches_for(b, j, ahead) : (fw_prefetches){.end = NULL},
                       terms);
        advance_along_x(b, j, terms);
        if (b->sampled)
            sample_row(stage, j, b->t);
    }
}

/* Each common kind of run gets a function of its own, named for its terms. */
#define ADVANCE_ROWS(name, ...)                                   \
    FW_SEPARATE void name(const block *b, fw_lookahead *ahead) {  \
        advance_rows_with(b, ahead, (active_terms){__VA_ARGS__}); \
    }
ADVANCE_ROWS(any_rows, .spanwise = b->terms.spanwise, .gas = b->terms.gas,
             .capillary = b->terms.capillary, .graded = b->terms.graded, .gentle = b->terms.gentle)
#ifdef FW_UNSPECIALISED
static void advance_rows(const block *b, fw_lookahead *ahead) {
    any_rows(b, ahead);
}
#else
ADVANCE_ROWS(bare_2d, .spanwise = false)
ADVANCE_ROWS(bare_3d, .spanwise = true)
ADVANCE_ROWS(gas_2d, .gas = true)
ADVANCE_ROWS(gas_3d, .spanwise = true, .gas = true)
ADVANCE_ROWS(capillary_2d, .capillary = true, .gentle = true)
ADVANCE_ROWS(capillary_3d, .spanwise = true, .capillary = true, .gentle = true)
ADVANCE_ROWS(both_2d, .gas = true, .capillary = true, .gentle = true)
ADVANCE_ROWS(both_3d, .spanwise = true, .gas = true, .capillary = true, .gentle = true)
ADVANCE_ROWS(jet_2d, .gas = true, .capillary = true, .gentle = true, .graded = true)
ADVANCE_ROWS(jet_3d, .spanwise = true, .gas = true, .capillary = true, .gentle = true,
             .graded = true)

static void advance_rows(const block *b, fw_lookahead *ahead) {
    static void (*const uniform[2][2][2])(const block *, fw_lookahead *) = {
        {{bare_2d, bare_3d}, {gas_2d, gas_3d}}, {{capillary_2d, capillary_3d}, {both_2d, both_3d}}};
    const active_terms terms = b->terms;
    const bool usual = terms.gentle == terms.capillary;
    if (usual && !terms.graded)
        uniform[terms.capillary][terms.gas][terms.spanwise](b, ahead);
    else if (terms.gas && terms.gentle)
        (terms.spanwise ? jet_3d : jet_2d)(b, ahead);
    else
        any_rows(b, ahead);
}
#endif

#endif
