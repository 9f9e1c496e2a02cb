/* The inlet's recorded signal, read whole: it is one line of the domain. */
#include <stdlib.h>

#include "maths/instants.h"
#include "zone/zone.h"

static fw_status read_signal(fw_inlet *inlet, const fw_problem *problem, const fw_samples *samples,
                             double *z, fw_error *error) {
    static const double x = 0;
    const fw_timeline *given = &samples->field[0].times;
    const bool spanwise =
        fw_is_3d(&problem->grid) && samples->field[0].spanwise && inlet->count > 0;
    fw_recorded_signal *recorded = &inlet->recorded;
    recorded->origin = samples->origin;
    recorded->per_record = spanwise ? inlet->count : 1;
    FW_TRY(FW_NEW(recorded->times, given->count, error));
    FW_TRY(FW_NEW(recorded->values, (size_t)given->count * (size_t)recorded->per_record, error));
    recorded->line = (fw_timeline){recorded->times, 0, NAN};
    for (int k = 0; k < recorded->per_record; k++)
        z[k] = spanwise ? inlet->rows[k].z : NAN;
    for (int record = 0; record < given->count; record++) {
        double *values = recorded->values + (ptrdiff_t)record * recorded->per_record;
        const fw_status status = samples->interpolate(
            samples, 0, record, &(fw_targets){&x, z, 1, recorded->per_record, values, 1}, error);
        if (status != FW_OK) /* a gap after the end does no harm */
            return record > 0 && fw_reached(given->at[record - 1], problem->time.end) ? FW_OK
                                                                                      : status;
        recorded->times[recorded->line.count++] = given->at[record];
    }
    return FW_OK;
}

/* A rank that does not hold the inlet needs the times too, for its steps to land on them. */
fw_status fw_load_inlet_samples(fw_inlet *inlet, const fw_problem *problem, fw_error *error) {
    fw_samples *samples = NULL;
    double *z = NULL;
    fw_status status = fw_samples_open(&problem->inlet_samples, &samples, error);
    if (status == FW_OK && samples)
        status = FW_NEW(z, inlet->count + 1, error);
    if (z)
        status = read_signal(inlet, problem, samples, z, error);
    fw_samples_close(samples);
    free(z);
    return status;
}
