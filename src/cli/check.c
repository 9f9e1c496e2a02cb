#include <limits.h>
#include <math.h>

#include "cli/command.h"
#include "model/schedule.h"
#include "solver/forecast.h"

static void report_film(const invocation *call, const fw_case *c) {
    const fw_scales *scales = &c->scales;
    report_number(call, "alpha", c->film.alpha,
                  c->film.configuration == FW_MOVING ? "moving substrate" : "falling film");
    report_number(call, "delta", c->film.delta, NULL);
    report_scaled(call, "h0", c->film.h0, scales->h, "m");
    if (!scales->known)
        return;
    report_number(call, "epsilon", scales->epsilon, NULL);
    report_number(call, "reynolds", scales->reynolds, NULL);
    report_number(call, "kapitza", scales->kapitza, NULL);
    report_number(call, "scale_h", scales->h, "m");
    report_number(call, "scale_x", scales->x, "m");
    report_number(call, "scale_t", scales->t, "s");
    report_number(call, "scale_u", scales->u, "m/s");
}

static void report_forecast(const invocation *call, const fw_case *c, const fw_forecast *forecast) {
    const fw_scales *scales = &c->scales;
    report_count(call, "cells", fw_cell_count(&c->grid), fw_is_3d(&c->grid) ? "3-D" : "2-D");
    report_scaled(call, "length_x", c->grid.length_x, scales->x, "m");
    report_scaled(call, "dx", c->grid.dx, scales->x, "m");
    if (fw_is_3d(&c->grid)) {
        report_scaled(call, "length_z", c->grid.length_z, scales->x, "m");
        report_scaled(call, "dz", c->grid.dz, scales->x, "m");
    }
    if (c->inlet.frequency > 0)
        report_scaled(call, "inlet_frequency", c->inlet.frequency, 1 / scales->t, "Hz");
    report_scaled(call, "time_end", c->time.end, scales->t, "s");
    report_scaled(call, "first_step", forecast->first_step, scales->t, "s");
    report_count(call, "steps", forecast->steps, "at the first step's size");
    report_count(call, "records", (double)fw_record_count(c), NULL);
    report_count(call, "result_bytes", forecast->result_bytes,
                 fw_readable_bytes(forecast->result_bytes).chars);
    report_count(call, "checkpoint_bytes", forecast->checkpoint_bytes,
                 fw_readable_bytes(forecast->checkpoint_bytes).chars);
    report_count(call, "memory_bytes_per_rank", forecast->memory_per_rank,
                 fw_readable_bytes(forecast->memory_per_rank).chars);
    report_count(call, "ranks", forecast->layout.ranks_x * forecast->layout.ranks_z, NULL);
    report_count(call, "ranks_x", forecast->layout.ranks_x, NULL);
    report_count(call, "ranks_z", forecast->layout.ranks_z, NULL);
    report_text(call, "simd", forecast->simd);
}

static fw_status check_run(invocation *call, const fw_case *c, fw_error *error) {
    const int fixed = (int)fmin(fmax(c->grid.ranks_x, 1) * fmax(c->grid.ranks_z, 1), INT_MAX),
              launched = fw_ranks(MPI_COMM_WORLD);
    int ranks = launched > 1 ? launched : fixed;
    fw_forecast forecast;
    FW_TRY(option_count(call, "ranks", 1, INT_MAX, &ranks, error));
    FW_TRY(fw_forecast_case(c, ranks, (fw_adviser){print_warning, call}, &forecast, error));
    report_film(call, c);
    report_forecast(call, c, &forecast);
    return FW_OK;
}

static fw_status check(invocation *call, fw_error *error) {
    fw_case *c = NULL;
    FW_TRY(fw_case_load(call->comm, call->files[0], call->overrides, &c, error));
    const fw_status status = check_run(call, c, error);
    fw_case_free(c);
    return status;
}

const command check_command = {
    .name = "check",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "dry run: scales, steps, memory, file size, layout and warnings",
    .most_files = 1,
    .takes_overrides = true,
    .runs = ON_FIRST_RANK,
    .options = {{"ranks", "N", "plan for so many ranks"}},
    .act = check,
};
