#include "run/begin.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "advice/jet_advice.h"
#include "io/case/output_times.h"
#include "io/input/input.h"
#include "maths/instants.h"
#include "run/case_solver.h"
#include "run/disk.h"
#include "setup/load.h"

/* As rank 0 sees it: the others' view of the folder may lag. */
static bool exists(MPI_Comm comm, const char *path) {
    return fw_maximum(comm, fw_rank(comm) == 0 && fw_file_exists(path)) > 0;
}

static fw_status check_target(const fw_case *setup, fw_error *error) {
    const char *inputs[] = {setup->settings->path, setup->input_files[FW_INITIAL_INPUT],
                            setup->input_files[FW_GAS_INPUT], setup->input_files[FW_INLET_INPUT]};
    if (fw_file_exists(setup->output.file) && !fw_is_regular_file(setup->output.file))
        return FW_FAIL(error, FW_IO_FAILURE,
                       "%s: cannot write the result there, since it is not a regular file; choose "
                       "another output.file",
                       setup->output.file);
    for (int k = 0; k < FW_COUNT(inputs); k++)
        if (inputs[k] && fw_same_file(inputs[k], setup->output.file))
            return FW_REFUSE_KEY(setup, "output.file", error,
                                 "%s is an input of this run; choose another name",
                                 setup->output.file);
    return FW_OK;
}

/* Also one by a link's target, which the next result there would not fit. */
static fw_status remove_checkpoints(const fw_case *setup, fw_error *error) {
    for (int place = 0; place < 2; place++) {
        fw_path checkpoint;
        FW_TRY(fw_checkpoint_path(setup, &checkpoint, error));
        remove(checkpoint.chars);
    }
    return FW_OK;
}

static fw_status begin_afresh(fw_recorder *recorder, fw_error *error) {
    fw_solver *solver = recorder->solver;
    /* First, so that no kill leaves one beside the new result. */
    FW_TRY(FW_ON_ROOT(solver->domain->comm, remove_checkpoints(recorder->setup, error), error));
    FW_TRY(fw_result_create(&recorder->result, solver->domain, recorder->setup, error));
    fw_recorder_plan(recorder, true);
    return FW_OK;
}

static fw_status begin_from_checkpoint(fw_recorder *recorder, const fw_result_state *earlier,
                                       fw_adviser adviser, fw_error *error) {
    fw_solver *solver = recorder->solver;
    const fw_case *setup = recorder->setup;
    fw_checkpoint contents = fw_recorder_state(recorder);
    int version = 0;
    contents.version = &version;
    FW_TRY(fw_checkpoint_read(solver->domain, setup, &contents, error));
    FW_TRY(fw_input_check_unchanged(solver->domain->comm, setup, contents.path,
                                    recorder->fingerprints, error));
    if (version < 3)
        fw_advise_on_earlier_jet(adviser, setup);
    FW_TRY(fw_solver_resume(solver, error));
    /* Format 1 has no rate, and that of format 2 is for the default scheme of its release. */
    FW_TRY(version < (setup->scheme.name == FW_HIGH_ORDER ? 3 : 2)
               ? fw_zone_measure(solver->near, error)
               : FW_OK);
    const fw_result_part kept = {recorder->result.records,
                                 fw_station_samples_by(setup, solver->clock->time)};
    if (!earlier) {
        fw_warn(adviser,
                "%s is missing; the run goes on from its checkpoint, at t = %s, without the "
                "earlier records",
                setup->output.file,
                fw_say(&setup->message_units, FW_TIME, solver->clock->time).chars);
        FW_TRY(fw_result_create(&recorder->result, solver->domain, setup, error));
        fw_recorder_plan(recorder, true);
        FW_TRY(fw_recorder_write_if_due(recorder, error));
        return fw_recorder_save(recorder, true, error); /* the checkpoint counts the records */
    }
    if (earlier->records < kept.records)
        return FW_FAIL(error, FW_IO_FAILURE,
                       "%s: it is cut short, with %lld of the %lld records that its checkpoint "
                       "counts; restore it, or move it away to go on in a new one",
                       setup->output.file, (long long)earlier->records, (long long)kept.records);
    FW_TRY(fw_result_verify(solver->domain, setup, kept, &recorder->last_record, error));
    FW_TRY(fw_result_continue(&recorder->result, solver->domain, setup, kept, error));
    fw_recorder_plan(recorder, false);
    return FW_OK;
}

static fw_status resume(fw_recorder *recorder, fw_adviser adviser, fw_run_report *report,
                        fw_error *error) {
    fw_solver *solver = recorder->solver;
    const fw_case *setup = recorder->setup;
    MPI_Comm comm = solver->domain->comm;
    const char *checkpoint = recorder->checkpoint_path.chars;
    const bool has_result = exists(comm, setup->output.file);
    fw_result_state earlier = {0};
    FW_TRY(has_result ? fw_result_inspect(solver->domain, setup, &earlier, error) : FW_OK);
    FW_TRY(fw_input_fingerprints_for_resume(comm, setup, recorder->fingerprints, error));
    FW_TRY(has_result ? fw_input_check_unchanged(comm, setup, setup->output.file,
                                                 recorder->fingerprints, error)
                      : FW_OK);
    report->summary.already_finished =
        earlier.finished && fw_reached(earlier.last_time, setup->time.end);
    if (report->summary.already_finished) {
        report->summary.low_order_share = earlier.low_order_share;
        report->grid_error = earlier.grid_error;
        recorder->result.records = earlier.records;
        report->summary.steps = (int64_t)earlier.steps;
        report->cell_steps = earlier.cell_steps;
        const fw_result_part all = {earlier.records, fw_station_samples_by(setup, setup->time.end)};
        return fw_result_verify(solver->domain, setup, all, &solver->clock->time, error);
    }
    FW_TRY(FW_ON_ROOT(comm, fw_check_disk(setup, error), error));
    if (exists(comm, checkpoint))
        return begin_from_checkpoint(recorder, has_result ? &earlier : NULL, adviser, error);
    if (earlier.finished || earlier.stopped)
        return FW_FAIL(error, FW_IO_FAILURE,
                       "%s: missing, so the run cannot go on; restore it, start again with "
                       "--overwrite, or start a new run from the result with initial.file",
                       checkpoint);
    FW_TRY(fw_case_solver_start(setup, solver, recorder->fingerprints, error));
    return begin_afresh(recorder, error);
}

fw_status fw_begin(fw_recorder *recorder, fw_start start, fw_lock *lock, fw_adviser adviser,
                   fw_run_report *report, fw_error *error) {
    const fw_case *setup = recorder->setup;
    MPI_Comm comm = recorder->solver->domain->comm;
    recorder->result.fingerprints = recorder->fingerprints;
    FW_TRY(FW_ON_ROOT(comm, fw_checkpoint_path(setup, &recorder->checkpoint_path, error), error));
    MPI_Bcast(&recorder->checkpoint_path, sizeof(fw_path), MPI_BYTE, 0, comm);
    FW_TRY(FW_ON_ROOT(comm, check_target(setup, error), error));
    FW_TRY(start == FW_START_RESUME
               ? FW_OK
               : fw_case_solver_start(setup, recorder->solver, recorder->fingerprints, error));
    FW_TRY(FW_ON_ROOT(comm, fw_lock_take(lock, setup->output.file, error), error));
    if (start == FW_START_RESUME)
        return resume(recorder, adviser, report, error);
    if (start == FW_START_NEW && exists(comm, setup->output.file))
        return FW_REFUSE_KEY(setup, "output.file", error,
                             "%s already exists; add --overwrite to replace it or --resume to "
                             "continue it, or choose another name",
                             setup->output.file);
    FW_TRY(FW_ON_ROOT(comm, recorder->is_trial ? FW_OK : fw_check_disk(setup, error), error));
    return begin_afresh(recorder, error);
}
