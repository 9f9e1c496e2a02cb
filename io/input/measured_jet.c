/* A steady gas file that wipes the film is a jet like any other, but for its shape. */
#include <stdlib.h>

#include "io/input/input.h"
#include "jet/knife.h"

enum { PRESSURE, SHEAR };

static double crossing(const double *x, const double *values, int i, double level) {
    return x[i] + (x[i + 1] - x[i]) * (level - values[i]) / (values[i + 1] - values[i]);
}

/* False unless the pressure has a peak, and falls to half of it on both sides. */
static bool find_peak(fw_measured_jet *jet) {
    const int count = jet->count;
    double *x = jet->values, *pressure = x + count, *shear = pressure + count, most_shear = 0;
    int peak = 0;
    for (int i = 0; i < count; i++) {
        peak = pressure[i] > pressure[peak] ? i : peak;
        most_shear = fmax(most_shear, fabs(shear[i]));
    }
    const double ambient = fmax(pressure[0], pressure[count - 1]),
                 height = pressure[peak] - ambient;
    int low = peak, high = peak;
    if (!(height > 0))
        return false;
    while (pressure[low] > ambient + height / 2)
        low--;
    while (pressure[high] > ambient + height / 2)
        high++;
    const double width = (crossing(x, pressure, high - 1, ambient + height / 2) -
                          crossing(x, pressure, low, ambient + height / 2)) /
                         2;
    jet->state = (fw_jet_state){.position = x[peak],
                                .peak_pressure = height,
                                .pressure_width = width,
                                .peak_shear = most_shear,
                                .shear_width = width,
                                .nozzle_pressure = NAN,
                                .ratio = NAN,
                                .measured = jet};
    for (int i = 0; i < count; i++)
        x[i] -= jet->state.position;
    return true;
}

static fw_status read_profile(const fw_input *input, fw_measured_jet **jet, fw_error *error) {
    static const double mid_span = NAN;
    const fw_axis *x = &input->field[PRESSURE].axis[FW_ALONG_X];
    for (int field = PRESSURE; field < FW_INPUT_FIELDS; field++)
        if (input->field[field].axis[FW_ALONG_TIME].count > 1 || x->count < 5)
            return FW_OK;
    *jet = fw_zeroed(1, sizeof **jet + 3 * (size_t)x->count * sizeof(double));
    if (!*jet)
        return FW_NO_MEMORY(error);
    (*jet)->count = x->count;
    for (int i = 0; i < x->count; i++)
        (*jet)->values[i] = x->at[i];
    for (ptrdiff_t field = PRESSURE; field <= SHEAR; field++)
        if (input->present[field])
            FW_TRY(fw_resample(&input->field[field], &(fw_extension){0}, 0,
                               &(fw_targets){x->at, &mid_span, x->count, 1,
                                             (*jet)->values + (field + 1) * x->count, 0},
                               error));
    return FW_OK;
}

fw_status fw_find_measured_jet(fw_case *setup, fw_error *error) {
    const double wipes = -0.5; /* an unwiped strip lifts 2/3 */
    fw_input input;
    fw_measured_jet *jet = NULL;
    fw_status status = fw_input_open(&input, setup, FW_GAS_INPUT, error);
    if (status == FW_OK)
        status = fw_input_locate(&input, read_profile(&input, &jet, error), error);
    fw_input_close(&input);
    if (status == FW_OK && jet && find_peak(jet) && fw_knife_solve(&jet->state).rate > wipes)
        setup->measured_jet = jet;
    else
        free(jet);
    return status;
}
