/* One Runge-Kutta stage of the high-order scheme, in one pass over memory.
 *
 * A tile is swept row by row. Each row is read once into a ring, with its fluxes and wave speeds;
 * three rows later its stencil is complete and it is updated. Since the update reads only the ring,
 * the stage may overwrite its input, and a step needs just two copies of the state. */
#include <string.h>

#include "kernel/simd/face.h"
#include "kernel/simd/gather.h"
#include "model/blend.h"

/* What the ring keeps of a row. The first three are the state. */
enum { INVERSE_H = FW_FIELDS, FXZ, FZZ, SPEED_Z, H_X, H_XX, CHANGE, KEPT = CHANGE + FW_FIELDS };
enum { RING = 8 };

typedef struct {
    line of[KEPT];
} ring_row;

typedef struct {
    ring_row ring[RING];
    line fxx, speed_x, rough_x, source_x, source_z, rough_z;
    line flux_x[FW_FIELDS]; /* through the low face of each cell */
    line flux_z[FW_FIELDS];
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(line) * FW_SCRATCH_ROWS, "the scratch is too small");

FW_INLINE ring_row *ring_at(workspace *work, int j, terms with) {
    return &work->ring[with.spanwise ? (j + RING) % RING : 0];
}

/* Around the low face of cell i. */
FW_INLINE stencil along_x(const double *row, int i) {
    return (stencil){{get(row, i - 3), get(row, i - 2), get(row, i - 1), get(row, i),
                      get(row, i + 1), get(row, i + 2)}};
}

/* Around the high face of row r[0]. */
FW_INLINE stencil along_z(ring_row *const *r, int what, int i) {
    return (stencil){{get(r[-2]->of[what], i), get(r[-1]->of[what], i), get(r[0]->of[what], i),
                      get(r[1]->of[what], i), get(r[2]->of[what], i), get(r[3]->of[what], i)}};
}

/* Fourth-order central differences, from the differences of values 1, 2 and 3 cells to each side.
 */
FW_INLINE fw_real first_derivative_12(fw_real one, fw_real two) {
    return 8 * one - two;
}
FW_INLINE fw_real third_derivative_8(fw_real one, fw_real two, fw_real three) {
    return 8 * two - 13 * one - three;
}
FW_INLINE fw_real second_derivative_12(fw_real near, fw_real far) {
    return 16 * near - far;
}

FW_INLINE fw_real across(const double *row, int i, int cells) {
    return get(row, i + cells) - get(row, i - cells);
}

FW_INLINE void take_cells(workspace *work, ring_row *row, const double *const from[FW_FIELDS],
                          int i, double alpha, gas_row gas, terms with) {
    const fw_real h = fw_load(from[FW_H] + i), qx = fw_load(from[FW_QX] + i),
                  qz = load_if(with.spanwise, from[FW_QZ], i);
    const cell here = cell_of(h, qx, qz, alpha, gas, i, with);
    put(row->of[FW_H], i, h);
    put(row->of[FW_QX], i, qx);
    put(row->of[INVERSE_H], i, here.u.inverse_h);
    put(work->fxx, i, fw_flux_along(here.u));
    put(work->speed_x, i, fw_wave_speed(here.u));
    put(work->source_x, i, fw_net_shear(here.u));
    if (with.spanwise) {
        put(row->of[FW_QZ], i, qz);
        put(row->of[FXZ], i, fw_flux_across(here.u, here.w));
        put(row->of[FZZ], i, fw_flux_along(here.w));
        put(row->of[SPEED_Z], i, fw_wave_speed(here.w));
        put(work->source_z, i, fw_net_shear(here.w));
    }
}

/* Reads row j into the ring. The previous tile may have overwritten the columns to the left, so it
 * leaves a copy of them in the seam. */
FW_INLINE void take_row(const fw_sweep *sweep, workspace *work, int j, tile t, terms with) {
    ring_row *row = ring_at(work, j, with);
    const int fields = with.spanwise ? FW_FIELDS : FW_QZ;
    const gas_row gas = gas_in_row(sweep, j, t, with);
    const double alpha = sweep->c->film.alpha;
    double(*seam)[HALO] =
        (double(*)[HALO])(work + 1) + (ptrdiff_t)(j + sweep->patch->ghost_rows) * FW_FIELDS;
    const double *from[FW_FIELDS] = {0}, *left[FW_FIELDS] = {0};
    for (int field = 0; field < fields; field++) {
        from[field] = tile_row(sweep->from, field, j, t);
        left[field] = t.first > 0 ? seam[field] + HALO : from[field];
    }
    for (int i = -HALO; i < 0; i += FW_LANES)
        take_cells(work, row, left, i, alpha, gas, with);
    for (int i = 0; i < t.width + FW_GHOSTS; i += FW_LANES)
        take_cells(work, row, from, i, alpha, gas, with);
    for (int field = 0; field < fields; field++)
        memcpy(seam[field], row->of[field] + MARGIN + FW_TILE - HALO, sizeof seam[field]);
}

FW_INLINE void curve_x(const fw_sweep *sweep, workspace *work, ring_row *row, tile t, terms with) {
    const double *h = row->of[FW_H], *sponge = tile_row(&sweep->boundary->sponge_x, 0, 0, t);
    for (int i = -FW_LANES; i <= t.width; i += FW_LANES) {
        const fw_real twice = 2 * get(h, i), near = get(h, i - 1) + get(h, i + 1) - twice;
        put(work->rough_x, i,
            fw_max(fw_roughness(near, get(row->of[INVERSE_H], i)), fw_load(sponge + i)));
        if (with.spanwise && with.capillary) {
            put(row->of[H_X], i, first_derivative_12(across(h, i, 1), across(h, i, 2)));
            put(row->of[H_XX], i,
                second_derivative_12(near, get(h, i - 2) + get(h, i + 2) - twice));
        }
    }
}

FW_INLINE void faces_x(workspace *work, const ring_row *row, tile t, terms with) {
    for (int i = 0; i <= t.width; i += FW_LANES) {
        const face at = face_between(get(work->speed_x, i - 1), get(work->speed_x, i),
                                     get(work->rough_x, i - 1), get(work->rough_x, i));
        const stencil qx = along_x(row->of[FW_QX], i);
        put(work->flux_x[FW_H], i, face_flux(at, qx, along_x(row->of[FW_H], i)));
        put(work->flux_x[FW_QX], i, face_flux(at, along_x(work->fxx, i), qx));
        if (with.spanwise)
            put(work->flux_x[FW_QZ], i,
                face_flux(at, along_x(row->of[FXZ], i), along_x(row->of[FW_QZ], i)));
    }
}

/* The ghost cells hold the inlet's state, and its face carries exactly that state's flux. */
FW_INLINE void impose_inlet(const fw_sweep *sweep, workspace *work, const ring_row *row, tile t,
                            terms with) {
    const fw_edge *edge = sweep->boundary->x;
    const bool low = edge[FW_LOW] == FW_EDGE_INLET && t.first == 0;
    if (!low && !(edge[FW_HIGH] == FW_EDGE_INLET && t.first + t.width == sweep->patch->nx))
        return;
    const int inlet = MARGIN + (low ? 0 : t.width), ghost = low ? inlet - 1 : inlet;
    work->flux_x[FW_H][inlet] = row->of[FW_QX][ghost];
    work->flux_x[FW_QX][inlet] = work->fxx[ghost];
    if (with.spanwise)
        work->flux_x[FW_QZ][inlet] = row->of[FXZ][ghost];
}

/* The constants of a stage, each with dt in it. */
typedef struct {
    double per_dx, per_dz, per_delta, xxx, zzz, xzz, xxz;
} factors;

FW_INLINE factors factors_of(const fw_sweep *sweep) {
    const double x = 1 / sweep->c->grid.dx, z = 1 / sweep->c->grid.dz;
    const double dt = sweep->dt, force = dt / sweep->c->film.delta;
    return (factors){dt * x,
                     dt * z,
                     force,
                     force * x * x * x * (1.0 / 8),
                     force * z * z * z * (1.0 / 8),
                     force * x * z * z * (1.0 / 144),
                     force * x * x * z * (1.0 / 144)};
}

/* Where a row's result goes. */
typedef struct {
    const double *base[FW_FIELDS];
    double *to[FW_FIELDS];
    double weight;
} target;

FW_INLINE target target_of(const fw_sweep *sweep, int j, tile t, terms with) {
    target out = {.weight = sweep->weight};
    for (int field = 0; field < (with.spanwise ? FW_FIELDS : FW_QZ); field++) {
        out.base[field] = tile_row(sweep->base, field, j, t);
        out.to[field] = tile_row(sweep->to, field, j, t);
    }
    return out;
}

/* As an increment to `base`, so that rounding does not bias the volume. */
FW_INLINE void advance(const target *out, int field, int i, fw_real value, fw_real change) {
    const fw_real base = fw_load(out->base[field] + i);
    fw_store(out->to[field] + i, base + out->weight * ((value - base) + change));
}

FW_INLINE fw_real inflow_x(const workspace *work, int field, int i) {
    return get(work->flux_x[field], i) - get(work->flux_x[field], i + 1);
}

/* All that changes row j and needs no other row. In 2-D that is the whole stage. */
FW_INLINE void change_along_x(const fw_sweep *sweep, workspace *work, int j, tile t, factors by,
                              terms with) {
    ring_row *row = ring_at(work, j, with);
    const double *thickness = row->of[FW_H],
                 *sponge = tile_row(&sweep->boundary->sponge_x, 0, 0, t);
    const double xxx = by.xxx * (1 - sweep->boundary->sponge_z[j + sweep->patch->ghost_rows]);
    const gas_row gas = gas_in_row(sweep, j, t, with);
    const target out = target_of(sweep, j, t, with);
    for (int i = 0; i < t.width; i += FW_LANES) {
        const fw_real h = get(thickness, i), dh = by.per_dx * inflow_x(work, FW_H, i);
        const fw_real weight = with.gas ? h * (1 - fw_load(gas.gradient_x + i)) : h;
        fw_real dqx =
            by.per_dx * inflow_x(work, FW_QX, i) + by.per_delta * (weight + get(work->source_x, i));
        if (with.capillary)
            dqx += xxx * (1 - fw_load(sponge + i)) * h *
                   third_derivative_8(across(thickness, i, 1), across(thickness, i, 2),
                                      across(thickness, i, 3));
        if (!with.spanwise) {
            advance(&out, FW_H, i, h, dh);
            advance(&out, FW_QX, i, get(row->of[FW_QX], i), dqx);
            continue;
        }
        const fw_real force = with.gas ? get(work->source_z, i) - h * fw_load(gas.gradient_z + i)
                                       : get(work->source_z, i);
        put(row->of[CHANGE + FW_H], i, dh);
        put(row->of[CHANGE + FW_QX], i, dqx);
        put(row->of[CHANGE + FW_QZ], i,
            by.per_dx * inflow_x(work, FW_QZ, i) + by.per_delta * force);
    }
}

/* Swaps the flux through a row's low face for that through its high face; returns the difference.
 */
FW_INLINE fw_real inflow_z(workspace *work, int field, int i, fw_real high) {
    const fw_real low = get(work->flux_z[field], i);
    put(work->flux_z[field], i, high);
    return low - high;
}

/* The high z face of row j and then, if `update`, the row's new state. */
FW_INLINE void change_along_z(const fw_sweep *sweep, workspace *work, int j, tile t, factors by,
                              bool update, terms with) {
    ring_row *rows[2 * FW_GHOSTS + 1];
    for (int k = -FW_GHOSTS; k <= FW_GHOSTS; k++)
        rows[FW_GHOSTS + k] = ring_at(work, j + k, with);
    ring_row *const *r = rows + FW_GHOSTS;
    const double *sponge_x = tile_row(&sweep->boundary->sponge_x, 0, 0, t),
                 *sponge_z = sweep->boundary->sponge_z + j + FW_GHOSTS;
    const fw_real sponge_here = fw_all(sponge_z[0]), sponge_next = fw_all(sponge_z[1]);
    const target out = target_of(sweep, j, t, with);
    for (int i = 0; i < t.width; i += FW_LANES) {
        const stencil h = along_z(r, FW_H, i), qx = along_z(r, FW_QX, i), qz = along_z(r, FW_QZ, i);
        const fw_real rough =
            update
                ? get(work->rough_z, i)
                : fw_max(fw_roughness(h.at[1] + h.at[3] - 2 * h.at[2], get(r[0]->of[INVERSE_H], i)),
                         sponge_here);
        const fw_real rough_next =
            fw_max(fw_roughness(h.at[2] + h.at[4] - 2 * h.at[3], get(r[1]->of[INVERSE_H], i)),
                   sponge_next);
        put(work->rough_z, i, rough_next);
        const face at =
            face_between(get(r[0]->of[SPEED_Z], i), get(r[1]->of[SPEED_Z], i), rough, rough_next);
        const fw_real dh = by.per_dz * inflow_z(work, FW_H, i, face_flux(at, qz, h));
        fw_real dqx = by.per_dz * inflow_z(work, FW_QX, i, face_flux(at, along_z(r, FXZ, i), qx));
        fw_real dqz = by.per_dz * inflow_z(work, FW_QZ, i, face_flux(at, along_z(r, FZZ, i), qz));
        if (!update)
            continue;
        if (with.capillary) {
            const stencil slope = along_z(r, H_X, i), curve = along_z(r, H_XX, i);
            const fw_real tension = h.at[2] * (1 - fw_load(sponge_x + i)) * (1 - sponge_here),
                          twice = 2 * slope.at[2];
            dqx += tension * by.xzz *
                   second_derivative_12(slope.at[1] + slope.at[3] - twice,
                                        slope.at[0] + slope.at[4] - twice);
            dqz += tension * (by.zzz * third_derivative_8(h.at[3] - h.at[1], h.at[4] - h.at[0],
                                                          h.at[5] - get(r[-3]->of[FW_H], i)) +
                              by.xxz * first_derivative_12(curve.at[3] - curve.at[1],
                                                           curve.at[4] - curve.at[0]));
        }
        advance(&out, FW_H, i, h.at[2], dh + get(r[0]->of[CHANGE + FW_H], i));
        advance(&out, FW_QX, i, qx.at[2], dqx + get(r[0]->of[CHANGE + FW_QX], i));
        advance(&out, FW_QZ, i, qz.at[2], dqz + get(r[0]->of[CHANGE + FW_QZ], i));
    }
}

FW_INLINE void sweep_tile(const fw_sweep *sweep, tile t, factors by, terms with, extremes *found) {
    workspace *work = (workspace *)sweep->scratch;
    const int rows = sweep->patch->nz, lag = with.spanwise ? FW_GHOSTS : 0;
    for (int j = -lag; j < rows + lag; j++) {
        ring_row *row = ring_at(work, j, with);
        take_row(sweep, work, j, t, with);
        curve_x(sweep, work, row, t, with);
        if (j >= 0 && j < rows) {
            faces_x(work, row, t, with);
            impose_inlet(sweep, work, row, t, with);
            change_along_x(sweep, work, j, t, by, with);
            if (sweep->sample)
                sample_row(sweep->sample, row->of[FW_H] + MARGIN, j, t);
        }
        const int complete = j - lag;
        if (with.spanwise && complete == -1)
            change_along_z(sweep, work, complete, t, by, false, with);
        if (with.spanwise && complete >= 0)
            change_along_z(sweep, work, complete, t, by, true, with);
        if (sweep->extremes && complete >= 0)
            measure_row(sweep, complete, t, with, found);
    }
}

FW_INLINE void sweep_patch(const fw_sweep *sweep, terms with) {
    const factors by = factors_of(sweep);
    extremes found = no_extremes();
    for (int first = 0; first < sweep->patch->nx; first += FW_TILE)
        sweep_tile(sweep, tile_from(sweep->patch, first), by, with, &found);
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
