/* The film at t = 0: from formulas, from the knife model, or from samples. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "jet/knife.h"
#include "model/profile.h"
#include "zone/zone.h"

typedef struct {
    const fw_problem *problem;
    const fw_patch *patch;
    const fw_fields *state;
    double *x, *z;
    fw_formula formula[FW_FIELDS];
    fw_jet_cursor jet;
    fw_samples *samples;
} start;

static void flat_rates(const start *s, int j) {
    const double *h = fw_row(s->state, FW_H, j);
    double *qx = fw_row(s->state, FW_QX, j);
    for (int i = 0; i < s->patch->nx; i++)
        qx[i] = fw_flat_rate(h[i], s->problem->film.alpha + s->problem->drift);
}

static fw_status knife_row(start *s, int j, fw_error *error) {
    FW_TRY(fw_jet_move(&s->jet, s->z[j], 0, error));
    const fw_jet_state *jet = &s->jet.state;
    const fw_knife knife = fw_knife_solve(jet);
    for (int i = 0; i < s->patch->nx; i++) {
        fw_row(s->state, FW_H, j)[i] = fw_knife_profile(jet, knife, s->x[i] - jet->position);
        fw_row(s->state, FW_QX, j)[i] = knife.rate;
    }
    return FW_OK;
}

static fw_status formula_row(start *s, int j, fw_error *error) {
    const bool has_formula = s->formula[FW_H].expression->text;
    double *h = fw_row(s->state, FW_H, j);
    if (!has_formula && s->problem->jet.present) {
        FW_TRY(knife_row(s, j, error));
    } else {
        for (int i = 0; i < s->patch->nx; i++)
            h[i] = s->problem->film.h0;
        FW_TRY(has_formula ? fw_formula_row(&s->formula[FW_H], s->x, NULL, s->patch->nx, s->z[j], 0,
                                            h, error)
                           : FW_OK);
        flat_rates(s, j);
    }
    for (int field = FW_QX; field < s->patch->fields; field++)
        if (s->formula[field].expression->text)
            FW_TRY(fw_formula_row(&s->formula[field], s->x, h, s->patch->nx, s->z[j], 0,
                                  fw_row(s->state, field, j), error));
    return FW_OK;
}

static fw_status from_formulas(start *s, fw_error *error) {
    const fw_expression *given = s->problem->initial.formula;
    FW_TRY(fw_jet_open(&s->jet, &s->problem->jet, error));
    unsigned uses = s->jet.uses;
    for (int field = 0; field < FW_FIELDS; field++) {
        FW_TRY(fw_formula_open(&s->formula[field], &given[field], error));
        uses |= given[field].uses;
    }
    for (int j = 0; j < s->patch->nz; j++) {
        if (j == 0 || uses & FW_USES_Z)
            FW_TRY(formula_row(s, j, error));
        else
            for (int field = 0; field < s->patch->fields; field++)
                memcpy(fw_row(s->state, field, j), fw_row(s->state, field, 0),
                       (size_t)s->patch->nx * sizeof(double));
    }
    return FW_OK;
}

static fw_status from_samples(start *s, fw_error *error) {
    static const double mid_span = NAN;
    for (int field = 0; field < s->patch->fields; field++) {
        if (!s->samples->field[field].present) {
            for (int j = 0; field == FW_QX && j < s->patch->nz; j++)
                flat_rates(s, j);
            continue;
        }
        const fw_targets targets = {s->x,
                                    fw_is_3d(&s->problem->grid) ? s->z : &mid_span,
                                    s->patch->nx,
                                    s->patch->nz,
                                    fw_row(s->state, field, 0),
                                    s->patch->stride};
        FW_TRY(s->samples->interpolate(s->samples, field, s->samples->field[field].times.count - 1,
                                       &targets, error));
    }
    return FW_OK;
}

/* The flow rate changes as a flat film's does. */
static fw_status add_noise(start *s, fw_error *error) {
    const fw_problem *problem = s->problem;
    const fw_initial_noise *given = &problem->initial_noise;
    const double alpha = fw_film_in_laboratory(problem).alpha;
    /* No seed of the inlet is negative, so its noise is another. */
    const fw_noise_form along = {0, given->wavelength, given->length,
                                 problem->boundary.x == FW_X_PERIODIC},
                        across = {-1 - given->seed, given->wavelength,
                                  fw_is_3d(&problem->grid) ? problem->grid.length_z : 0,
                                  problem->boundary.z == FW_Z_PERIODIC};
    fw_noise_window *columns = NULL;
    FW_TRY(FW_NEW(columns, s->patch->nx, error));
    for (int i = 0; i < s->patch->nx; i++)
        columns[i] = fw_noise_along(along, s->x[i]);
    for (int j = 0; j < s->patch->nz; j++) {
        fw_noise noise = fw_noise_at(across, s->z[j]);
        noise.period_along = fw_noise_period(along);
        double *h = fw_row(s->state, FW_H, j), *qx = fw_row(s->state, FW_QX, j);
        for (int i = 0; i < s->patch->nx; i++) {
            const double smooth = fw_flat_rate(h[i], alpha);
            h[i] *= 1 + given->size * fw_noise_value(&noise, &columns[i]);
            qx[i] += fw_flat_rate(h[i], alpha) - smooth;
        }
    }
    free(columns);
    return FW_OK;
}

static fw_status fill(start *s, fw_error *error) {
    const fw_problem *problem = s->problem;
    const fw_patch *patch = s->patch;
    const fw_expression *h = &problem->initial.formula[FW_H];
    FW_TRY(FW_NEW(s->x, patch->nx, error));
    FW_TRY(FW_NEW(s->z, patch->nz, error));
    /* A far zone reaches past the laboratory's domain, where the film is as in its last cell. */
    for (int i = 0; i < patch->nx; i++)
        s->x[i] = fmax(fw_cell_x(&problem->grid, patch->first_x + i),
                       fw_moves_with_wall(problem) ? problem->grid.dx / 2 : 0);
    for (int j = 0; j < patch->nz; j++)
        s->z[j] = fw_cell_z(&problem->grid, patch->first_z + j);
    FW_TRY(fw_samples_open(&problem->initial.samples, &s->samples, error));
    FW_TRY(s->samples ? from_samples(s, error) : from_formulas(s, error));
    FW_TRY(problem->initial_noise.size > 0 ? add_noise(s, error) : FW_OK);
    for (int j = 0; j < patch->nz && fw_moves_with_wall(problem); j++)
        for (int i = 0; i < patch->nx; i++)
            fw_row(s->state, FW_QX, j)[i] -= problem->drift * fw_row(s->state, FW_H, j)[i];
    for (int j = 0; j < patch->nz; j++)
        for (int i = 0; i < patch->nx; i++)
            if (!(fw_row(s->state, FW_H, j)[i] > 0))
                return FW_REFUSE(
                    error, "%s: h = %s at %s; the film must be thicker than 0 everywhere",
                    s->samples                        ? s->samples->origin.chars
                    : problem->initial_noise.size > 0 ? "the initial film, with initial.noise"
                    : h->text                         ? h->origin
                                                      : "the initial film",
                    fw_say_in(&h->unit, fw_row(s->state, FW_H, j)[i]).chars,
                    fw_say_place(&problem->message_units, s->x[i], s->z[j], NAN).chars);
    return FW_OK;
}

fw_status fw_initial_state(const fw_problem *problem, const fw_patch *patch, const fw_fields *state,
                           fw_error *error) {
    start s = {.problem = problem, .patch = patch, .state = state};
    const fw_status status = fill(&s, error);
    for (int field = 0; field < FW_FIELDS; field++)
        fw_formula_close(&s.formula[field]);
    fw_jet_close(&s.jet);
    fw_samples_close(s.samples);
    free(s.x);
    free(s.z);
    return status;
}
