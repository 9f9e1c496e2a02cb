/* Implicit steps that grow until they are Newton's. */
#include "zone/newton.h"

#include <stdlib.h>

#include "grid/grading.h"
#include "maths/linear_algebra.h"
#include "zone/jacobian.h"

enum { MOST_STEPS = 120 };

/* For the largest change of a step, over h. */
static const double aim = 0.3;

typedef struct {
    fw_jacobian jacobian;
    double *change, *band;
    int *pivots;
} newton;

/* Solves for a step that lasts `time`, and in which the strip moves at most so many cells. Returns
 * the largest change over h. */
static double try_step(newton *n, double cells, double time) {
    const fw_jacobian *j = &n->jacobian;
    for (ptrdiff_t k = 0; k < (ptrdiff_t)j->count * fw_band_rows(j->reach); k++)
        n->band[k] = -j->band[k];
    for (int k = 0; k < j->count; k++) {
        n->band[fw_band_entry(j->reach, k, k)] +=
            1 / fmin(time, cells * fw_cell_size(&j->zone->problem.grid, k / j->fields));
        n->change[k] = j->rate[k];
    }
    double largest =
        fw_solve_banded(j->count, j->reach, n->band, n->pivots, n->change) ? 0 : INFINITY;
    for (int k = 0; k < j->count; k++) {
        const double share = fabs(n->change[k]) / fw_thickness_at_unknown(j, k);
        largest = isnan(share) ? INFINITY : fmax(largest, share);
    }
    return largest;
}

static void take_step(const newton *n) {
    for (int k = 0; k < n->jacobian.count; k++)
        fw_change_unknown(&n->jacobian, k, n->change[k]);
}

static fw_status iterate(newton *n, fw_error *error) {
    const double newtons = 1e5;
    double cells = 0.5;
    for (int step = 0; step < MOST_STEPS && cells > 1e-6; step++) {
        FW_TRY(fw_linearise(&n->jacobian, error));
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

static fw_status open_newton(newton *n, fw_zone *zone, fw_error *error) {
    FW_TRY(fw_jacobian_open(&n->jacobian, zone, error));
    const int count = n->jacobian.count;
    FW_TRY(FW_NEW(n->change, count, error));
    FW_TRY(FW_NEW(n->band, (size_t)count * (size_t)fw_band_rows(n->jacobian.reach), error));
    return FW_NEW(n->pivots, count, error);
}

static void close_newton(newton *n) {
    fw_jacobian_close(&n->jacobian);
    free(n->change);
    free(n->band);
    free(n->pivots);
}

fw_status fw_zone_settle(fw_zone *zone, fw_error *error) {
    newton n = {0};
    fw_status status = open_newton(&n, zone, error);
    if (status == FW_OK)
        status = iterate(&n, error);
    close_newton(&n);
    return status;
}

static fw_status march(newton *n, double duration, fw_error *error) {
    double dt = duration;
    for (int step = 0; duration > 0; step++) {
        if (step == MOST_STEPS)
            return FW_FAIL(error, FW_BREAKDOWN, "the film changes too fast for long steps");
        FW_TRY(fw_linearise(&n->jacobian, error));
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
    newton n = {0};
    fw_status status = open_newton(&n, zone, error);
    if (status == FW_OK)
        status = march(&n, duration, error);
    close_newton(&n);
    return status;
}
