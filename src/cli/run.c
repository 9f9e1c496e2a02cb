#include <limits.h>
#include <string.h>
#include <sys/resource.h>

#include "cli/progress.h"
#include "io/result/result.h"
#include "run/run.h"

static void report_run(const invocation *call, const fw_case *setup, fw_status outcome,
                       const fw_run_report *report) {
    const fw_run_summary *summary = &report->summary;
    invocation silent = *call; /* people get a shorter summary */
    silent.json = true;
    const double cells = (double)report->cells_x * report->cells_z,
                 speed = report->cell_steps_taken / summary->stepping_seconds;
    const int ranks = summary->ranks_x * summary->ranks_z;
    report_text(&silent, "status", fw_status_word(outcome));
    report_text(&silent, "file", setup->output.file);
    report_count(&silent, "steps", (double)summary->steps, NULL);
    report_count(&silent, "steps_taken", (double)summary->steps_taken, NULL);
    report_scaled(&silent, "time", summary->time, setup->scales.t, "s");
    report_count(&silent, "records", (double)summary->records, NULL);
    report_count(&silent, "cells", cells, NULL);
    report_count(&silent, "cell_steps", report->cell_steps, NULL);
    report_text(&silent, "frame", report->frame);
    report_count(&silent, "ranks", ranks, NULL);
    report_count(&silent, "ranks_x", summary->ranks_x, NULL);
    report_count(&silent, "ranks_z", summary->ranks_z, NULL);
    report_text(&silent, "simd", summary->simd);
    report_text(&silent, "schedule", report->schedule);
    report_number(&silent, "stepping_seconds", summary->stepping_seconds, NULL);
    for (int k = 0; k < FW_TIMERS; k++)
        report_number(&silent, fw_timer_names[k], summary->seconds[k], NULL);
    report_number(&silent, "imbalance", summary->imbalance, NULL);
    report_number(&silent, "cell_steps_per_second", speed, NULL);
    report_number(&silent, "low_order_share", summary->low_order_share, NULL);
    report_number(&silent, "grid_error_x", report->grid_error.along_x, NULL);
    report_number(&silent, "grid_error_z", report->grid_error.along_z, NULL);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    report_count(&silent, "peak_memory_bytes",
                 fw_maximum(call->comm, 1024.0 * (double)usage.ru_maxrss), NULL);
    if (summary->already_finished)
        say(call, "%s is finished already, at t = %s; raise time.end to extend it\n",
            setup->output.file, fw_say_as(setup, "time.end", summary->time).chars);
    else if (outcome == FW_OK)
        say(call,
            "t = %s after %lld steps on %d x %d cells%s, %d rank%s, %s kernel\n%s of stepping, "
            "%.3g "
            "M cell-steps/s; %lld records in %s%s\n",
            fw_say_as(setup, "time.end", summary->time).chars, (long long)summary->steps,
            report->cells_x, report->cells_z,
            strcmp(report->frame, "strip") == 0 ? " in the strip's frame" : "", ranks,
            ranks > 1 ? "s" : "", summary->simd,
            fw_readable_seconds(summary->stepping_seconds).chars,
            summary->steps_taken ? speed / 1e6 : 0, (long long)summary->records, setup->output.file,
            option_text(call, "trial") ? ", which is not kept" : "");
    if (outcome == FW_OK && !isnan(report->grid_error.along_x))
        say(call, "estimated error in the waves' size: %.1f %% from the cells along x%s%s%s\n",
            100 * report->grid_error.along_x, report->cells_z > 1 ? ", and " : "",
            report->cells_z > 1 ? figure(round(1e3 * report->grid_error.along_z) / 10, 3).chars
                                : "",
            report->cells_z > 1 ? " % along z" : "");
}

static fw_status run_case(const invocation *call, const fw_case *setup, fw_error *error) {
    meter m = meter_start(call);
    m.time_unit = setup->message_units.of[FW_TIME];
    fw_run_options options;
    fw_run_report report = {0};
    int trial = 0;
    FW_TRY(option_count(call, "trial", 1, INT_MAX, &trial, error));
    if (trial > 0 && (option_text(call, "resume") || option_text(call, "overwrite")))
        return FW_REFUSE(error,
                         "--trial leaves no result, so it would lose the one that is there; "
                         "leave out --resume and --overwrite, and choose another output.file");
    fw_status status = metered_options(&m, &options, error);
    if (status == FW_OK) {
        fw_advise_on_sweep(adviser_of(call), setup, "run");
        status = trial > 0 ? fw_run_trial(call->comm, setup, &options, trial, &report, error)
                           : fw_run_case(call->comm, setup, &options, &report, error);
    }
    meter_clear(&m);
    if (report.summary.records > 0 || status == FW_OK || status == FW_STOPPED)
        report_run(call, setup, status, &report);
    return status;
}

static fw_status run(const invocation *call, const fw_settings *settings, fw_error *error) {
    return with_case(call, settings, FW_FOR_RUN, run_case, error);
}

const command run_command = {
    .name = "run",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "advance the film and write the result",
    .most_files = 1,
    .takes_overrides = true,
    .stops_on_signal = true,
    .runs = ON_ALL_RANKS,
    .options = {{"resume", NULL, "continue from the checkpoint, or start if there is none"},
                {"overwrite", NULL, "replace an existing result"},
                {"trial", "N", "time only the first N steps, and leave no result"}},
    .act_on = run,
};
