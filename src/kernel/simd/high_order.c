/* One Runge-Kutta stage of the high-order scheme on one block.
 *
 * Row by row, the block is read (take.h) and advanced along x (along_x.h). It is then finished
 * column by column (along_z.h). */
#include "kernel/simd/along_x.h"
#include "kernel/simd/along_z.h"
#include "kernel/simd/extremes.h"
#include "kernel/simd/sample.h"

FW_INLINE void sweep_block(const block *b, fw_lookahead *ahead, terms with) {
    const fw_sweep *sweep = b->sweep;
    const int end = b->top + b->rows, halo = with.spanwise ? FW_GHOSTS : 0;
    take_sponge(b);
    for (int j = b->top - halo; j < end + halo; j++) {
        if (j < b->top || j >= end) {
            take_halo_row(b, j, with);
            continue;
        }
        take_row(b, j, with);
        advance_along_x(b, j, with.spanwise ? fw_next_turn(ahead) : (fw_turn){0}, with);
        if (sweep->statistics)
            sample_row(sweep, j, b->t);
    }
    for (int i = 0; with.spanwise && i < b->t.width; i += FW_LANES)
        finish_column(b, i, with);
    if (!sweep->extremes)
        return;
    extremes found = no_extremes();
    for (int j = b->top; j < end; j++)
        measure_row(sweep, j, b->t, with, &found);
    report_extremes(&found, sweep->extremes);
}

void FW_PER_ISA(fw_high_order)(const fw_sweep *sweep, fw_region region, fw_lookahead *ahead) {
    const double x = 1 / sweep->c->grid.dx, z = 1 / sweep->c->grid.dz, dt = sweep->dt,
                 source = dt / sweep->c->film.delta, force = sweep->weight * source;
    /* The numbers undo the multiples in which face.h and block.h work. */
    const block b = {.sweep = sweep,
                     .work = (workspace *)sweep->scratch,
                     .t = {region.first, region.width},
                     .top = region.top,
                     .rows = region.rows,
                     .x = {.flux = dt * x / 2, .source = source, .xxx = x * x * x * (30.0 / 8)},
                     .z = {.flux = sweep->weight * dt * z / 2,
                           .zzz = force * z * z * z * (1.0 / 8),
                           .xzz = force * x * z * z * (1.0 / 144),
                           .xxz = force * x * x * z * (1.0 / 144)}};
    if (sweep->c->film.capillarity)
        FW_SPECIALISE(sweep, true, sweep_block, &b, ahead);
    else
        FW_SPECIALISE(sweep, false, sweep_block, &b, ahead);
}
