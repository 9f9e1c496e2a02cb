/* What a run writes, and when. Everything is collective. */
#ifndef FW_RUN_RECORDER_H
#define FW_RUN_RECORDER_H

#include "io/result/checkpoint.h"
#include "run/probes.h"
#include "run/stations.h"

typedef struct {
    const fw_case *setup;
    fw_solver *solver;
    double fingerprints[FW_INPUTS]; /* of the input files; NaN where there is none */
    fw_result result;
    fw_path checkpoint_path;
    fw_probes probes;
    fw_stations stations;
    bool is_trial;      /* it will end long before time.end */
    double last_record; /* times */
    double next_record, next_sample;
    double checkpoint_seconds; /* that the last one took */
} fw_recorder;

/* What a checkpoint holds of the run. */
fw_checkpoint fw_recorder_state(fw_recorder *recorder);

/* Plans the outputs after the solver's time. What falls due at that time counts as written unless
 * `fresh`. */
void fw_recorder_plan(fw_recorder *recorder, bool fresh);

/* The next time that a step must land on. */
double fw_recorder_next_stop(const fw_recorder *recorder);

fw_status fw_recorder_write_if_due(fw_recorder *recorder, fw_error *error);

/* The present state as a record, unless it is the last one already. */
fw_status fw_recorder_write_now(fw_recorder *recorder, fw_error *error);

/* Brings statistics, probes and stations in the result up to date, and then, if asked, writes a
 * checkpoint.
 */
fw_status fw_recorder_save(fw_recorder *recorder, bool checkpoint, fw_error *error);

#endif
