#include "model/inlet.h"

#include <stdlib.h>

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

static fw_status follow_signal(const fw_case *setup, fw_inlet_row *row, double signal,
                               fw_error *error) {
    const fw_film *film = &setup->film;
    if (setup->inlet.perturb == FW_PERTURB_THICKNESS) {
        row->h = film->h0 * (1 + signal);
        row->qx = fw_flat_rate(row->h, film->alpha);
    } else {
        row->qx = film->q0 * (1 + signal);
        row->h =
            setup->inlet.perturb == FW_PERTURB_BOTH ? fw_flat_thickness(row->qx, film) : film->h0;
    }
    if (row->h > 0 && isfinite(row->qx))
        return FW_OK;
    return FW_REFUSE(
        error,
        "%s: no film with h > 0 follows the inlet signal s = %g at z = %s; lower inlet.amplitude, "
        "inlet.signal or inlet.noise, or set inlet.perturb = flow-rate",
        setup->inlet.signal.text ? setup->inlet.signal.origin : setup->inlet.shape.origin, signal,
        fw_say(&setup->message_units, FW_LENGTH, row->z).chars);
}

static fw_status place_rows(fw_inlet *inlet, fw_formula *shape, int first_row, fw_error *error) {
    const fw_case *setup = inlet->setup;
    const double x = 0;
    for (int k = 0; k < inlet->count; k++) {
        fw_inlet_row *row = &inlet->rows[k];
        row->z = fw_cell_z(&setup->grid, fw_wrap(first_row + k, setup->grid.cells_z));
        FW_TRY(fw_formula_row(shape, &x, NULL, 1, row->z, 0, &row->shape, error));
        row->amplitude = setup->inlet.signal.text ? 0 : row->shape * setup->inlet.amplitude;
        if (setup->inlet.noise > 0)
            row->noise = fw_noise_at(setup, row->z);
        FW_TRY(follow_signal(setup, row, row->amplitude, error));
        FW_TRY(follow_signal(setup, row, -row->amplitude, error));
    }
    return FW_OK;
}

fw_status fw_inlet_open(fw_inlet *inlet, const fw_case *setup, int first_row, int count,
                        fw_error *error) {
    *inlet = (fw_inlet){.setup = setup, .count = count};
    FW_TRY(FW_NEW(inlet->rows, count, error));
    FW_TRY(fw_formula_open(&inlet->signal, &setup->inlet.signal, error));
    fw_formula shape;
    FW_TRY(fw_formula_open(&shape, &setup->inlet.shape, error));
    const fw_status status = place_rows(inlet, &shape, first_row, error);
    fw_formula_close(&shape);
    return status;
}

void fw_inlet_close(fw_inlet *inlet) {
    fw_formula_close(&inlet->signal);
    free(inlet->rows);
    inlet->rows = NULL;
}

static double filed_at(const fw_filed_signal *filed, fw_between now, int row) {
    const double *values = filed->values + row % filed->per_record,
                 before = values[(ptrdiff_t)now.before * filed->per_record];
    return before + now.share * (values[(ptrdiff_t)now.after * filed->per_record] - before);
}

fw_status fw_inlet_update(fw_inlet *inlet, double t, fw_error *error) {
    const fw_case *setup = inlet->setup;
    const double x = 0, phase = sin(2 * M_PI * setup->inlet.frequency * t);
    const bool noisy = setup->inlet.noise > 0;
    fw_noise_window moment;
    if (noisy)
        moment = fw_noise_moment(setup, t);
    const fw_between now = inlet->filed ? fw_timeline_at(&inlet->filed->line, t) : (fw_between){0};
    double given = 0;
    for (int k = 0; k < inlet->count; k++) {
        fw_inlet_row *row = &inlet->rows[k];
        if (setup->inlet.signal.text && (k == 0 || setup->inlet.signal.uses & FW_USES_Z))
            FW_TRY(fw_formula_row(&inlet->signal, &x, NULL, 1, row->z, t, &given, error));
        const double noise = noisy ? setup->inlet.noise * fw_noise_value(&row->noise, &moment) : 0;
        const double filed = inlet->filed ? row->shape * filed_at(inlet->filed, now, k) : 0;
        FW_TRY(follow_signal(setup, row, given + row->amplitude * phase + noise + filed, error));
    }
    return FW_OK;
}
