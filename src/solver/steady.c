/* Implicit steps that grow until they are Newton's. The kernel itself gives the rate of change, and
 * by differences its Jacobian, so no equation is written twice. */
#include "solver/steady.h"

#include <stdlib.h>

#include "model/grading.h"
#include "model/grid_choice.h"
#include "model/run_back.h"
#include "solver/solver.h"

void dgbsv_(const int *n, const int *below, const int *above, const int *columns, double *band,
            const int *rows, int *pivots, double *values, const int *count, int *info);

/* The unknowns are h and qx of each cell in turn. */
enum { STENCIL = 2 * FW_GHOSTS + 1, REACH = STENCIL, BAND_ROWS = 3 * REACH + 1, MOST_STEPS = 120 };

typedef struct {
    fw_solver *solver;
    int count;
    double *rate, *change, *jacobian, *band;
    int *pivots;
} newton;

static double *unknown(const fw_fields *fields, int k) {
    return fw_row(fields, k % 2, 0) + k / 2;
}

static double rate_of(const newton *n, int k) {
    return *unknown(&n->solver->work, k) - *unknown(&n->solver->state, k);
}

static ptrdiff_t entry(int row, int column) {
    return (ptrdiff_t)column * BAND_ROWS + (2 * REACH + row - column);
}

/* Unknowns a stencil apart are nudged at once. */
static fw_status linearise(newton *n, fw_error *error) {
    const fw_fields *state = &n->solver->state;
    FW_TRY(fw_solver_tendency(n->solver, error));
    for (int k = 0; k < n->count; k++) {
        n->rate[k] = rate_of(n, k);
        n->change[k] = 3e-8 * *unknown(state, k - k % 2);
    }
    for (int first = 0; first < 2 * STENCIL; first++) {
        for (int k = first; k < n->count; k += 2 * STENCIL)
            *unknown(state, k) += n->change[k];
        FW_TRY(fw_solver_tendency(n->solver, error));
        for (int k = first; k < n->count; k += 2 * STENCIL) {
            for (int row = 2 * (k / 2 - FW_GHOSTS); row < 2 * (k / 2 + FW_GHOSTS + 1); row++)
                if (row >= 0 && row < n->count)
                    n->jacobian[entry(row, k)] = (rate_of(n, row) - n->rate[row]) / n->change[k];
            *unknown(state, k) -= n->change[k];
        }
    }
    return FW_OK;
}

/* Solves for a step in which the strip moves so many cells. Returns the largest change over h. */
static double try_step(newton *n, double cells) {
    const int reach = REACH, rows = BAND_ROWS, one = 1;
    int singular = 0;
    for (ptrdiff_t k = 0; k < (ptrdiff_t)n->count * BAND_ROWS; k++)
        n->band[k] = -n->jacobian[k];
    for (int k = 0; k < n->count; k++) {
        n->band[entry(k, k)] += 1 / (cells * fw_cell_size(&n->solver->setup->grid, k / 2));
        n->change[k] = n->rate[k];
    }
    dgbsv_(&n->count, &reach, &reach, &one, n->band, &rows, n->pivots, n->change, &n->count,
           &singular);
    double largest = singular ? INFINITY : 0;
    for (int k = 0; k < n->count; k++) {
        const double share = fabs(n->change[k]) / *unknown(&n->solver->state, k - k % 2);
        largest = isnan(share) ? INFINITY : fmax(largest, share);
    }
    return largest;
}

static fw_status settle(newton *n, fw_error *error) {
    const double aim = 0.3, newtons = 1e5;
    double cells = 0.5;
    for (int step = 0; step < MOST_STEPS && cells > 1e-6; step++) {
        FW_TRY(linearise(n, error));
        double change = try_step(n, cells);
        for (; change > 2 * aim && cells > 1e-6; step++)
            change = try_step(n, cells /= 4);
        for (int k = 0; k < n->count; k++)
            *unknown(&n->solver->state, k) += n->change[k];
        if (cells == newtons && change < 1e-7)
            return FW_OK;
        cells = fmin(cells * fmin(aim / change, 4), newtons);
    }
    return FW_FAIL(
        error, FW_BREAKDOWN,
        "found no steady film under this jet; `filmwave run` shows what the film does instead");
}

static fw_status solve(newton *n, const fw_case *line, fw_steady_film *film, fw_error *error) {
    const fw_grid *grid = &line->grid;
    n->count = 2 * grid->cells_x;
    FW_TRY(fw_solver_create(MPI_COMM_SELF, line, &n->solver, error));
    FW_TRY(FW_NEW(n->rate, (size_t)n->count * (2 + 2 * BAND_ROWS), error));
    FW_TRY(FW_NEW(n->pivots, n->count, error));
    n->change = n->rate + n->count;
    n->jacobian = n->change + n->count;
    n->band = n->jacobian + (ptrdiff_t)n->count * BAND_ROWS;
    FW_TRY(settle(n, error));
    const int sponge = fw_sponge_cells(grid->cells_x, grid->refine_x);
    film->count = grid->cells_x - 2 * sponge;
    FW_TRY(FW_NEW(film->x, film->count, error));
    FW_TRY(FW_NEW(film->h, film->count, error));
    for (int i = 0; i < film->count; i++) {
        film->x[i] = fw_cell_x(grid, sponge + i) - line->jet.start_position;
        film->h[i] = fw_row(&n->solver->state, FW_H, 0)[sponge + i];
    }
    film->rate = fw_row(&n->solver->state, FW_QX, 0)[sponge + 8];
    return FW_OK;
}

static fw_status find_on_grid(const fw_case *setup, const fw_jet_state *jet, double below,
                              double end_slope, double refinement, fw_steady_film *film,
                              fw_error *error) {
    *film = (fw_steady_film){.rate = NAN};
    fw_jet_state frozen = *jet;
    frozen.position = 24 * jet->pressure_width;
    const fw_jet_range range = fw_range_of(&frozen);
    fw_grid_choice choice = {frozen.position +
                             (isnan(below) ? fw_reach_below(&setup->film, &range) : below)};
    fw_grade_round_jet(&setup->film, &range, frozen.position / 50, &choice);
    fw_case line = {.film = setup->film,
                    .grid = {.length_x = choice.length,
                             .length_z = 1,
                             .dz = 1,
                             .cells_z = 1,
                             .refine_x = refinement,
                             .spacing_x = {choice.spacing, "the steady film's grid", FW_USES_X,
                                           .message_units = &setup->message_units}},
                    .boundary.x = FW_X_OPEN,
                    .jet = {.start_position = frozen.position,
                            .frozen = &frozen,
                            .end_slope = isnan(end_slope) ? fw_run_back_slope(&setup->film, &frozen,
                                                                              choice.length)
                                                          : end_slope},
                    .time.step = NAN,
                    .output.statistics_from = NAN,
                    .settings = setup->settings,
                    .usages = setup->usages,
                    .message_units = setup->message_units};
    newton n = {0};
    fw_status status = fw_grade(&line.grid, false, error);
    if (status == FW_OK)
        status = solve(&n, &line, film, error);
    fw_solver_free(n.solver);
    free(n.rate);
    free(n.pivots);
    fw_grading_free(&line.grid);
    return status;
}

/* Where a foot is nearly too steep for the cells, Newton's steps can circle for ever. */
fw_status fw_find_steady_film(const fw_case *setup, const fw_jet_state *jet, double below,
                              double end_slope, fw_steady_film *film, fw_error *error) {
    fw_status status = FW_BREAKDOWN;
    for (int attempt = 0; attempt < 3 && status == FW_BREAKDOWN; attempt++)
        status = find_on_grid(setup, jet, below, end_slope,
                              setup->grid.refine_x * (1 + 0.6 * attempt), film, error);
    return status;
}

fw_status fw_steady_rate(const fw_case *setup, const fw_jet_state *jet, double below,
                         double end_slope, double *rate, fw_error *error) {
    fw_steady_film film;
    const fw_status status = fw_find_steady_film(setup, jet, below, end_slope, &film, error);
    *rate = film.rate;
    free(film.x);
    free(film.h);
    return status;
}
