/* The paper's schemes: one step with a forward-Euler source, row by row through tiles. */
#include "kernel/denormals.h"
#include "kernel/simd/extremes.h"
#include "kernel/simd/sample.h"
#include "kernel/simd/two_step_face.h"

/* What is kept of the two rows in use. */
typedef struct {
    row_buffer fxx, fxz, fzz, speed_x, speed_z, drift_x, drift_z, source_x, source_z;
} row_fluxes;

typedef struct {
    row_fluxes rows[2];
    row_buffer flux_x[FW_FIELDS], flux_z[FW_FIELDS]; /* through the low faces of each cell */
} workspace;

_Static_assert(sizeof(workspace) <= sizeof(double) * FW_WORKSPACE, "the scratch is too small");

FW_INLINE void row_of_cell_fluxes(const fw_stage *stage, row_fluxes *row, int j, tile t,
                                  flux_kind kind, active_terms terms) {
    const bool needs_speed = !kind.published || kind.capillary;
    const double *h = tile_row(stage->from, FW_H, j, t), *qx = tile_row(stage->from, FW_QX, j, t);
    const double *qz = terms.spanwise ? tile_row(stage->from, FW_QZ, j, t) : NULL;
    const gas_row gas = gas_in_row(stage, j, t, terms);
    const double alpha = stage->problem->film.alpha;
    fw_real inverse_h = 1 / fw_load(h - FW_LANES);
    for (ptrdiff_t i = -FW_LANES; i <= t.width; i += FW_LANES) {
        const cell here = cell_of(fw_load(h + i), take_inverse(&inverse_h, h + i), fw_load(qx + i),
                                  load_if(terms.spanwise, qz, i), alpha, gas, i, terms);
        row_store(row->fxx, i, MODEL(flux_along)(here.u));
        if (needs_speed)
            row_store(row->speed_x, i, MODEL(wave_speed)(here.u));
        row_store(row->drift_x, i, integral_drift(here.u));
        row_store(row->source_x, i, fw_net_force(here.u, load_if(terms.gas, gas.gradient_x, i)));
        if (terms.spanwise) {
            row_store(row->fxz, i, MODEL(flux_across)(here.u, here.w));
            row_store(row->fzz, i, MODEL(flux_along)(here.w));
            if (needs_speed)
                row_store(row->speed_z, i, MODEL(wave_speed)(here.w));
            row_store(row->drift_z, i, integral_drift(here.w));
            row_store(row->source_z, i,
                      fw_net_force(here.w, load_if(terms.gas, gas.gradient_z, i)));
        }
    }
}

/* Row j shifted by `shift` columns, as the side of x faces or of z faces; `out` points away from
 * them. */
FW_INLINE side side_of(const fw_stage *stage, const row_fluxes *row, int j, tile t, int shift,
                       int out, bool in_z, active_terms terms) {
    const int at = MARGIN + shift;
    t.first += shift;
    side cells = {.gas = gas_in_row(stage, j, t, terms)};
    for (int field = 0; field < fields_of(terms); field++)
        cells.state[field] = tile_row(stage->from, field, j, t);
    cells.flux[FW_H] = cells.state[in_z ? FW_QZ : FW_QX];
    cells.flux[FW_QX] = (in_z ? row->fxz : row->fxx) + at;
    cells.flux[FW_QZ] = (in_z ? row->fzz : row->fxz) + at;
    cells.speed = (in_z ? row->speed_z : row->speed_x) + at;
    cells.drift = (in_z ? row->drift_z : row->drift_x) + at;
    cells.out = out * (in_z ? stage->from->stride : 1);
    return cells;
}

/* A row of the state that is needed `soon` is fetched meanwhile. */
FW_INLINE void x_faces(const fw_stage *stage, workspace *work, int j, tile t, flux_kind kind,
                       active_terms terms) {
    const row_fluxes *row = &work->rows[j % 2];
    const faces at = faces_between(stage, side_of(stage, row, j, t, -1, -1, false, terms),
                                   side_of(stage, row, j, t, 0, 1, false, terms), false);
    const double *sponge = tile_row(&stage->boundary->sponge_x, 0, 0, t),
                 *soon = tile_row(stage->from, 0, j + 3, t);
    const ptrdiff_t size = stage->patch->size;
    for (ptrdiff_t i = 0; i <= t.width; i += FW_LANES) {
        fw_real flux[FW_FIELDS] = {0};
        face_flux(&at, i, fw_max(fw_load(sponge + i - 1), fw_load(sponge + i)), kind, terms, flux);
        FW_UNROLLED
        for (int field = 0; field < fields_of(terms); field++) {
            row_store(work->flux_x[field], i, flux[field]);
            if (terms.spanwise)
                fw_prefetch_for_later(soon + field * size + i);
        }
    }
}

/* Takes the high faces of row j along z. The ghost row, for which it is not `writing`, needs no
 * more. */
FW_INLINE void finish_row(const fw_stage *stage, workspace *work, int j, tile t, bool writing,
                          flux_kind kind, active_terms terms) {
    const double per_dx = stage->dt / stage->problem->grid.dx,
                 per_dz = stage->dt / stage->problem->grid.dz,
                 per_delta = stage->dt / stage->problem->film.delta;
    const row_fluxes *row = &work->rows[(j + 2) % 2], *next = &work->rows[(j + 1) % 2];
    const faces at =
        faces_between(stage, side_of(stage, row, j, t, 0, -1, true, terms),
                      side_of(stage, next, j + terms.spanwise, t, 0, 1, true, terms), true);
    const double *sponge_z = stage->boundary->sponge_z + j + stage->patch->ghost_rows;
    const fw_real sponge = fw_max(fw_all(sponge_z[0]), fw_all(sponge_z[terms.spanwise]));
    const ptrdiff_t size = stage->patch->size, stride = stage->patch->stride;
    double *to = tile_row(stage->to, FW_H, j, t);
    for (ptrdiff_t i = 0; i < t.width; i += FW_LANES) {
        fw_real high[FW_FIELDS] = {0};
        if (terms.spanwise)
            face_flux(&at, i, sponge, kind, terms, high);
        FW_UNROLLED
        for (int field = 0; field < fields_of(terms); field++) {
            const double *flux_x = work->flux_x[field],
                         *source = field == FW_QX ? row->source_x : row->source_z;
            fw_real change = per_dx * (row_load(flux_x, i) - row_load(flux_x, i + 1));
            if (terms.spanwise) {
                change = fw_axpy(per_dz, row_load(work->flux_z[field], i) - high[field], change);
                row_store(work->flux_z[field], i, high[field]);
                fw_prefetch_for_later(to + stride + field * size + i);
            }
            if (field != FW_H)
                change = fw_axpy(per_delta, row_load(source, i), change);
            if (writing)
                fw_store(to + field * size + i, fw_load(at.low.state[field] + i) + change);
        }
    }
}

FW_INLINE void advance_tile(const fw_stage *stage, tile t, flux_kind kind, active_terms terms,
                            extremes *found) {
    workspace *work = (workspace *)stage->scratch;
    const int first = terms.spanwise ? -1 : 0;
    row_of_cell_fluxes(stage, &work->rows[(first + 2) % 2], first, t, kind, terms);
    for (int j = first; j < stage->patch->nz; j++) {
        if (terms.spanwise)
            row_of_cell_fluxes(stage, &work->rows[(j + 1) % 2], j + 1, t, kind, terms);
        if (j >= 0)
            x_faces(stage, work, j, t, kind, terms);
        finish_row(stage, work, j, t, j >= 0, kind, terms);
        if (j < 0)
            continue;
        if (stage->statistics)
            sample_row(stage, j, t);
        if (stage->extremes)
            measure_row(stage, j, t, terms, found);
    }
}

FW_INLINE void advance_patch(const fw_stage *stage, flux_kind kind, active_terms terms) {
    extremes found = extremes_from(0);
    for (int first = 0; first < stage->patch->nx; first += FW_TILE)
        advance_tile(stage, tile_from(stage->patch, first), kind, terms, &found);
    if (stage->extremes)
        report_extremes(&found, stage->extremes);
}

/* The paper's own choices get loops without the others. */
FW_SEPARATE void advance_as_in_paper(const fw_stage *stage) {
    const flux_kind kind = {FW_BLENDED, FW_MINMOD, .published = true};
    FW_SPECIALISE(stage, false, advance_patch, stage, kind);
}

void FW_PER_ISA(fw_two_step)(const fw_stage *stage) {
    const unsigned mode = fw_flush_denormals();
    const fw_scheme *scheme = &stage->problem->scheme;
    const flux_kind kind = {scheme->name, scheme->limiter, scheme->low_flux == FW_LOW_PUBLISHED,
                            fw_has_own_pressure(&stage->problem->film)};
    if (FW_SPECIALISED && kind.name == FW_BLENDED && kind.limiter == FW_MINMOD && kind.published &&
        !kind.capillary)
        advance_as_in_paper(stage);
    else
        FW_SPECIALISE(stage, false, advance_patch, stage, kind);
    fw_restore_denormals(mode);
}
