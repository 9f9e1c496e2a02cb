/* The film is found on ever finer grids until two agree. Each starts afresh from the knife model's:
 * from a coarser grid's film, Newton's method may jump to a steady one that no run would reach. */
#include "zone/steady.h"

#include <stdlib.h>

#include "grid/grading.h"
#include "zone/jet_line.h"
#include "zone/newton.h"

static const double agreement = 0.003;

static fw_status open_line(fw_jet_line *l, const fw_steady_task *task, double refinement,
                           fw_error *error) {
    const double above = 24 * task->jet.pressure_width;
    return fw_jet_line_open(l, task, (fw_upper_strip){above, above / 50}, refinement, error);
}

static fw_status settle(fw_jet_line *l, fw_steady_film *film, fw_error *error) {
    FW_TRY(fw_zone_settle(l->zone, error));
    const int sponge = fw_sponge_cells(l->grid.cells_x, l->grid.refine_x);
    fw_steady_film_free(film);
    film->count = l->grid.cells_x - 2 * sponge;
    FW_TRY(FW_NEW(film->x, film->count, error));
    FW_TRY(FW_NEW(film->h, film->count, error));
    for (int i = 0; i < film->count; i++) {
        film->x[i] = fw_cell_x(&l->grid, sponge + i) - l->zone->problem.jet.start.position;
        film->h[i] = fw_row(&l->zone->state, FW_H, 0)[sponge + i];
    }
    film->rate = fw_row(&l->zone->state, FW_QX, 0)[sponge + 8];
    return FW_OK;
}

static fw_status find_on_grid(const fw_steady_task *task, double refinement, fw_steady_film *film,
                              fw_error *error) {
    fw_jet_line l = {0};
    fw_status status = open_line(&l, task, refinement, error);
    if (status == FW_OK)
        status = settle(&l, film, error);
    fw_jet_line_close(&l);
    return status;
}

/* Where a foot is nearly too steep for the cells, Newton's steps can circle for ever. The next grid
 * may do better. */
fw_status fw_find_steady_film(const fw_steady_task *task, fw_steady_film *film, fw_error *error) {
    *film = (fw_steady_film){.rate = NAN};
    double rates[FW_MOST_GRIDS];
    for (int k = 0, failures = 0; k < FW_MOST_GRIDS; k++) {
        const double coarser = film->rate,
                     refinement = task->problem->grid.refine_x * pow(FW_FINER_BY, k);
        const fw_status status = find_on_grid(task, refinement, film, error);
        rates[k] = status == FW_OK ? film->rate : NAN;
        for (int n = k; n >= 0 && fabs(rates[n] / film->rate - 1) < 2 * agreement; n--)
            film->refinement = pow(FW_FINER_BY, n);
        if (status == FW_OK ? fabs(coarser / film->rate - 1) < agreement
                            : status != FW_BREAKDOWN || ++failures == FW_MOST_FAILED_GRIDS)
            return status;
    }
    return FW_FAIL(error, FW_BREAKDOWN,
                   "the steady film under this jet differs from grid to grid by more than %g %%; "
                   "raise grid.refine_x, or see with `filmwave run` what the film does",
                   100 * agreement);
}

void fw_steady_film_free(fw_steady_film *film) {
    free(film->x);
    free(film->h);
    film->x = film->h = NULL;
}

fw_status fw_steady_rate(const fw_steady_task *task, double *rate, fw_error *error) {
    fw_steady_film film;
    const fw_status status = fw_find_steady_film(task, &film, error);
    *rate = status == FW_OK ? film.rate : NAN;
    fw_steady_film_free(&film);
    return status;
}

double fw_steady_refinement(const fw_problem *problem, const fw_jet_state *jet) {
    fw_problem unrefined = *problem;
    fw_steady_film film;
    fw_error none;
    unrefined.grid.refine_x = 1;
    const fw_status status =
        fw_find_steady_film(&(fw_steady_task){&unrefined, *jet, NAN}, &film, &none);
    fw_steady_film_free(&film);
    return status == FW_OK ? film.refinement : FW_FINER_BY;
}

static fw_status follow(fw_jet_line *l, const fw_steady_task *task, fw_settling *found,
                        fw_error *error) {
    FW_TRY(open_line(l, task, FW_FINER_BY, error));
    const fw_jet_state *jet = &l->zone->problem.jet.start;
    const int above = (int)fw_index_at(&l->grid, jet->position - 3 * jet->pressure_width);
    const double first = jet->pressure_width, last = 50 * (l->grid.length_x - jet->position);
    for (int k = 0; k < FW_SETTLING_TIMES; k++) {
        found->time[k] = first * pow(last / first, k / (FW_SETTLING_TIMES - 1.0));
        FW_TRY(fw_zone_march(l->zone, found->time[k] - (k ? found->time[k - 1] : 0), error));
        found->coating[k] = -fw_row(&l->zone->state, FW_QX, 0)[above];
    }
    return FW_OK;
}

fw_status fw_follow_settling(const fw_steady_task *task, fw_settling *found, fw_error *error) {
    fw_jet_line l = {0};
    const fw_status status = follow(&l, task, found, error);
    fw_jet_line_close(&l);
    return status;
}
