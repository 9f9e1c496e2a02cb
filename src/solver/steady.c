/* Implicit steps that grow until they are Newton's. The kernel itself gives the rate of change, and
 * by differences its Jacobian, so no equation is written twice. */
#include "solver/steady.h"

#include <stdlib.h>

#include "grid/grading.h"
#include "maths/linear_algebra.h"
#include "resolution/grid_choice.h"
#include "solver/solver.h"

/* The unknowns are h and qx of each cell in turn. */
enum { STENCIL = 2 * FW_GHOSTS + 1, REACH = STENCIL, MOST_STEPS = 120 };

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
    return *unknown(&n->solver->memory.work, k) - *unknown(&n->solver->state, k);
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
                    n->jacobian[fw_band_entry(REACH, row, k)] =
                        (rate_of(n, row) - n->rate[row]) / n->change[k];
            *unknown(state, k) -= n->change[k];
        }
    }
    return FW_OK;
}

/* Solves for a step in which the strip moves so many cells. Returns the largest change over h. */
static double try_step(newton *n, double cells) {

    for (ptrdiff_t k = 0; k < (ptrdiff_t)n->count * fw_band_rows(REACH); k++)
        n->band[k] = -n->jacobian[k];
    for (int k = 0; k < n->count; k++) {
        n->band[fw_band_entry(REACH, k, k)] +=
            1 / (cells * fw_cell_size(&n->solver->problem.grid, k / 2));
        n->change[k] = n->rate[k];
    }
    double largest = fw_solve_banded(n->count, REACH, n->band, n->pivots, n->change) ? 0 : INFINITY;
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

static fw_status solve(newton *n, const fw_problem *line, fw_steady_film *film, fw_error *error) {
    const fw_grid *grid = &line->grid;
    n->count = 2 * grid->cells_x;
    FW_TRY(fw_solver_open(MPI_COMM_SELF, line, (fw_layout){1, 1}, &n->solver, error));
    FW_TRY(fw_solver_start(n->solver, error));
    FW_TRY(FW_NEW(n->rate, (size_t)n->count * (2 + 2 * fw_band_rows(REACH)), error));
    FW_TRY(FW_NEW(n->pivots, n->count, error));
    n->change = n->rate + n->count;
    n->jacobian = n->change + n->count;
    n->band = n->jacobian + (ptrdiff_t)n->count * fw_band_rows(REACH);
    FW_TRY(settle(n, error));
    const int sponge = fw_sponge_cells(grid->cells_x, grid->refine_x);
    film->count = grid->cells_x - 2 * sponge;
    FW_TRY(FW_NEW(film->x, film->count, error));
    FW_TRY(FW_NEW(film->h, film->count, error));
    for (int i = 0; i < film->count; i++) {
        film->x[i] = fw_cell_x(grid, sponge + i) - line->jet.start.position;
        film->h[i] = fw_row(&n->solver->state, FW_H, 0)[sponge + i];
    }
    film->rate = fw_row(&n->solver->state, FW_QX, 0)[sponge + 8];
    return FW_OK;
}

static fw_status find_on_grid(const fw_steady_task *task, double refinement, fw_steady_film *film,
                              fw_error *error) {
    const fw_film *liquid = &task->problem->film;
    const fw_message_units *units = &task->problem->message_units;
    *film = (fw_steady_film){.rate = NAN};
    fw_jet jet = fw_fixed_jet(task->jet);
    const double above = jet.start.position = 24 * jet.start.pressure_width;
    const fw_jet_range range = fw_range_of(&jet.start);
    fw_grid_choice choice = {above +
                             (isnan(task->below) ? fw_reach_below(liquid, &range) : task->below)};
    fw_grade_round_jet(liquid, &range, above / 50, &choice);
    fw_grid grid = {
        .length_x = choice.length,
        .length_z = 1,
        .dz = 1,
        .cells_z = 1,
        .refine_x = refinement,
        .spacing_x = {choice.spacing, "the steady film's grid", FW_USES_X, .message_units = units}};
    newton n = {0};
    fw_status status = fw_grade(&grid, false, error);
    fw_problem line = fw_problem_make(liquid, &grid, (fw_boundaries){.x = FW_X_OPEN}, &jet, units);
    if (!isnan(task->below))
        line.end_slope = task->problem->end_slope;
    if (status == FW_OK)
        status = solve(&n, &line, film, error);
    fw_solver_free(n.solver);
    free(n.rate);
    free(n.pivots);
    fw_grading_free(&grid);
    return status;
}

/* Where a foot is nearly too steep for the cells, Newton's steps can circle for ever. */
fw_status fw_find_steady_film(const fw_steady_task *task, fw_steady_film *film, fw_error *error) {
    fw_status status = FW_BREAKDOWN;
    for (int attempt = 0; attempt < 3 && status == FW_BREAKDOWN; attempt++)
        status =
            find_on_grid(task, task->problem->grid.refine_x * (1 + 0.6 * attempt), film, error);
    return status;
}

fw_status fw_steady_rate(const fw_steady_task *task, double *rate, fw_error *error) {
    fw_steady_film film;
    const fw_status status = fw_find_steady_film(task, &film, error);
    *rate = film.rate;
    free(film.x);
    free(film.h);
    return status;
}
