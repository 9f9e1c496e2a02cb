/* One Runge-Kutta stage of the high-order scheme on one block.
 *
 * The block is read row by row, doing all the work along x (along_x.h), and finished column by
 * column (along_z.h). */
#include "kernel/simd/along_x.h"
#include "kernel/simd/along_z.h"

FW_INLINE void sweep_block(const block *b, fw_lookahead *ahead, terms with) {
    const fw_sweep *sweep = b->sweep;
    const int end = b->top + b->rows, halo = with.spanwise ? FW_GHOSTS : 0;
    for (int j = b->top - halo; j < end + halo; j++) {
        if (j < b->top || j >= end) {
            take_halo_row(b, j, with);
            continue;
        }
        take_row(b, j, with);
        if (with.spanwise)
            fw_lookahead_turn(ahead);
        advance_along_x(b, j, with);
        if (sweep->sample)
            sample_row(sweep->sample, tile_row(sweep->from, FW_H, j, b->t), j, b->t);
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
    const double x = 1 / sweep->c->grid.dx, z = 1 / sweep->c->grid.dz,
                 dt = sweep->weight * sweep->dt, force = dt / sweep->c->film.delta;
    const block b = {.sweep = sweep,
                     .work = (workspace *)sweep->scratch,
                     .t = {region.first, region.width},
                     .top = region.top,
                     .rows = region.rows,
                     .per_dx = dt * x / 2,
                     .per_dz = dt * z / 2,
                     .per_delta = force,
                     .xxx = force * x * x * x * (1.0 / 8),
                     .zzz = force * z * z * z * (1.0 / 8),
                     .xzz = force * x * z * z * (1.0 / 144),
                     .xxz = force * x * x * z * (1.0 / 144)};
    if (sweep->c->film.capillarity)
        FW_SPECIALISE(sweep, true, sweep_block, &b, ahead);
    else
        FW_SPECIALISE(sweep, false, sweep_block, &b, ahead);
}
