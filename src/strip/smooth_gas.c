#include "strip/smooth_gas.h"

#include <stdlib.h>

/* The gas changes the thickness by a share e of it, and a step errs by a part of the differences of
 * e over its length. This much is allowed for that. */
static const double tolerance = 2e-5;

enum { MOST_CELLS_PER_STEP = 8, ROWS_AT_ONCE = 16 };

typedef struct {
    const fw_problem *problem;
    const fw_samples *samples;
    double dx;
    int count, reach; /* of the points along x, and of a step */
    double *x, *values;
} scan;

/* The first point at which a row of one field is too rough, or blows the waves back; `count` if
 * there is none. */
static int first_rough(const scan *s, int field, const double *f) {
    const double h = s->problem->film.h0;
    const ptrdiff_t n = s->reach;
    for (int i = 0; i + 3 * n + 1 < s->count; i++) {
        double e[4], near[3];
        for (int k = 0; k < FW_COUNT(e); k++)
            e[k] = field == 0 ? (f[i + k * n + 1] - f[i + k * n]) / s->dx * h * h / 3
                              : f[i + k * n] * h / 2;
        for (int k = 0; k < FW_COUNT(near); k++)
            near[k] = field == 0 ? (f[i + k + 1] - f[i + k]) / s->dx * h * h / 3 : f[i + k] * h / 2;
        if (fabs(e[3] - 3 * (e[2] - e[1]) - e[0]) / 50 +
                    (double)n * fabs(near[2] - 2 * near[1] + near[0]) / 20 >
                tolerance ||
            (field == 1 && fw_runs_back(h, f[i])))
            return i;
    }
    return s->count;
}

static fw_status scan_field(scan *s, int field, int *smooth, fw_error *error) {
    const fw_grid *grid = &s->problem->grid;
    const bool spanwise = s->samples->field[field].spanwise && fw_is_3d(grid);
    for (int top = 0; top < (spanwise ? grid->cells_z : 1); top += ROWS_AT_ONCE) {
        const int rows = spanwise ? (int)fmin(ROWS_AT_ONCE, grid->cells_z - top) : 1;
        double z[ROWS_AT_ONCE];
        for (int j = 0; j < rows; j++)
            z[j] = spanwise ? fw_cell_z(grid, top + j) : NAN;
        FW_TRY(s->samples->interpolate(s->samples, field, 0,
                                       &(fw_targets){s->x, z, s->count, rows, s->values, s->count},
                                       error));
        for (ptrdiff_t j = 0; j < rows; j++)
            *smooth = (int)fmin(*smooth, first_rough(s, field, s->values + j * s->count));
    }
    return FW_OK;
}

static fw_status scan_all(scan *s, fw_far_room *room, fw_error *error) {
    int smooth = s->count;
    FW_TRY(FW_NEW(s->x, s->count, error));
    FW_TRY(FW_NEW(s->values, (size_t)ROWS_AT_ONCE * (size_t)s->count, error));
    for (int i = 0; i < s->count; i++)
        s->x[i] = (i + 0.5) * s->dx;
    for (int field = 0; field < FW_SAMPLED_FIELDS; field++) {
        if (s->samples->field[field].present && s->samples->field[field].times.count > 1)
            room->obstacle = "gas.file changes in time";
        else if (s->samples->field[field].present)
            FW_TRY(scan_field(s, field, &smooth, error));
    }
    room->start = fmin(room->start, fmin(smooth, s->count - 3 * s->reach) * s->dx);
    if (smooth < s->count)
        room->start_limit = fmin(room->start_limit, (smooth + 3 * s->reach) * s->dx);
    return FW_OK;
}

fw_status fw_leave_room_for_file(const fw_problem *problem, double dx, fw_far_room *room,
                                 fw_error *error) {
    fw_samples *samples = NULL;
    room->step = fmin(room->step, MOST_CELLS_PER_STEP * dx);
    room->step_limit = fmin(room->step_limit, 1.5 * room->step);
    scan s = {.problem = problem,
              .dx = dx,
              .count = (int)(problem->grid.length_x / dx),
              .reach = (int)ceil(room->step / dx)};
    fw_status status = fw_samples_open(&problem->gas.samples, &samples, error);
    s.samples = samples;
    if (status == FW_OK && samples)
        status = scan_all(&s, room, error);
    /* The run says what is wrong with the file. Any other failure may be this rank's alone. */
    if (status == FW_BAD_INPUT)
        room->obstacle = "gas.file cannot be read";
    fw_samples_close(samples);
    free(s.x);
    free(s.values);
    return status == FW_BAD_INPUT ? FW_OK : status;
}
