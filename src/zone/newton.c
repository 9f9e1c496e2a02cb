/* Implicit steps that grow until they are Newton's. The kernel itself gives the rate of change, and
 * by differences its Jacobian, so no equation is written twice. */
#include "zone/newton.h"

#include <stdlib.h>

#include "grid/grading.h"
#include "maths/linear_algebra.h"

/* The unknowns are h and qx of each cell in turn. */
enum { STENCIL = 2 * FW_GHOSTS + 1, REACH = STENCIL, MOST_STEPS = 120 };

/* For the largest change of a step, over h. */
static const double aim = 0.3;

typedef struct {
    fw_zone *zone;
    int count;
    double *rate, *change, *jacobian, *band;
    int *pivots;
} newton;

static double *unknown(const fw_fields *fields, int k) {
    return fw_row(fields, k % 2, 0) + k / 2;
}

static double rate_of(const newton *n, int k) {
    return *unknown(&n->zone->memory.work, k) - *unknown(&n->zone->state, k);
}

/* Unknowns a stencil apart are nudged at once. */
static fw_status linearise(newton *n, fw_error *error) {
    const fw_fields *state = &n->zone->state;
    FW_TRY(fw_zone_tendency(n->zone, error));
    for (int k = 0; k < n->count; k++) {
        n->rate[k] = rate_of(n, k);
        n->change[k] = 3e-8 * *unknown(state, k - k % 2);
    }
    for (int first = 0; first < 2 * STENCIL; first++) {
        for (int k = first; k < n->count; k += 2 * STENCIL)
            *unknown(state, k) += n->change[k];
        FW_TRY(fw_zone_tendency(n->zone, error));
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

/* Solves for a step that lasts `time`, and in which the strip moves at most so many cells. Returns
 * the largest change over h. */
static double try_step(newton *n, double cells, double time) {
    for (ptrdiff_t k = 0; k < (ptrdiff_t)n->count * fw_band_rows(REACH); k++)
        n->band[k] = -n->jacobian[k];
    for (int k = 0; k < n->count; k++) {
        n->band[fw_band_entry(REACH, k, k)] +=
            1 / fmin(time, cells * fw_cell_size(&n->zone->problem.grid, k / 2));
        n->change[k] = n->rate[k];
    }
    double largest = fw_solve_banded(n->count, REACH, n->band, n->pivots, n->change) ? 0 : INFINITY;
    for (int k = 0; k < n->count; k++) {
        const double share = fabs(n->change[k]) / *unknown(&n->zone->state, k - k % 2);
        largest = isnan(share) ? INFINITY : fmax(largest, share);
    }
    return largest;
}

static void take_step(const newton *n) {
    for (int k = 0; k < n->count; k++)
        *unknown(&n->zone->state, k) += n->change[k];
}

static fw_status iterate(newton *n, fw_error *error) {
    const double newtons = 1e5;
    double cells = 0.5;
    for (int step = 0; step < MOST_STEPS && cells > 1e-6; step++) {
        FW_TRY(linearise(n, error));
        double change = try_step(n, cells, INFINITY);
        for (; change > 2 * aim && cells > 1e-6; step++)
            change = try_step(n, cells /= 4, INFINITY);
        take_step(n);
        if (cells == newtons && change < 1e-7)
            return FW_OK;
        cells = fmin(cells * fmin(aim / change, 4), newtons);
    }
    return FW_FAIL(
        error, FW_BREAKDOWN,
        "found no steady film under this jet; `filmwave run` shows what the film does instead");
}

static fw_status allocate(newton *n, fw_error *error) {
    FW_TRY(FW_NEW(n->rate, (size_t)n->count * (2 + 2 * fw_band_rows(REACH)), error));
    n->change = n->rate + n->count;
    n->jacobian = n->change + n->count;
    n->band = n->jacobian + (ptrdiff_t)n->count * fw_band_rows(REACH);
    return FW_NEW(n->pivots, n->count, error);
}

fw_status fw_zone_settle(fw_zone *zone, fw_error *error) {
    newton n = {zone, 2 * zone->problem.grid.cells_x};
    fw_status status = allocate(&n, error);
    if (status == FW_OK)
        status = iterate(&n, error);
    free(n.rate);
    free(n.pivots);
    return status;
}

static fw_status march(newton *n, double duration, fw_error *error) {
    double dt = duration;
    for (int step = 0; duration > 0; step++) {
        if (step == MOST_STEPS)
            return FW_FAIL(error, FW_BREAKDOWN, "the film changes too fast for long steps");
        FW_TRY(linearise(n, error));
        double change = try_step(n, INFINITY, dt = fmin(dt, duration));
        while (change > aim && dt > 0)
            change = try_step(n, INFINITY, dt /= 4);
        take_step(n);
        duration -= dt;
        dt *= 2;
    }
    return FW_OK;
}

fw_status fw_zone_march(fw_zone *zone, double duration, fw_error *error) {
    newton n = {zone, 2 * zone->problem.grid.cells_x};
    fw_status status = allocate(&n, error);
    if (status == FW_OK)
        status = march(&n, duration, error);
    free(n.rate);
    free(n.pivots);
    return status;
}
