/* The paper's schemes: one step with a forward-Euler source. Along each axis, at the face between
 * cells 0 and 1,
 *
 *     mid  = (U0 + U1)/2 - dt/(2 dx) (F1 - F0)
 *     flux = low + phi (F(mid) - low)
 *
 * with phi = 1 for Lax-Wendroff, 0 for Lax-Friedrichs and a limiter for the blend. */
#include "kernel/denormals.h"
#include "kernel/simd/extremes.h"
#include "kernel/simd/sample.h"
#include "model/blend.h"

/* What is kept of the two rows in use. */
typedef struct {
    line fxx, fxz, fzz, speed_x, speed_z, drift_x, drift_z, source_x, source_z;
} kept_row;

typedef struct {
    kept_row rows[2];
    line phi;
    line flux_x[FW_FIELDS];    /* through the low face of each cell */
    line flux_z[2][FW_FIELDS]; /* through the high face of each of the two rows */
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(double) * FW_WORKSPACE, "the scratch is too small");

/* The cells on one side of a row of faces, seen along the axis that crosses them. */
typedef struct {
    const double *state[FW_FIELDS], *flux[FW_FIELDS];
    const double *speed, *drift;
    ptrdiff_t out; /* to the next cell away from the face */
    gas_row gas;
} side;

FW_INLINE void take_row(const fw_sweep *sweep, kept_row *row, int j, tile t, terms with) {
    const double *h = tile_row(sweep->from, FW_H, j, t), *qx = tile_row(sweep->from, FW_QX, j, t);
    const double *qz = with.spanwise ? tile_row(sweep->from, FW_QZ, j, t) : NULL;
    const gas_row gas = gas_in_row(sweep, j, t, with);
    const double alpha = sweep->c->film.alpha;
    for (int i = -FW_LANES; i <= t.width; i += FW_LANES) {
        const cell here = cell_of(fw_load(h + i), fw_load(qx + i), load_if(with.spanwise, qz, i),
                                  alpha, gas, i, with);
        put(row->fxx, i, fw_flux_along(here.u));
        put(row->speed_x, i, fw_wave_speed(here.u));
        put(row->drift_x, i, fw_drift(here.u));
        put(row->source_x, i, fw_source_x(here.u, load_if(with.gas, gas.gradient_x, i)));
        if (with.spanwise) {
            put(row->fxz, i, fw_flux_across(here.u, here.w));
            put(row->fzz, i, fw_flux_along(here.w));
            put(row->speed_z, i, fw_wave_speed(here.w));
            put(row->drift_z, i, fw_drift(here.w));
            put(row->source_z, i, fw_source_z(here.w, load_if(with.gas, gas.gradient_z, i)));
        }
    }
}

/* Row j shifted by `shift` columns, as the side of x faces or of z faces; `out` points away from
 * them. */
FW_INLINE side side_of(const fw_sweep *sweep, const kept_row *row, int j, tile t, int shift,
                       int out, bool in_z, terms with) {
    const int at = MARGIN + shift;
    t.first += shift;
    side cells = {.gas = gas_in_row(sweep, j, t, with)};
    for (int field = 0; field < (with.spanwise ? FW_FIELDS : FW_QZ); field++)
        cells.state[field] = tile_row(sweep->from, field, j, t);
    cells.flux[FW_H] = cells.state[in_z ? FW_QZ : FW_QX];
    cells.flux[FW_QX] = (in_z ? row->fxz : row->fxx) + at;
    cells.flux[FW_QZ] = (in_z ? row->fzz : row->fxz) + at;
    cells.speed = (in_z ? row->speed_z : row->speed_x) + at;
    cells.drift = (in_z ? row->drift_z : row->drift_x) + at;
    cells.out = out * (in_z ? sweep->from->stride : 1);
    return cells;
}

FW_INLINE void limit_with(fw_limiter limiter, const side *low, const side *high, int faces,
                          double *phi) {
    for (int i = 0; i < faces; i += FW_LANES) {
        const fw_real h0 = fw_load(low->state[FW_H] + i), h1 = fw_load(high->state[FW_H] + i);
        put(phi, i,
            fw_limit(limiter, h0 - fw_load(low->state[FW_H] + low->out + i), h1 - h0,
                     fw_load(high->state[FW_H] + high->out + i) - h1,
                     fw_load(low->drift + i) + fw_load(high->drift + i)));
    }
}

static void limit(const fw_scheme *scheme, side low, side high, int faces, double *phi) {
    if (scheme->name == FW_LAX_WENDROFF)
        for (int i = 0; i < faces; i += FW_LANES)
            put(phi, i, fw_all(1));
    else if (scheme->limiter == FW_MINMOD)
        limit_with(FW_MINMOD, &low, &high, faces, phi);
    else
        limit_with(scheme->limiter, &low, &high, faces, phi);
}

FW_INLINE void lax_wendroff_flux(const fw_real mid[FW_FIELDS], double alpha, const side *low,
                                 const side *high, int i, bool in_z, terms with,
                                 fw_real flux[FW_FIELDS]) {
    const bool sheared_z = with.gas && with.spanwise;
    const fw_real shear_x =
        0.5 * (load_if(with.gas, low->gas.shear_x, i) + load_if(with.gas, high->gas.shear_x, i));
    const fw_real shear_z =
        0.5 * (load_if(sheared_z, low->gas.shear_z, i) + load_if(sheared_z, high->gas.shear_z, i));
    const fw_profile u = fw_profile_x(mid[FW_H], mid[FW_QX], alpha, shear_x, with.gas),
                     w = fw_profile_z(mid[FW_H], mid[FW_QZ], shear_z, with.gas);
    flux[FW_H] = mid[in_z ? FW_QZ : FW_QX];
    flux[FW_QX] = in_z ? fw_flux_across(u, w) : fw_flux_along(u);
    flux[FW_QZ] = in_z ? fw_flux_along(w) : fw_flux_across(u, w);
}

/* Lax-Wendroff's half step knows nothing of the capillary force, so the shortest capillary waves
 * grow under it. This third-order flux damps them. */
FW_INLINE fw_real damping(const side *low, const side *high, int field, int i, fw_real speed) {
    const double *u0 = low->state[field] + i, *u1 = high->state[field] + i;
    return (1.0 / 12) * speed *
           ((fw_load(u1 + high->out) - fw_load(u0 + low->out)) - 3 * (fw_load(u1) - fw_load(u0)));
}

/* A row of faces. The sponge of the face is the larger of those of its two cells. A row of the
 * state that is needed `soon` is fetched meanwhile. */
FW_INLINE void faces(const fw_sweep *sweep, workspace *work, side low, side high,
                     const double *sponge, const double *soon, int count, line *out, bool in_z,
                     terms with) {
    const fw_case *c = sweep->c;
    const int fields = with.spanwise ? FW_FIELDS : FW_QZ;
    const bool blending = c->scheme.name != FW_LAX_FRIEDRICHS,
               published = c->scheme.low_flux == FW_LOW_PUBLISHED;
    const bool capillary = c->film.capillarity,
               from_low = !in_z && c->film.configuration == FW_FALLING;
    const double alpha = c->film.alpha,
                 half_ratio = 0.5 * sweep->dt / (in_z ? c->grid.dz : c->grid.dx);
    /* The published flux is one-sided, and has dt/dx along z too. */
    const double pull = (from_low ? -sweep->dt : sweep->dt) / c->grid.dx;
    const ptrdiff_t size = sweep->patch->size;
    if (blending)
        limit(&c->scheme, low, high, count, work->phi);
    for (int i = 0; i < count; i += FW_LANES) {
        for (int field = 0; field < fields && with.spanwise && i % FW_PAD == 0; field++)
            fw_prefetch_for_later(soon + field * size + i);
        const fw_real speed = fw_max(fw_load(low.speed + i), fw_load(high.speed + i));
        fw_real mid[FW_FIELDS] = {0}, flux[FW_FIELDS], sharp[FW_FIELDS];
        for (int field = 0; field < fields; field++) {
            const fw_real u0 = fw_load(low.state[field] + i), u1 = fw_load(high.state[field] + i);
            const fw_real f0 = fw_load(low.flux[field] + i), f1 = fw_load(high.flux[field] + i);
            mid[field] = fw_add_times(half_ratio, f0 - f1, 0.5 * (u0 + u1));
            if (published)
                flux[field] = from_low ? fw_add_times(pull, mid[field] - u0, f0)
                                       : fw_add_times(pull, mid[field] - u1, f1);
            else
                flux[field] = 0.5 * fw_fma(speed, u0 - u1, f0 + f1);
        }
        if (blending) {
            const fw_real calm = in_z ? fw_max(fw_all(sponge[0]), fw_all(sponge[1]))
                                      : fw_max(fw_load(sponge + i - 1), fw_load(sponge + i));
            const fw_real phi = get(work->phi, i) * (1 - calm);
            lax_wendroff_flux(mid, alpha, &low, &high, i, in_z, with, sharp);
            for (int field = 0; field < fields && capillary; field++)
                sharp[field] += damping(&low, &high, field, i, speed);
            for (int field = 0; field < fields; field++)
                flux[field] = fw_fma(phi, sharp[field] - flux[field], flux[field]);
        }
        for (int field = 0; field < fields; field++)
            put(out[field], i, flux[field]);
    }
}

FW_INLINE void update_row(const fw_sweep *sweep, const workspace *work, int j, tile t, terms with) {
    const double per_dx = sweep->dt / sweep->c->grid.dx, per_dz = sweep->dt / sweep->c->grid.dz,
                 per_delta = sweep->dt / sweep->c->film.delta;
    const kept_row *row = &work->rows[j % 2];
    for (int field = 0; field < (with.spanwise ? FW_FIELDS : FW_QZ); field++) {
        const double *from = tile_row(sweep->from, field, j, t),
                     *source = field == FW_QX ? row->source_x : row->source_z;
        const double *flux_x = work->flux_x[field], *below = work->flux_z[(j + 1) % 2][field],
                     *above = work->flux_z[j % 2][field];
        double *to = tile_row(sweep->to, field, j, t);
        for (int i = 0; i < t.width; i += FW_LANES) {
            fw_real change = per_dx * (get(flux_x, i) - get(flux_x, i + 1));
            if (with.spanwise)
                change = fw_add_times(per_dz, get(below, i) - get(above, i), change);
            if (field != FW_H)
                change = fw_add_times(per_delta, get(source, i), change);
            fw_store(to + i, fw_load(from + i) + change);
        }
    }
}

FW_INLINE void sweep_tile(const fw_sweep *sweep, tile t, terms with, extremes *found) {
    workspace *work = (workspace *)sweep->scratch;
    const int first = with.spanwise ? -1 : 0;
    take_row(sweep, &work->rows[(first + 2) % 2], first, t, with);
    for (int j = first; j < sweep->patch->nz; j++) {
        kept_row *row = &work->rows[(j + 2) % 2], *next = &work->rows[(j + 1) % 2];
        if (with.spanwise) {
            take_row(sweep, next, j + 1, t, with);
            faces(sweep, work, side_of(sweep, row, j, t, 0, -1, true, with),
                  side_of(sweep, next, j + 1, t, 0, 1, true, with),
                  sweep->boundary->sponge_z + j + FW_GHOSTS, tile_row(sweep->from, 0, j + 3, t),
                  t.width, work->flux_z[(j + 2) % 2], true, with);
        }
        if (j < 0)
            continue;
        faces(sweep, work, side_of(sweep, row, j, t, -1, -1, false, with),
              side_of(sweep, row, j, t, 0, 1, false, with),
              tile_row(&sweep->boundary->sponge_x, 0, 0, t), tile_row(sweep->to, 0, j + 1, t),
              t.width + 1, work->flux_x, false, with);
        update_row(sweep, work, j, t, with);
        if (sweep->statistics)
            sample_row(sweep, j, t);
        if (sweep->extremes)
            measure_row(sweep, j, t, with, found);
    }
}

FW_INLINE void sweep_patch(const fw_sweep *sweep, terms with) {
    extremes found = no_extremes();
    for (int first = 0; first < sweep->patch->nx; first += FW_TILE)
        sweep_tile(sweep, tile_from(sweep->patch, first), with, &found);
    if (sweep->extremes)
        report_extremes(&found, sweep->extremes);
}

void FW_PER_ISA(fw_two_step)(const fw_sweep *sweep) {
    const unsigned mode = fw_flush_denormals();
    FW_SPECIALISE(sweep, false, sweep_patch, sweep);
    fw_restore_denormals(mode);
}
