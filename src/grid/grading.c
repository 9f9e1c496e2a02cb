#include "grid/grading.h"

#include <stdlib.h>

#include "maths/interpolation.h"

enum { MOST_CELLS = 4000000, M = FW_GRID_MARGIN };

/* From one cell to the next. Past it the map is too rough to difference. */
static const double steepest_growth = 1.3;

typedef struct {
    const fw_grid *grid;
    fw_formula formula;
    double stretch; /* of all cells, to make their number whole */
    double bad_x;   /* where the formula gives no size; else NaN */
} walk;

static double size_at(walk *w, double x) {
    x = fmin(x, w->grid->length_x);
    const double size = fw_formula_at(&w->formula, x, 0, 0) / w->grid->refine_x;
    if (size > 0 && isfinite(size))
        return size * w->stretch;
    w->bad_x = isnan(w->bad_x) ? x : w->bad_x;
    return w->grid->length_x;
}

/* By Runge-Kutta on dx/di = size(x). */
static double half_a_cell_on(walk *w, double x) {
    const double a = size_at(w, x), b = size_at(w, x + a / 4), c = size_at(w, x + b / 4);
    return x + (a + 2 * (b + c) + size_at(w, x + c / 2)) / 12;
}

static double count_cells(walk *w) {
    const double length = w->grid->length_x;
    double x = 0;
    for (int halves = 0; halves < 2 * MOST_CELLS; halves++) {
        const double next = half_a_cell_on(w, x);
        if (next >= length)
            return (halves + (length - x) / (next - x)) / 2;
        x = next;
    }
    return INFINITY;
}

static void place_centres(walk *w, double *x, int cells, bool periodic) {
    const double length = w->grid->length_x;
    double face = 0;
    for (int i = 0; i < cells; i++) {
        x[i] = half_a_cell_on(w, face);
        face = half_a_cell_on(w, x[i]);
    }
    for (int i = 0; i < cells; i++)
        x[i] *= length / face;
    /* Past an end that is not periodic, the cells go on growing as they did. */
    for (int k = 1, last = cells - 1; k <= M; k++) {
        x[-k] = periodic ? x[cells - k] - length
                         : x[1 - k] - pow(x[2 - k] - x[1 - k], 2) / (x[3 - k] - x[2 - k]);
        const double *before = x + last + k - 1;
        x[last + k] = periodic ? x[k - 1] + length
                               : *before + pow(*before - before[-1], 2) / (before[-1] - before[-2]);
    }
}

/* The scheme's own difference of x, so that it differentiates a straight line exactly. */
static void measure_sizes(const double *x, double *size, int cells, double length) {
    double total = 0;
    for (int i = -2; i < cells + 2; i++) {
        size[i] =
            (45 * (x[i + 1] - x[i - 1]) - 9 * (x[i + 2] - x[i - 2]) + x[i + 3] - x[i - 3]) / 60;
        total += i >= 0 && i < cells ? size[i] : 0;
    }
    for (int i = -2; i < cells + 2; i++)
        size[i] *= length / total;
}

static fw_status check_smooth(const fw_grid *grid, bool periodic, fw_error *error) {
    const double *x = grid->centre_x + M;
    for (int i = !periodic; i < grid->cells_x - !periodic; i++) {
        const double growth = (x[i + 1] - x[i]) / (x[i] - x[i - 1]);
        if (!(fmax(growth, 1 / growth) <= steepest_growth))
            return FW_REFUSE(error,
                             "%s: the cells change by a factor of %.3g from one to the next at %s, "
                             "and %g is the most; let them grow smoothly, as in min(coarse, fine + "
                             "0.05*abs(x - x0))%s",
                             grid->spacing_x.origin, fmax(growth, 1 / growth),
                             fw_say_place(grid->spacing_x.message_units, x[i], NAN, NAN).chars,
                             steepest_growth, periodic ? ", and give both ends the same size" : "");
    }
    return FW_OK;
}

static fw_status grade_along(walk *w, fw_grid *grid, bool periodic, fw_error *error) {
    const fw_expression *spacing = &grid->spacing_x;
    const double cells = spacing->uses ? count_cells(w) : grid->length_x / size_at(w, 0),
                 least = spacing->uses ? 8 : 4, most = spacing->uses ? MOST_CELLS : 1e8;
    if (!isnan(w->bad_x))
        return FW_REFUSE(
            error, "%s: it is %s at %s; keep it finite and above 0", spacing->origin,
            fw_say_in(&spacing->unit, fw_formula_at(&w->formula, w->bad_x, 0, 0)).chars,
            fw_say_place(spacing->message_units, w->bad_x, NAN, NAN).chars);
    if (round(cells) < least || cells > most)
        return FW_REFUSE(error, "%s: it makes %s than %.0f cells; check it, and its unit",
                         spacing->origin, cells < least ? "fewer" : "more",
                         cells < least ? least : most);
    grid->cells_x = (int)round(cells);
    grid->dx = grid->length_x / grid->cells_x;
    if (!spacing->uses)
        return FW_OK;
    w->stretch = cells / grid->cells_x;
    FW_TRY(FW_NEW(grid->centre_x, grid->cells_x + 2 * M, error));
    FW_TRY(FW_NEW(grid->size_x, grid->cells_x + 2 * M, error));
    place_centres(w, grid->centre_x + M, grid->cells_x, periodic);
    measure_sizes(grid->centre_x + M, grid->size_x + M, grid->cells_x, grid->length_x);
    for (int i = 0; i < grid->cells_x; i++)
        grid->dx = fmin(grid->dx, fw_cell_size(grid, i));
    return check_smooth(grid, periodic, error);
}

fw_status fw_grade(fw_grid *grid, bool periodic, fw_error *error) {
    walk w = {.grid = grid, .stretch = 1, .bad_x = NAN};
    grid->centre_x = grid->size_x = NULL;
    fw_status status = fw_formula_open(&w.formula, &grid->spacing_x, error);
    if (status == FW_OK)
        status = grade_along(&w, grid, periodic, error);
    fw_formula_close(&w.formula);
    return status;
}

void fw_grading_free(fw_grid *grid) {
    free(grid->centre_x);
    free(grid->size_x);
    grid->centre_x = grid->size_x = NULL;
}

double fw_index_at(const fw_grid *grid, double x) {
    if (!fw_is_graded(grid))
        return (x - grid->start_x) / grid->dx - 0.5;
    const int k = fw_interval_of(grid->centre_x, grid->cells_x + 2 * M, x);
    return k - M + (x - grid->centre_x[k]) / (grid->centre_x[k + 1] - grid->centre_x[k]);
}

double fw_size_at(const fw_grid *grid, double x) {
    return fw_cell_size(grid, (int)round(fmin(fmax(fw_index_at(grid, x), 0), grid->cells_x - 1)));
}

double fw_largest_size(const fw_grid *grid) {
    double largest = grid->dx;
    for (int i = 0; fw_is_graded(grid) && i < grid->cells_x; i++)
        largest = fmax(largest, fw_cell_size(grid, i));
    return largest;
}
