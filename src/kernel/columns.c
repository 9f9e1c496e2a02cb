#include "kernel/columns.h"

#include "grid/grading.h"
#include "kernel/kernel.h"
#include "stability/dispersion.h"

typedef struct {
    double first, second, capillary; /* the last is the root of the first times the third */
} symbols;

/* The most that the differences make of a wave on cells of size 1. */
static const symbols high_order_symbols = {1.586, 6.045, 3.046}, paper_symbols = {1.6, 0, 2.704};

/* Fitted to the eigenvalues of random states, with either flux. tests/solver/test_stable.c tries
 * them on others. */
#define OVER_REACH(weight) ((weight) / FW_STABLE_REACH)
static const fw_step_weights high_order_weights = {
    .oscillating = {OVER_REACH(1.85), OVER_REACH(1), OVER_REACH(0.3)},
    .damped = {OVER_REACH(2.05), OVER_REACH(0.25), OVER_REACH(1)},
    .friction = OVER_REACH(1.4)};
static const fw_step_weights paper_weights = {.oscillating = {1, 1 / 1.6}, .friction = 0.5};

static void set_map(const fw_fields *rows, int i, const double *size) {
    const double first = (8 * (size[1] - size[-1]) - size[2] + size[-2]) / (12 * *size),
                 second =
                     (16 * (size[1] + size[-1]) - size[2] - size[-2] - 30 * *size) / (12 * *size);
    fw_row(rows, FW_STRETCH, 0)[i] = first;
    fw_row(rows, FW_BEND, 0)[i] = 3 * first * first - second;
}

bool fw_is_gentle(const fw_film *film, double largest_cell) {
    return film->capillarity &&
           (film->alpha != 0 || !(fw_cutoff_wavenumber(film) * largest_cell > 1.3));
}

/* Here x and z are one over the cell's sides. */
static double wave_rate(const fw_film *film, symbols most, double x, double z) {
    return sqrt(fw_model_of(film)->force_share / film->delta) *
           (most.capillary * film->capillarity * (x * x + z * z) +
            most.first * sqrt(fabs(film->zeta)) * (x + z));
}

/* Along the coarser axis the flow has only its smaller viscous terms. */
static double viscous_rate(const fw_film *film, symbols most, double x, double z) {
    const double finer = fmax(x, z), coarser = fmin(x, z);
    return most.second * fw_model_of(film)->viscous.along * film->eta / film->delta *
           (finer * finer + 0.4 * coarser * coarser);
}

static double weighed(fw_rate_weights by, fw_rate_weights rates) {
    return by.advection * rates.advection + by.waves * rates.waves + by.viscous * rates.viscous;
}

double fw_flat_step(const fw_film *film, double h, double dx, double dz) {
    const fw_step_weights by = high_order_weights;
    const fw_rate_weights rates = {fw_model_of(film)->wave_speed(fw_profile_x(
                                       h, fw_flat_rate(h, film->alpha), film->alpha, 0, false)) /
                                       dx,
                                   sqrt(h) * wave_rate(film, high_order_symbols, 1 / dx, 1 / dz),
                                   viscous_rate(film, high_order_symbols, 1 / dx, 1 / dz)};
    const double friction = fw_friction(film) / (h * h),
                 unslowed = by.friction * friction +
                            fmax(weighed(by.oscillating, rates), weighed(by.damped, rates)),
                 slowed = OVER_REACH(FW_SLOWED_KINEMATIC * h * h / dx +
                                     FW_SLOWED_ADVECTION * rates.advection + rates.waves);
    return 1 / (friction > FW_SLOWED_BEYOND * (2 * rates.advection + rates.viscous)
                    ? fmin(slowed, unslowed)
                    : unslowed);
}

fw_status fw_columns_make(fw_columns *columns, const fw_problem *problem, const fw_patch *patch,
                          fw_error *error) {
    const fw_grid *grid = &problem->grid;
    const fw_film *film = &problem->film;
    const fw_fields *rows = &columns->rows;
    const bool high_order = problem->scheme.name == FW_HIGH_ORDER;
    const symbols most = high_order ? high_order_symbols : paper_symbols;
    const double z = columns->per_dz = fw_is_3d(grid) ? 1 / grid->dz : 0;
    columns->gentle = fw_is_gentle(film, fw_largest_size(grid));
    columns->weights = high_order ? high_order_weights : paper_weights;
    FW_TRY(fw_fields_allocate(&columns->rows, patch, FW_COLUMN_VALUES, true, error));
    for (int i = 0; i < patch->nx; i++) {
        const double x = 1 / fw_cell_size(grid, patch->first_x + i);
        fw_row(rows, FW_PER_SIZE, 0)[i] = x;
        fw_row(rows, FW_WAVE_RATE, 0)[i] = wave_rate(film, most, x, z);
        fw_row(rows, FW_VISCOUS_RATE, 0)[i] = viscous_rate(film, most, x, z);
        if (fw_is_graded(grid))
            set_map(rows, i, grid->size_x + FW_GRID_MARGIN + patch->first_x + i);
    }
    return FW_OK;
}
