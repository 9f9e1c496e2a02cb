#include "kernel/columns.h"

#include "kernel/kernel.h"

/* The most that the differences make of a wave on cells of size 1: the first difference, the
 * second, and the root of the first times the third. */
static const double first_symbol = 1.6, second_symbol = 16.0 / 3, capillary_symbol = 2.704;

/* The paper's schemes take one stage, and never slow friction. */
static const fw_stability_limits paper_limits = {
    .advection = 1, .oscillation = 1.6, .diffusion = 2.5, .friction = 2};

static void set_map(const fw_fields *rows, int i, const double *size) {
    const double first = (8 * (size[1] - size[-1]) - size[2] + size[-2]) / (12 * *size),
                 second =
                     (16 * (size[1] + size[-1]) - size[2] - size[-2] - 30 * *size) / (12 * *size);
    fw_row(rows, FW_STRETCH, 0)[i] = first;
    fw_row(rows, FW_BEND, 0)[i] = 3 * first * first - second;
}

fw_status fw_columns_make(fw_columns *columns, const fw_problem *problem, const fw_patch *patch,
                          fw_error *error) {
    const fw_grid *grid = &problem->grid;
    const fw_film *film = &problem->film;
    const fw_model *model = fw_model_of(film);
    const fw_fields *rows = &columns->rows;
    const fw_stability_limits limits =
        problem->scheme.name == FW_HIGH_ORDER ? fw_runge_kutta_limits : paper_limits;
    const double z = fw_is_3d(grid) ? 1 / grid->dz : 0;
    columns->advection_rate_z = z / limits.advection;
    columns->friction_rate = fw_friction(film) / limits.friction;
    FW_TRY(fw_fields_allocate(&columns->rows, patch, FW_COLUMN_VALUES, true, error));
    for (int i = 0; i < patch->nx; i++) {
        const double x = 1 / fw_cell_size(grid, patch->first_x + i), square = x * x + z * z;
        fw_row(rows, FW_PER_SIZE, 0)[i] = x;
        fw_row(rows, FW_ADVECTION_RATE, 0)[i] = x / limits.advection;
        fw_row(rows, FW_WAVE_RATE, 0)[i] =
            sqrt(model->force_share / film->delta) *
            (capillary_symbol / limits.oscillation * film->capillarity * square +
             first_symbol / limits.oscillation * sqrt(fabs(film->zeta)) * (x + z));
        fw_row(rows, FW_VISCOUS_RATE, 0)[i] = second_symbol / limits.diffusion *
                                              model->viscous.along * film->eta / film->delta *
                                              square;
        if (fw_is_graded(grid))
            set_map(rows, i, grid->size_x + FW_GRID_MARGIN + patch->first_x + i);
    }
    return FW_OK;
}
