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
    row_buffer fxx, fxz, fzz, speed_x, speed_z, drift_x, drift_z, source_x, source_z;
} row_fluxes;

typedef struct {
    row_fluxes rows[2];
    row_buffer phi;
    row_buffer flux_x[FW_FIELDS];    /* through the low face of each cell */
    row_buffer flux_z[2][FW_FIELDS]; /* through the high face of each of the two rows */
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(double) * FW_WORKSPACE, "the scratch is too small");

/* The cells on one side of a row of faces, seen along the axis that crosses them. */
typedef struct {
    const double *state[FW_FIELDS], *flux[FW_FIELDS];
    const double *speed, *drift;
    ptrdiff_t out; /* to the next cell away from the face */
    gas_row gas;
} side;

FW_INLINE void row_of_cell_fluxes(const fw_sweep *sweep, row_fluxes *row, int j, tile t,
                                  active_terms terms) {
    const double *h = tile_row(sweep->from, FW_H, j, t), *qx = tile_row(sweep->from, FW_QX, j, t);
    const double *qz = terms.spanwise ? tile_row(sweep->from, FW_QZ, j, t) : NULL;
    const gas_row gas = gas_in_row(sweep, j, t, terms);
    const double alpha = sweep->setup->film.alpha;
    for (int i = -FW_LANES; i <= t.width; i += FW_LANES) {
        const cell here = cell_of(fw_load(h + i), 1 / fw_load(h + i), fw_load(qx + i),
                                  load_if(terms.spanwise, qz, i), alpha, gas, i, terms);
        row_store(row->fxx, i, MODEL(flux_along)(here.u));
        row_store(row->speed_x, i, MODEL(wave_speed)(here.u));
        row_store(row->drift_x, i, integral_drift(here.u));
        row_store(row->source_x, i, fw_net_force(here.u, load_if(terms.gas, gas.gradient_x, i)));
        if (terms.spanwise) {
            row_store(row->fxz, i, MODEL(flux_across)(here.u, here.w));
            row_store(row->fzz, i, MODEL(flux_along)(here.w));
            row_store(row->speed_z, i, MODEL(wave_speed)(here.w));
            row_store(row->drift_z, i, integral_drift(here.w));
            row_store(row->source_z, i,
                      fw_net_force(here.w, load_if(terms.gas, gas.gradient_z, i)));
        }
    }
}

/* Row j shifted by `shift` columns, as the side of x faces or of z faces; `out` points away from
 * them. */
FW_INLINE side side_of(const fw_sweep *sweep, const row_fluxes *row, int j, tile t, int shift,
                       int out, bool in_z, active_terms terms) {
    const int at = MARGIN + shift;
    t.first += shift;
    side cells = {.gas = gas_in_row(sweep, j, t, terms)};
    for (int field = 0; field < (terms.spanwise ? FW_FIELDS : FW_QZ); field++)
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
        row_store(phi, i,
                  fw_limit(limiter, h0 - fw_load(low->state[FW_H] + low->out + i), h1 - h0,
                           fw_load(high->state[FW_H] + high->out + i) - h1,
                           fw_load(low->drift + i) + fw_load(high->drift + i)));
    }
}

static void limit(const fw_scheme *scheme, side low, side high, int faces, double *phi) {
    if (scheme->name == FW_LAX_WENDROFF)
        for (int i = 0; i < faces; i += FW_LANES)
            row_store(phi, i, fw_all(1));
    else if (scheme->limiter == FW_MINMOD)
        limit_with(FW_MINMOD, &low, &high, faces, phi);
    else
        limit_with(scheme->limiter, &low, &high, faces, phi);
}

FW_INLINE void lax_wendroff_flux(const fw_real mid[FW_FIELDS], double alpha, const side *low,
                                 const side *high, int i, bool in_z, active_terms terms,
                                 fw_real flux[FW_FIELDS]) {
    const bool sheared_z = terms.gas && terms.spanwise;
    const fw_real shear_x =
        0.5 * (load_if(terms.gas, low->gas.shear_x, i) + load_if(terms.gas, high->gas.shear_x, i));
    const fw_real shear_z =
        0.5 * (load_if(sheared_z, low->gas.shear_z, i) + load_if(sheared_z, high->gas.shear_z, i));
    const fw_profile u = fw_profile_x(mid[FW_H], mid[FW_QX], alpha, shear_x, terms.gas),
                     w = fw_profile_z(mid[FW_H], mid[FW_QZ], shear_z, terms.gas);
    flux[FW_H] = mid[in_z ? FW_QZ : FW_QX];
    flux[FW_QX] = in_z ? MODEL(flux_across)(u, w) : MODEL(flux_along)(u);
    flux[FW_QZ] = in_z ? MODEL(flux_along)(w) : MODEL(flux_across)(u, w);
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
                     const double *sponge, const double *soon, int count, row_buffer *out,
                     bool in_z, active_terms terms) {
    const fw_case *setup = sweep->setup;
    const int fields = terms.spanwise ? FW_FIELDS : FW_QZ;
    const bool blending = setup->scheme.name != FW_LAX_FRIEDRICHS,
               published = setup->scheme.low_flux == FW_LOW_PUBLISHED;
    const bool capillary = fw_has_own_pressure(&setup->film),
               from_low = !in_z && setup->film.configuration == FW_FALLING;
    const double alpha = setup->film.alpha,
                 half_ratio = 0.5 * sweep->dt / (in_z ? setup->grid.dz : setup->grid.dx);
    /* The published flux is one-sided, and has dt/dx along z too. */
    const double pull = (from_low ? -sweep->dt : sweep->dt) / setup->grid.dx;
    const ptrdiff_t size = sweep->patch->size;
    if (blending)
        limit(&setup->scheme, low, high, count, work->phi);
    for (int i = 0; i < count; i += FW_LANES) {
        for (int field = 0; field < fields && terms.spanwise && i % FW_PAD == 0; field++)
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
            const fw_real phi = row_load(work->phi, i) * (1 - calm);
            lax_wendroff_flux(mid, alpha, &low, &high, i, in_z, terms, sharp);
            for (int field = 0; field < fields && capillary; field++)
                sharp[field] += damping(&low, &high, field, i, speed);
            for (int field = 0; field < fields; field++)
                flux[field] = fw_fma(phi, sharp[field] - flux[field], flux[field]);
        }
        for (int field = 0; field < fields; field++)
            row_store(out[field], i, flux[field]);
    }
}

FW_INLINE void update_row(const fw_sweep *sweep, const workspace *work, int j, tile t,
                          active_terms terms) {
    const double per_dx = sweep->dt / sweep->setup->grid.dx,
                 per_dz = sweep->dt / sweep->setup->grid.dz,
                 per_delta = sweep->dt / sweep->setup->film.delta;
    const row_fluxes *row = &work->rows[j % 2];
    for (int field = 0; field < (terms.spanwise ? FW_FIELDS : FW_QZ); field++) {
        const double *from = tile_row(sweep->from, field, j, t),
                     *source = field == FW_QX ? row->source_x : row->source_z;
        const double *flux_x = work->flux_x[field], *below = work->flux_z[(j + 1) % 2][field],
                     *above = work->flux_z[j % 2][field];
        double *to = tile_row(sweep->to, field, j, t);
        for (int i = 0; i < t.width; i += FW_LANES) {
            fw_real change = per_dx * (row_load(flux_x, i) - row_load(flux_x, i + 1));
            if (terms.spanwise)
                change = fw_add_times(per_dz, row_load(below, i) - row_load(above, i), change);
            if (field != FW_H)
                change = fw_add_times(per_delta, row_load(source, i), change);
            fw_store(to + i, fw_load(from + i) + change);
        }
    }
}

FW_INLINE void sweep_tile(const fw_sweep *sweep, tile t, active_terms terms, extremes *found) {
    workspace *work = (workspace *)sweep->scratch;
    const int first = terms.spanwise ? -1 : 0;
    row_of_cell_fluxes(sweep, &work->rows[(first + 2) % 2], first, t, terms);
    for (int j = first; j < sweep->patch->nz; j++) {
        row_fluxes *row = &work->rows[(j + 2) % 2], *next = &work->rows[(j + 1) % 2];
        if (terms.spanwise) {
            row_of_cell_fluxes(sweep, next, j + 1, t, terms);
            faces(sweep, work, side_of(sweep, row, j, t, 0, -1, true, terms),
                  side_of(sweep, next, j + 1, t, 0, 1, true, terms),
                  sweep->boundary->sponge_z + j + FW_GHOSTS, tile_row(sweep->from, 0, j + 3, t),
                  t.width, work->flux_z[(j + 2) % 2], true, terms);
        }
        if (j < 0)
            continue;
        faces(sweep, work, side_of(sweep, row, j, t, -1, -1, false, terms),
              side_of(sweep, row, j, t, 0, 1, false, terms),
              tile_row(&sweep->boundary->sponge_x, 0, 0, t), tile_row(sweep->to, 0, j + 1, t),
              t.width + 1, work->flux_x, false, terms);
        update_row(sweep, work, j, t, terms);
        if (sweep->statistics)
            sample_row(sweep, j, t);
        if (sweep->extremes)
            measure_row(sweep, j, t, terms, found);
    }
}

FW_INLINE void sweep_patch(const fw_sweep *sweep, active_terms terms) {
    extremes found = extremes_from(0);
    for (int first = 0; first < sweep->patch->nx; first += FW_TILE)
        sweep_tile(sweep, tile_from(sweep->patch, first), terms, &found);
    if (sweep->extremes)
        report_extremes(&found, sweep->extremes);
}

void FW_PER_ISA(fw_two_step)(const fw_sweep *sweep) {
    const unsigned mode = fw_flush_denormals();
    FW_SPECIALISE(sweep, false, sweep_patch, sweep);
    fw_restore_denormals(mode);
}
