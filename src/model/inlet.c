#include "model/inlet.h"

#include <stdlib.h>

#include "maths/periodic_interpolation.h"
#include "model/profile.h"

double fw_flat_thickness(double rate, const fw_film *film) {
    if (rate == film->q0)
        return film->h0;
    if (film->alpha == 0)
        return cbrt(3 * rate);
    if (film->h0 < 1) /* h^3/3 - h = rate is the triple-angle identity */
        return 2 * sin(asin(-1.5 * rate) / 3);
    return rate <= 2.0 / 3 ? 2 * cos(acos(1.5 * rate) / 3) : 2 * cosh(acosh(1.5 * rate) / 3);
}

static fw_status follow_signal(const fw_inlet *inlet, fw_inlet_row *row, double signal,
                               fw_error *error) {
    const fw_film *film = inlet->film;
    const fw_inlet_signal *given = inlet->given;
    if (given->perturb == FW_PERTURB_THICKNESS) {
        row->h = film->h0 * (1 + signal);
        row->qx = fw_flat_rate(row->h, film->alpha);
    } else {
        row->qx = film->q0 * (1 + signal);
        row->h = given->perturb == FW_PERTURB_BOTH ? fw_flat_thickness(row->qx, film) : film->h0;
    }
    if (row->h > 0 && isfinite(row->qx))
        return FW_OK;
    return FW_REFUSE(
        error,
        "%s: no film with h > 0 follows the inlet signal s = %g at z = %s; lower inlet.amplitude, "
        "inlet.signal or inlet.noise, or set inlet.perturb = flow-rate",
        given->signal.text ? given->signal.origin : given->shape.origin, signal,
        fw_say(given->shape.message_units, FW_LENGTH, row->z).chars);
}

static fw_status place_rows(fw_inlet *inlet, fw_formula *shape, const fw_grid *grid,
                            bool periodic_z, int first_row, fw_error *error) {
    const fw_inlet_signal *given = inlet->given;
    const fw_noise_form noise = {given->seed, given->noise_wavelength,
                                 fw_is_3d(grid) ? grid->length_z : 0, periodic_z};
    const double x = 0;
    for (int k = 0; k < inlet->count; k++) {
        fw_inlet_row *row = &inlet->rows[k];
        row->z = fw_cell_z(grid, fw_wrap(first_row + k, grid->cells_z));
        FW_TRY(fw_formula_row(shape, &x, NULL, 1, row->z, 0, &row->shape, error));
        row->amplitude = given->signal.text ? 0 : row->shape * given->amplitude;
        if (given->noise > 0)
            row->noise = fw_noise_at(noise, row->z);
        FW_TRY(follow_signal(inlet, row, row->amplitude, error));
        FW_TRY(follow_signal(inlet, row, -row->amplitude, error));
    }
    return FW_OK;
}

fw_status fw_inlet_open(fw_inlet *inlet, const fw_inlet_signal *given, const fw_film *film,
                        const fw_grid *grid, bool periodic_z, int first_row, int count,
                        fw_error *error) {
    *inlet = (fw_inlet){.given = given, .film = film, .count = count};
    FW_TRY(FW_NEW(inlet->rows, count, error));
    FW_TRY(fw_formula_open(&inlet->signal, &given->signal, error));
    fw_formula shape;
    FW_TRY(fw_formula_open(&shape, &given->shape, error));
    const fw_status status = place_rows(inlet, &shape, grid, periodic_z, first_row, error);
    fw_formula_close(&shape);
    return status;
}

void fw_inlet_close(fw_inlet *inlet) {
    fw_formula_close(&inlet->signal);
    free(inlet->rows);
    free(inlet->recorded.times);
    free(inlet->recorded.values);
    *inlet = (fw_inlet){0};
}

static double recorded_at(const fw_recorded_signal *recorded, fw_between now, int row) {
    const double *values = recorded->values + row % recorded->per_record,
                 before = values[(ptrdiff_t)now.before * recorded->per_record];
    return before + now.share * (values[(ptrdiff_t)now.after * recorded->per_record] - before);
}

fw_status fw_inlet_update(fw_inlet *inlet, double t, fw_error *error) {
    const fw_inlet_signal *given = inlet->given;
    const double x = 0, phase = sin(2 * M_PI * given->frequency * t);
    const bool noisy = given->noise > 0;
    fw_noise_window moment;
    if (noisy)
        moment = fw_noise_moment(given->noise_frequency, t);
    const bool has_record = inlet->recorded.line.count > 0;
    const fw_between now = has_record ? fw_timeline_at(&inlet->recorded.line, t) : (fw_between){0};
    double formula = 0;
    for (int k = 0; k < inlet->count; k++) {
        fw_inlet_row *row = &inlet->rows[k];
        if (given->signal.text && (k == 0 || given->signal.uses & FW_USES_Z))
            FW_TRY(fw_formula_row(&inlet->signal, &x, NULL, 1, row->z, t, &formula, error));
        const double noise = noisy ? given->noise * fw_noise_value(&row->noise, &moment) : 0;
        const double recorded = has_record ? row->shape * recorded_at(&inlet->recorded, now, k) : 0;
        FW_TRY(
            follow_signal(inlet, row, formula + row->amplitude * phase + noise + recorded, error));
    }
    return FW_OK;
}
