#include "kernel/columns.h"

#include "model/model.h"

static void set_map(const fw_fields *rows, int i, const double *size) {
    const double first = (8 * (size[1] - size[-1]) - size[2] + size[-2]) / (12 * *size),
                 second =
                     (16 * (size[1] + size[-1]) - size[2] - size[-2] - 30 * *size) / (12 * *size);
    fw_row(rows, FW_STRETCH, 0)[i] = first;
    fw_row(rows, FW_BEND, 0)[i] = 3 * first * first - second;
}

fw_status fw_columns_make(fw_columns *columns, const fw_case *setup, const fw_patch *patch,
                          fw_error *error) {
    const fw_grid *grid = &setup->grid;
    const fw_film *film = &setup->film;
    const fw_model *model = fw_models[film->model];
    const fw_fields *rows = &columns->rows;
    const double z = columns->per_dz = fw_is_3d(grid) ? 1 / grid->dz : 0;
    FW_TRY(fw_fields_allocate(&columns->rows, patch, FW_COLUMN_VALUES, true, error));
    for (int i = 0; i < patch->nx; i++) {
        const double x = 1 / fw_cell_size(grid, patch->first_x + i), square = x * x + z * z;
        fw_row(rows, FW_PER_SIZE, 0)[i] = x;
        fw_row(rows, FW_WAVE_RATE, 0)[i] =
            sqrt(model->force_share / film->delta) *
            (1.69 * film->capillarity * square + sqrt(fabs(film->zeta)) * (x + z));
        fw_row(rows, FW_VISCOUS_RATE, 0)[i] =
            32.0 / 15 * model->viscous.along * film->eta / film->delta * square;
        if (fw_is_graded(grid))
            set_map(rows, i, grid->size_x + FW_GRID_MARGIN + patch->first_x + i);
    }
    return FW_OK;
}
