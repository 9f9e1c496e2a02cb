/* The time loop. */
#include "run/run.h"

#include <math.h>
#include <stdio.h>

#include "advice/advice.h"
#include "base/stopwatch.h"
#include "maths/instants.h"
#include "run/begin.h"
#include "run/case_solver.h"
#include "run/disk.h"
#include "run/stored_grid.h"
#include "setup/load.h"

typedef struct {
    const fw_run_options *options;
    fw_solver *solver;
    fw_recorder recorder;
    fw_lock lock;
    double most_steps;

    struct {
        double time, steps, cell_steps;
    } first;                                          /* as this call found them */
    double launched, looping, checkpointed, reported; /* wall clock */
    double now, longest_turn, checkpoint_bytes;
} run;

/* Leaves time for another turn of the loop, a checkpoint, and the way out. */
static bool near_wall_limit(const run *r) {
    const fw_case *setup = r->recorder.setup;
    const double assumed_disk_speed = 100e6, limit = setup->time.wall_limit;
    if (isinf(limit))
        return false;
    const double checkpoint = r->recorder.checkpoint_seconds > 0
                                  ? 2 * r->recorder.checkpoint_seconds
                                  : fmin(r->checkpoint_bytes / assumed_disk_speed, limit / 4);
    return r->now - r->launched + 2 * r->longest_turn + checkpoint + fmin(0.1 * limit + 0.1, 30) >=
           limit;
}

static void make_requests(run *r) {
    const fw_run_options *options = r->options;
    r->solver->requested.stop =
        near_wall_limit(r) || (options->should_stop && options->should_stop(options->context));
    r->solver->requested.checkpoint =
        r->now - r->checkpointed >= r->recorder.setup->checkpoint.every;
}

static void watch_the_clock(run *r) {
    const fw_clock *clock = r->solver->clock;
    const fw_case *setup = r->recorder.setup;
    const double now = fw_now(), spent = now - r->looping;
    r->longest_turn = now - r->now > r->longest_turn ? now - r->now : r->longest_turn;
    r->now = now;
    if (!r->options->progress || now - r->reported < 0.01)
        return;
    r->reported = now;
    const fw_progress progress = {
        clock->time, setup->time.end, (int64_t)fw_main_zone(r->solver)->clock.steps,
        spent * (setup->time.end - clock->time) / (clock->time - r->first.time),
        (fw_solver_cell_steps(r->solver) - r->first.cell_steps) / spent};
    r->options->progress(r->options->context, &progress);
}

/* In the strip's frame, only once the near zone has caught up. */
static bool trial_is_over(const run *r) {
    const fw_clock *main = &fw_main_zone(r->solver)->clock;
    return main->steps >= r->most_steps && fw_reached(r->solver->clock->time, main->time);
}

static fw_status loop(run *r, fw_error *error) {
    fw_solver *solver = r->solver;
    FW_TRY(fw_recorder_write_if_due(&r->recorder, error));
    while (!fw_reached(solver->clock->time, r->recorder.setup->time.end) && !trial_is_over(r)) {
        if (solver->requested.stop != 0)
            return FW_STOPPED;
        if (solver->requested.checkpoint != 0) {
            FW_TRY(fw_recorder_save(&r->recorder, true, error));
            r->now = r->checkpointed = fw_now();
        }
        make_requests(r);
        FW_TRY(fw_solver_step(solver, fw_recorder_next_stop(&r->recorder), error));
        FW_TRY(fw_recorder_write_if_due(&r->recorder, error));
        watch_the_clock(r);
    }
    return FW_OK;
}

static fw_status wind_up(run *r, fw_status outcome, fw_error *error) {
    const fw_case *setup = r->recorder.setup;
    if (outcome == FW_BREAKDOWN) { /* the checkpoint stays the one from before things went wrong */
        fw_error ignored;
        if (fw_recorder_write_now(&r->recorder, &ignored) == FW_OK &&
            fw_recorder_save(&r->recorder, false, &ignored) == FW_OK)
            fw_error_append(error, ". The last record of %s is the last good state",
                            setup->output.file);
    } else if (outcome == FW_STOPPED) {
        FW_TRY(fw_recorder_save(&r->recorder, true, error));
        fw_error_set(error, "stopped at t = %s of %s, with a checkpoint; add --resume to go on",
                     fw_say_as(setup, "time.end", r->solver->clock->time).chars,
                     fw_say_as(setup, "time.end", setup->time.end).chars);
    } else if (outcome == FW_OK && !r->recorder.is_trial) {
        FW_TRY(fw_recorder_save(&r->recorder, isfinite(setup->checkpoint.every), error));
    }
    return outcome;
}

static void summarise(const run *r, fw_run_report *report) {
    const fw_solver *solver = r->solver;
    const fw_domain *domain = solver->domain;
    const fw_zone *zone = fw_main_zone(solver);
    fw_run_summary *summary = &report->summary;
    if (!summary->already_finished) {
        summary->steps = (int64_t)zone->clock.steps;
        summary->steps_taken = (int64_t)(zone->clock.steps - r->first.steps);
        report->cell_steps = fw_solver_cell_steps(solver);
        report->cell_steps_taken = report->cell_steps - r->first.cell_steps;
    }
    summary->records = r->recorder.result.records;
    summary->time = solver->clock->time;
    summary->ranks_x = domain->layout.ranks_x;
    summary->ranks_z = domain->layout.ranks_z;
    summary->simd = zone->kernel->name;
    for (int k = 0; k < FW_TIMERS; k++)
        summary->seconds[k] = solver->seconds[k] / domain->ranks;
    MPI_Allreduce(MPI_IN_PLACE, summary->seconds, FW_TIMERS, MPI_DOUBLE, MPI_SUM, domain->comm);
    MPI_Bcast(summary->seconds, FW_TIMERS, MPI_DOUBLE, 0,
              domain->comm); /* attributes must agree to the bit */
    summary->stepping_seconds = summary->seconds[FW_TIME_KERNEL] +
                                summary->seconds[FW_TIME_EXCHANGE] +
                                summary->seconds[FW_TIME_REDUCTION];
    const double slowest = fw_maximum(domain->comm, solver->seconds[FW_TIME_KERNEL]);
    summary->imbalance = slowest > 0 ? slowest / summary->seconds[FW_TIME_KERNEL] - 1 : 0;
}

static fw_status timed_loop(run *r, fw_error *error) {
    double *seconds = r->solver->seconds;
    fw_solver_collect_timers(r->solver);
    for (int k = 0; k < FW_TIMERS; k++)
        seconds[k] = 0;
    r->now = r->looping = r->checkpointed = r->reported = fw_now();
    const fw_status outcome = loop(r, error);
    double kernel = fw_now() - r->looping;
    fw_solver_collect_timers(r->solver);
    for (int k = 0; k < FW_TIMERS; k++)
        kernel -= seconds[k];
    seconds[FW_TIME_KERNEL] = kernel;
    return outcome;
}

static fw_status run_with(run *r, fw_run_report *report, fw_error *error) {
    fw_run_summary *summary = &report->summary;
    const fw_adviser adviser = {r->options->warn, r->options->context};
    const fw_case *setup = r->recorder.setup;
    fw_solver *solver = r->recorder.solver = r->solver;
    solver->watches_grid = true;
    r->checkpoint_bytes = fw_checkpoint_bytes(setup);
    FW_TRY(fw_probes_open(&r->recorder.probes, setup, solver, error));
    FW_TRY(fw_stations_open(&r->recorder.stations, setup, solver, error));
    fw_status outcome = fw_begin(&r->recorder, r->options->start, &r->lock, adviser, report, error);
    r->first.time = solver->clock->time;
    r->first.steps = fw_main_zone(solver)->clock.steps;
    r->first.cell_steps = fw_solver_cell_steps(solver);
    if (outcome == FW_OK && !summary->already_finished) {
        fw_advise_before_steps(adviser, solver);
        if (solver->domain->rank == 0)
            fw_advise_on_hints(adviser, &r->recorder.result.file, setup);
        outcome = wind_up(r, timed_loop(r, error), error);
        fw_advise_after_steps(adviser, solver);
        summary->low_order_share = fw_low_order_share(solver);
        report->grid_error = fw_solver_grid_error(solver);
    }
    summarise(r, report);
    if (outcome == FW_OK || outcome == FW_STOPPED)
        fw_advise_on_grid(adviser, setup, report->grid_error);
    if (outcome == FW_OK && fw_share_is_notable(&setup->scheme, summary->low_order_share))
        fw_warn(adviser,
                "the low-order flux carried %.0f %% of the film's variation, so the result depends "
                "on the grid's own diffusion; `filmwave converge` measures how much",
                100 * summary->low_order_share);
    outcome = fw_result_close(&r->recorder.result, outcome, report, error);
    if (r->recorder.is_trial && r->recorder.result.setup && solver->domain->rank == 0)
        remove(setup->output.file);
    return outcome;
}

static fw_status run_as_given(MPI_Comm comm, const fw_case *setup, const fw_run_options *options,
                              double most_steps, fw_run_report *report, fw_error *error) {
    run r = {.options = options,
             .recorder = {.setup = setup, .is_trial = isfinite(most_steps)},
             .most_steps = most_steps,
             .launched = fw_now() - options->seconds_spent};
    report->cells_x = setup->grid.cells_x;
    report->cells_z = setup->grid.cells_z;
    report->frame = fw_frame_name(setup->frame);
    fw_status status = fw_case_solver_open(comm, setup, &r.solver, error);
    if (status == FW_OK) {
        report->schedule = fw_main_zone(r.solver)->schedule->name;
        status = run_with(&r, report, error);
    }
    fw_lock_release(&r.lock);
    fw_probes_close(&r.recorder.probes);
    fw_stations_close(&r.recorder.stations);
    fw_solver_free(r.solver);
    return status;
}

static const fw_run_report no_report = {
    .summary.simd = "", .schedule = "", .frame = "", .grid_error = {NAN, NAN}};

fw_status fw_run_trial(MPI_Comm comm, const fw_case *setup, const fw_run_options *options,
                       int steps, fw_run_report *report, fw_error *error) {
    *report = no_report;
    return run_as_given(comm, setup, options, steps, report, error);
}

fw_status fw_run_case(MPI_Comm comm, const fw_case *setup, const fw_run_options *options,
                      fw_run_report *report, fw_error *error) {
    fw_case *kept = NULL;
    fw_status status = FW_OK;
    *report = no_report;
    if (options->start == FW_START_RESUME)
        status = fw_keep_stored_grid(comm, setup, (fw_adviser){options->warn, options->context},
                                     &kept, error);
    if (status == FW_OK)
        status = run_as_given(comm, kept ? kept : setup, options, INFINITY, report, error);
    fw_case_free(kept);
    return status;
}

fw_status fw_run(MPI_Comm comm, const fw_case *setup, const fw_run_options *options,
                 fw_run_summary *summary, fw_error *error) {
    fw_run_report report;
    const fw_adviser to = {options->warn, options->context};
    fw_advise_on_case(to, setup, fw_advice_depth_on(comm));
    fw_advise_on_sweep(to, setup, "run");
    const fw_status status = fw_run_case(comm, setup, options, &report, error);
    *summary = report.summary;
    return status;
}
