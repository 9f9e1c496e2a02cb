#include <limits.h>
#include <math.h>

#include "advice/model_advice.h"
#include "campaign/campaign.h"
#include "cli/progress.h"
#include "forecast/forecast.h"
#include "forecast/scaling_model.h"
#include "grid/grading.h"
#include "io/case/output_times.h"
#include "model/model.h"

static void report_film(const invocation *call, const fw_case *setup) {
    const fw_scales *scales = &setup->scales;
    report_number(call, "alpha", setup->film.alpha,
                  setup->film.configuration == FW_MOVING ? "moving substrate" : "falling film");
    report_text(call, "model", fw_model_names[setup->film.model]);
    report_number(call, "angle", setup->film.angle, "degrees from the horizontal");
    report_number(call, "delta", setup->film.delta, NULL);
    report_scaled(call, "h0", setup->film.h0, scales->h, "m");
    report_number(call, "epsilon", setup->film.epsilon, NULL);
    report_number(call, "model_error", fw_model_error(&setup->film),
                  "the fastest growth rate over Orr-Sommerfeld's, less 1");
    report_number(call, "flow_reynolds", fw_flow_reynolds(&setup->film),
                  "q/nu: what laboratories call Re");
    if (!scales->known)
        return;
    report_number(call, "reynolds", scales->reynolds,
                  setup->film.configuration == FW_FALLING
                      ? "[u][h]/nu: three times q/nu; film.flow_rate sets q itself"
                      : "[u][h]/nu");
    report_scaled(call, "flow_rate", setup->film.q0, scales->q, "m2/s");
    report_number(call, "kapitza", scales->kapitza, NULL);
    report_number(call, "scale_h", scales->h, "m");
    report_number(call, "scale_x", scales->x, "m");
    report_number(call, "scale_t", scales->t, "s");
    report_number(call, "scale_u", scales->u, "m/s");
}

static void report_frame(const invocation *call, const fw_case *setup,
                         const fw_forecast *forecast) {
    const fw_zones *zones = &forecast->zones;
    report_text(call, "frame", fw_frame_name(setup->frame));
    if (setup->frame_reason)
        report_text(call, "frame_chosen", setup->frame_reason);
    if (!zones->has[FW_NEAR] || !zones->has[FW_FAR])
        return;
    report_scaled(call, "hand_over", zones->hand_over, setup->scales.x, "m");
    report_count(call, "near_cells_x", zones->of[FW_NEAR].grid.cells_x, "they stand still");
    report_count(call, "near_steps", ceil(forecast->of[FW_NEAR].steps), NULL);
    report_count(call, "far_cells_x", zones->of[FW_FAR].grid.cells_x, "they move with the wall");
}

static void report_forecast(const invocation *call, const fw_case *setup,
                            const fw_forecast *forecast) {
    const fw_scales *scales = &setup->scales;
    report_count(call, "cells", fw_cell_count(&setup->grid),
                 fw_is_3d(&setup->grid) ? "3-D" : "2-D");
    report_scaled(call, "length_x", setup->grid.length_x, scales->x, "m");
    report_count(call, "cells_x", setup->grid.cells_x,
                 fw_is_graded(&setup->grid) ? "graded, from dx to dx_largest" : NULL);
    report_scaled(call, "dx", setup->grid.dx, scales->x, "m");
    if (fw_is_graded(&setup->grid))
        report_scaled(call, "dx_largest", fw_largest_size(&setup->grid), scales->x, "m");
    if (setup->grid_reason)
        report_text(call, "grid_chosen", setup->grid_reason);
    if (fw_is_3d(&setup->grid)) {
        report_scaled(call, "length_z", setup->grid.length_z, scales->x, "m");
        report_scaled(call, "dz", setup->grid.dz, scales->x, "m");
    }
    if (setup->inlet.frequency > 0)
        report_scaled(call, "inlet_frequency", setup->inlet.frequency, 1 / scales->t, "Hz");
    report_scaled(call, "time_end", setup->time.end, scales->t, "s");
    report_frame(call, setup, forecast);
    const fw_zone_forecast *zone = &forecast->of[forecast->main_zone];
    report_scaled(call, "first_step", zone->first_step, scales->t, "s");
    report_count(call, "steps", zone->steps, "at the first step's size");
    report_count(call, "cell_steps", forecast->cell_steps, NULL);
    report_count(call, "records", (double)fw_record_count(setup), NULL);
    report_count(call, "record_cells", fw_selected_count(setup->output.cells), NULL);
    if (setup->output.stations.count > 0) {
        report_scaled(call, "station_every", setup->output.station_every, scales->t, "s");
        report_count(call, "station_bytes", fw_station_bytes(setup),
                     fw_readable_bytes(fw_station_bytes(setup)).chars);
    }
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
    report_text(call, "schedule", forecast->schedule);
}

/* Times the case, unless the options give a rate. */
static fw_status forecast_on(const invocation *call, const fw_case *setup, int ranks,
                             fw_adviser adviser, fw_forecast *forecast, fw_machine *machine,
                             fw_error *error) {
    const fw_forecast_options options = {ranks, !option_text(call, "cell-rate"), adviser};
    FW_TRY(fw_forecast_case(setup, options, forecast, error));
    *machine = (fw_machine){NAN, 2e-6, 1e9};
    FW_TRY(option_quantity(call, "cell-rate", FW_PURE, NULL, &machine->cell_rate, error));
    FW_TRY(option_quantity(call, "latency", FW_WALL_CLOCK, NULL, &machine->latency, error));
    FW_TRY(option_quantity(call, "bandwidth", FW_PURE, NULL, &machine->bandwidth, error));
    if (machine->cell_rate <= 0 || machine->latency < 0 || machine->bandwidth <= 0)
        return FW_REFUSE(
            error, "--cell-rate and --bandwidth must be greater than 0, and --latency 0 or more");
    return FW_OK;
}

static void report_rate(const invocation *call, const fw_forecast *forecast, fw_machine machine) {
    report_number(call, "cell_rate",
                  isnan(machine.cell_rate) ? forecast->of[forecast->main_zone].cell_rate
                                           : machine.cell_rate,
                  option_text(call, "cell-rate") ? "cell-steps/s a core, as given"
                                                 : "cell-steps/s a core, timed here on this case");
}

static void report_prediction(const invocation *call, const fw_case *setup,
                              const fw_forecast *forecast, fw_machine machine) {
    const double seconds = fw_predicted_seconds(forecast, forecast->layout, machine),
                 efficiency = fw_predicted_efficiency(forecast, forecast->layout, machine);
    const int paying = fw_ranks_that_pay(&setup->grid, forecast, machine);
    say(call, "\nPredicted, not measured, for %.3g us a message and %s/s a rank:\n",
        1e6 * machine.latency, fw_readable_bytes(machine.bandwidth).chars);
    report_rate(call, forecast, machine);
    report_count(call, "predicted_steps", ceil(forecast->of[forecast->main_zone].expected_steps),
                 "allowing for waves that grow");
    report_number(call, "predicted_seconds", seconds, fw_readable_seconds(seconds).chars);
    report_number(call, "predicted_efficiency", efficiency, NULL);
    report_count(call, "predicted_ranks_that_pay", paying, "the most at 70 % efficiency or better");
    if (efficiency < FW_PAYING_EFFICIENCY)
        fw_warn(adviser_of(call), "more ranks are predicted to stop paying at about %d", paying);
}

/* 0 if neither the options nor a launcher give any. */
static fw_status read_ranks(const invocation *call, int *ranks, fw_error *error) {
    *ranks = fw_ranks(MPI_COMM_WORLD) > 1 ? fw_ranks(MPI_COMM_WORLD) : 0;
    return option_count(call, "ranks", 1, INT_MAX, ranks, error);
}

static fw_status check_run(const invocation *call, const fw_case *setup, fw_error *error) {
    const int fixed =
        (int)fmin(fmax(setup->grid.ranks_x, 1) * fmax(setup->grid.ranks_z, 1), INT_MAX);
    int ranks;
    fw_machine machine;
    fw_forecast forecast;
    FW_TRY(read_ranks(call, &ranks, error));
    FW_TRY(forecast_on(call, setup, ranks > 0 ? ranks : fixed, adviser_of(call), &forecast,
                       &machine, error));
    report_film(call, setup);
    report_forecast(call, setup, &forecast);
    report_prediction(call, setup, &forecast, machine);
    return FW_OK;
}

static void report_members(const invocation *call, const fw_campaign *campaign) {
    json_t *list = json_array();
    double cell_steps = 0, bytes = 0;
    say(call, "%12s %10s  member\n", "cell-steps", "disk");
    for (int member = 0; member < campaign->sweep.members; member++) {
        const fw_member_text label = fw_member_label(&campaign->sweep, member);
        say(call, "%12.3g %10s  %s\n", campaign->cell_steps[member],
            fw_readable_bytes(campaign->bytes[member]).chars, label.chars);
        if (call->json)
            json_array_append_new(
                list, json_pack("{sosssfsf}", "member", json_text(label.chars), "file",
                                fw_member_file(&campaign->sweep, member).chars, "cell_steps",
                                campaign->cell_steps[member], "bytes", campaign->bytes[member]));
        cell_steps += campaign->cell_steps[member];
        bytes += campaign->bytes[member];
    }
    say(call, "\n");
    report_count(call, "members", campaign->sweep.members, NULL);
    report_count(call, "total_cell_steps", cell_steps, NULL);
    report_count(call, "total_bytes", bytes, fw_readable_bytes(bytes).chars);
    report_text(call, "directory", campaign->directory);
    json_object_set_new(call->report, "member_list", list);
}

/* The longest member stands for all in speed. Members go longest first, so the groups end together
 * unless that one outlasts the rest. */
static fw_status report_cost(const invocation *call, fw_campaign *campaign, int ranks,
                             fw_error *error) {
    int longest = 0;
    double total = 0;
    for (int member = 0; member < campaign->sweep.members; member++) {
        longest = campaign->cell_steps[member] > campaign->cell_steps[longest] ? member : longest;
        total += campaign->cell_steps[member];
    }
    fw_case *setup = NULL;
    fw_forecast forecast;
    fw_machine machine;
    FW_TRY(fw_member_case(&campaign->sweep, longest, NULL, &setup, error));
    const int each = (int)fmax(1, setup->campaign.ranks_per_member),
              groups = (int)fmax(1, floor((double)ranks / each));
    const fw_status status =
        forecast_on(call, setup, each, (fw_adviser){0}, &forecast, &machine, error);
    if (status == FW_OK) {
        const double one = fw_predicted_seconds(&forecast, forecast.layout, machine),
                     all = total > 0 ? one * total / campaign->cell_steps[longest] : 0,
                     wall = fmax(one, all / groups);
        say(call, "\nPredicted, not measured:\n");
        report_rate(call, &forecast, machine);
        report_number(call, "predicted_core_hours", all * each / 3600, NULL);
        report_count(call, "ranks", groups * each, NULL);
        report_number(call, "predicted_seconds", wall, fw_readable_seconds(wall).chars);
    }
    fw_case_free(setup);
    return status;
}

static fw_status check_campaign(const invocation *call, const fw_settings *settings,
                                fw_error *error) {
    int ranks;
    fw_campaign campaign;
    meter m = meter_start(call);
    const fw_planning_options planning = metered_planning(&m);
    FW_TRY(read_ranks(call, &ranks, error));
    fw_status status = fw_campaign_open(&campaign, call->comm, settings, ranks, &planning, error);
    meter_clear(&m);
    if (status == FW_OK) {
        report_members(call, &campaign);
        say(call, "\nThe first member:\n");
        report_film(call, campaign.first);
        status = report_cost(call, &campaign, ranks, error);
    }
    fw_campaign_close(&campaign);
    return status;
}

static fw_status check(const invocation *call, const fw_settings *settings, fw_error *error) {
    return fw_settings_sweep(settings) ? check_campaign(call, settings, error)
                                       : with_case(call, settings, FW_FOR_RUN, check_run, error);
}

const command check_command = {
    .name = "check",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "dry run: scales, steps, memory, file size, layout and warnings",
    .most_files = 1,
    .takes_overrides = true,
    .runs = ON_FIRST_RANK,
    .options = {{"ranks", "N", "plan for so many ranks, and predict their efficiency"},
                {"cell-rate", "R",
                 "for the prediction: cell-steps per second of one core; timed here if not given"},
                {"latency", "T", "for the prediction: seconds per message"},
                {"bandwidth", "B", "for the prediction: bytes per second per rank"}},
    .act_on = check,
};
