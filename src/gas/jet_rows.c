#include "gas/jet_rows.h"

#include <stdlib.h>

fw_status fw_jet_rows_open(fw_jet_rows *rows, const fw_problem *problem, const fw_kernel *kernel,
                           const fw_patch *patch, fw_error *error) {
    const int count = patch->nx + 2 * FW_GHOSTS;
    rows->kernel = kernel;
    FW_TRY(FW_NEW(rows->x, count + FW_PAD, error));
    for (int i = 0; i < count; i++)
        rows->x[i] = fw_cell_x(&problem->grid, patch->first_x + i - FW_GHOSTS);
    FW_TRY(fw_jet_open(&rows->jet, &problem->jet, error));
    FW_TRY(FW_NEW(rows->shapes, 2, error));
    for (int field = FW_GAS_PRESSURE; field <= FW_GAS_SHEAR_X; field++) {
        fw_jet_shape *shape = &rows->shapes[field];
        fw_curve_fit(&shape->curve,
                     field == FW_GAS_PRESSURE ? fw_jet_pressure_shape : fw_jet_shear_shape,
                     problem->jet.start.profile);
        FW_TRY(FW_NEW(shape->values, count + FW_PAD, error));
    }
    return FW_OK;
}

void fw_jet_rows_close(fw_jet_rows *rows) {
    for (int field = 0; rows->shapes && field < 2; field++)
        free(rows->shapes[field].values);
    free(rows->shapes);
    free(rows->x);
    fw_jet_close(&rows->jet);
}

static void reshape(const fw_kernel *kernel, fw_jet_shape *shape, fw_curve_row row) {
    if (row.position == shape->position && row.width == shape->width)
        return;
    shape->position = row.position;
    shape->width = row.width;
    kernel->curve(&shape->curve, &row, shape->values);
}

fw_status fw_jet_row(fw_jet_rows *rows, const fw_gas_request *request, double drifted,
                     fw_error *error) {
    FW_TRY(fw_jet_move(&rows->jet, request->z, request->t, error));
    const fw_jet_state *jet = &rows->jet.state;
    const double position = jet->position - drifted;
    const bool pressure = request->field == FW_GAS_PRESSURE;
    for (int i = 0; jet->measured && i < request->count; i++)
        request->values[i] =
            (pressure ? fw_jet_pressure : fw_jet_shear)(jet, rows->x[i] - position);
    if (jet->measured)
        return FW_OK;
    fw_jet_shape *shape = &rows->shapes[request->field];
    reshape(rows->kernel, shape,
            (fw_curve_row){position, pressure ? jet->pressure_width : jet->shear_width, rows->x,
                           request->count});
    rows->kernel->scale(shape->values, pressure ? jet->peak_pressure : jet->peak_shear,
                        request->count, request->values);
    return FW_OK;
}
