/* One Runge-Kutta stage of the high-order scheme, in one pass over memory.
 *
 * The patch is cut into bands of rows, and each band into blocks that fit the cache. A block is
 * read row by row, doing all the work along x (along_x.h), and finished column by column
 * (along_z.h). What its neighbours still need of it is set aside first, so a stage may overwrite
 * its input and a step needs just two copies of the state. */
#include "kernel/simd/along_x.h"
#include "kernel/simd/along_z.h"

enum { CELLS_IN_CACHE = 1 << 17 };

/* Reads a byte of each cache line in a block's rows, for two planes at once. */
static void touch(const block *b, const double *first, const double *second) {
    const ptrdiff_t stride = b->sweep->patch->stride, width = b->t.width;
    for (int j = 0; j < b->rows; j++, first += stride, second += stride)
#pragma GCC unroll 8
        for (ptrdiff_t i = 0; i < width; i += FW_PAD) {
            (void)*(const volatile char *)(first + i);
            (void)*(const volatile char *)(second + i);
        }
}

/* Brings a block into the cache at the memory's full speed. Its rows are too short for the
 * processor to run ahead by itself, and prefetch instructions between the arithmetic measure
 * slower. Neighbouring blocks have read the first three rows of a stencil's input, and its first
 * vector. */
static void fetch(const block *b) {
    const fw_sweep *sweep = b->sweep;
    const fw_fields *other = sweep->base == sweep->from ? sweep->to : sweep->base;
    const fw_gas_fields *gas = sweep->gas;
    const int top = b->top, below = top + FW_GHOSTS;
    for (int field = 0; field < FW_FIELDS; field++)
        touch(b, tile_row(sweep->from, field, below, b->t) + FW_PAD,
              tile_row(other, field, top, b->t));
    for (int k = 0; sweep->sample && k < FW_STATISTICS; k += 2)
        touch(b, tile_row(sweep->sample->fields, k, top, b->t),
              tile_row(sweep->sample->fields, k + 1, top, b->t));
    if (gas && gas->gradient_x.stride > 0)
        touch(b, tile_row(&gas->gradient_x, 0, top, b->t),
              tile_row(&gas->gradient_z, 0, top, b->t));
    if (gas && gas->shear_x.stride + gas->shear_z.stride > 0) {
        const fw_fields *one = gas->shear_x.stride > 0 ? &gas->shear_x : &gas->shear_z,
                        *two = gas->shear_z.stride > 0 ? &gas->shear_z : one;
        touch(b, tile_row(one, 0, below, b->t) + FW_PAD, tile_row(two, 0, below, b->t) + FW_PAD);
    }
}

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
            sample_row(sweep->sample, b->work->row.h + MARGIN, j, b->t);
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
            if (with.spanwise && patch->size > CELLS_IN_CACHE)
                fetch(&b);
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
