/* One Runge-Kutta stage of the high-order scheme, in one pass over memory.
 *
 * The patch is cut into bands of rows, and each band into blocks that fit the cache. A block is
 * read row by row, doing all the work along x (along_x.h), and finished column by column
 * (along_z.h). What its neighbours still need of it is set aside first, so a stage may overwrite
 * its input and a step needs just two copies of the state. */
#include "kernel/simd/along_x.h"
#include "kernel/simd/along_z.h"

/* `above` holds the three rows before the block as they were. */
FW_INLINE void sweep_block(const block *b, const fw_fields *above, terms with, extremes *found) {
    const fw_sweep *sweep = b->sweep;
    const int end = b->top + b->rows, halo = with.spanwise ? FW_GHOSTS : 0;
    for (int j = b->top - halo; j < end + halo; j++) {
        if (j < b->top || j >= end) {
            const bool saved = j < b->top && above;
            take_row(b, j, saved ? above : sweep->from, saved ? j - b->top + halo : j, false, with);
            if (with.capillary)
                differentiate_halo_row(b, j);
            continue;
        }
        take_row(b, j, sweep->from, j, true, with);
        if (sweep->sample)
            sample_row(sweep->sample, b->work->row.h + MARGIN, j, b->t, b->ahead);
        roughen_x(b);
        advance_along_x(b, j, with);
    }
    for (int i = 0; with.spanwise && i < b->t.width; i += FW_LANES)
        finish_column(b, i, with);
    for (int j = b->top; sweep->extremes && j < end; j++)
        measure_row(sweep, j, b->t, with, found);
}

/* Sets aside the last three rows of a band, in one of two places that take turns. */
static fw_fields save_last_rows(const block *b) {
    const ptrdiff_t stride = b->sweep->patch->stride, size = FW_GHOSTS * stride;
    double *memory =
        b->sweep->scratch + FW_WORKSPACE + (ptrdiff_t)(b->top / FW_BAND % 2) * FW_FIELDS * size;
    for (int field = 0; field < FW_FIELDS; field++)
        memcpy(memory + field * size,
               fw_row(b->sweep->from, field, b->top + b->rows - FW_GHOSTS) - FW_PAD,
               (size_t)size * sizeof *memory);
    return (fw_fields){memory, memory + FW_PAD, size, stride};
}

FW_INLINE void sweep_patch(const fw_sweep *sweep, terms with) {
    const fw_patch *patch = sweep->patch;
    const double x = 1 / sweep->c->grid.dx, z = 1 / sweep->c->grid.dz,
                 dt = sweep->weight * sweep->dt, force = dt / sweep->c->film.delta;
    block b = {.sweep = sweep,
               .work = (workspace *)sweep->scratch,
               .per_dx = dt * x,
               .per_dz = dt * z,
               .per_delta = force,
               .xxx = force * x * x * x * (1.0 / 8),
               .zzz = force * z * z * z * (1.0 / 8),
               .xzz = force * x * z * z * (1.0 / 144),
               .xxz = force * x * x * z * (1.0 / 144)};
    const int widest = with.spanwise ? FW_BLOCK : FW_TILE;
    extremes found = no_extremes();
    fw_fields above = {0};
    for (b.top = 0; b.top < patch->nz; b.top += FW_BAND) {
        const bool last = patch->nz - b.top <= FW_BAND;
        b.rows = last ? patch->nz - b.top : FW_BAND;
        const fw_fields saved =
            last || sweep->from != sweep->to ? (fw_fields){0} : save_last_rows(&b);
        for (int first = 0; first < patch->nx; first += widest) {
            b.t = tile_from(patch, first, widest);
            b.ahead = first + widest < patch->nx ? widest
                      : last                     ? 0
                                                 : FW_BAND * patch->stride - first;
            sweep_block(&b, above.memory ? &above : NULL, with, &found);
        }
        above = saved;
    }
    if (sweep->extremes)
        report_extremes(&found, sweep->extremes);
}

void FW_PER_ISA(fw_high_order)(const fw_sweep *sweep) {
    const unsigned mode = flush_denormals();
    if (sweep->c->film.capillarity)
        FW_SPECIALISE(sweep_patch, sweep, true);
    else
        FW_SPECIALISE(sweep_patch, sweep, false);
    restore_denormals(mode);
}
