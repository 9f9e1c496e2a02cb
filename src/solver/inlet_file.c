/* inlet.file, read whole: it is one line of the domain. */
#include <stdlib.h>

#include "model/schedule.h"
#include "solver/solver.h"

static fw_status read_signal(fw_solver *solver, const fw_input *input, double *z, fw_error *error) {
    static const double x = 0;
    const fw_inlet *inlet = &solver->boundary.inlet;
    const fw_variable *signal = &input->field[0];
    const fw_axis *time = &signal->axis[FW_ALONG_TIME];
    const fw_extension extension = fw_input_extension(input, 0);
    const bool spanwise =
        fw_is_3d(&solver->setup->grid) && signal->axis[FW_ALONG_Z].count > 1 && inlet->count > 0;
    fw_filed_signal *filed = &solver->inlet_file;

    filed->per_record = spanwise ? inlet->count : 1;
    FW_TRY(FW_NEW(filed->times, time->count, error));
    FW_TRY(FW_NEW(filed->values, (size_t)time->count * (size_t)filed->per_record, error));
    filed->line = (fw_timeline){filed->times, 0, NAN};
    for (int k = 0; k < filed->per_record; k++)
        z[k] = spanwise ? inlet->rows[k].z : NAN;
    for (int record = 0; record < time->count; record++) {
        double *values = filed->values + (ptrdiff_t)record * filed->per_record;
        filed->times[record] = time->at[record];
        const fw_status status =
            fw_resample(signal, &extension, record,
                        &(fw_targets){&x, z, 1, filed->per_record, values, 1}, error);
        if (status != FW_OK) /* a gap after the run's end does no harm */
            return record > 0 && fw_reached(time->at[record - 1], solver->setup->time.end) ? FW_OK
                                                                                           : status;
        filed->line.count++;
    }
    return FW_OK;
}

fw_status fw_load_inlet_file(fw_solver *solver, fw_error *error) {
    fw_input input;
    double *z = NULL;
    fw_status status = fw_input_open(&input, solver->setup, FW_INLET_INPUT, error);
    if (status == FW_OK)
        status = FW_NEW(z, solver->boundary.inlet.count + 1, error);
    if (status == FW_OK)
        status = fw_input_locate(&input, read_signal(solver, &input, z, error), error);
    fw_input_close(&input);
    free(z);
    solver->boundary.inlet.filed = &solver->inlet_file;
    solver->forcing.inlet_times = &solver->inlet_file.line;
    return status;
}
