/* Writing the result file; docs/output.md describes it. Everything is collective. */
#ifndef FW_IO_RESULT_RESULT_H
#define FW_IO_RESULT_RESULT_H

#include "filmwave/run.h"
#include "io/result/parallel.h"
#include "zone/clock.h"

/* fw_run_summary cannot grow, since programs that were built against a release allocate it. */
typedef struct {
    fw_run_summary summary;
    int cells_x, cells_z;
    const char *schedule, *frame;
    double cell_steps, cell_steps_taken; /* as `steps` and `steps_taken`, over all zones */
    fw_grid_error grid_error;
} fw_run_report;

extern const char *const fw_timer_names[FW_TIMERS];

static inline bool fw_records_hold(const fw_case *setup, int field) {
    return setup->output.fields >> fw_record_fields[field].group & 1;
}

/* The `status` attribute of a run that ended so. */
static inline const char *fw_status_word(fw_status outcome) {
    return outcome == FW_OK ? "finished" : outcome == FW_STOPPED ? "stopped" : "failed";
}

typedef struct {
    fw_parallel_file file;
    const fw_case *setup;
    const double *fingerprints; /* of the input files; set it before creating or continuing */
    int64_t records;
    double series_checksum; /* of the statistics and probes as last written; NaN if not known */
} fw_result;

/* The probe samples of a run: `count` rows of one value per probe, on rank 0. */
typedef struct {
    double *values;
    int64_t count;
} fw_probe_series;

/* A result without records. It replaces an earlier one in one move. */
fw_status fw_result_create(fw_result *result, const fw_domain *domain, const fw_case *setup,
                           fw_error *error);

/* What a resume needs to know of the existing result, which this checks against the case. */
typedef struct {
    bool finished, stopped;
    int64_t records;
    double last_time, steps, cell_steps, low_order_share;
    fw_grid_error grid_error;
} fw_result_state;

fw_status fw_result_inspect(const fw_domain *domain, const fw_case *setup, fw_result_state *state,
                            fw_error *error);

/* How much of a result a resume keeps. */
typedef struct {
    int64_t records, station_samples;
} fw_result_part;

/* Checks the last record and sample of that part against their checksums, and gives the record's
 * time. */
fw_status fw_result_verify(const fw_domain *domain, const fw_case *setup, fw_result_part kept,
                           double *last_time, fw_error *error);

/* Goes on with the existing result, dropping all but that part. */
fw_status fw_result_continue(fw_result *result, const fw_domain *domain, const fw_case *setup,
                             fw_result_part kept, fw_error *error);

/* Readers see the record only once it is whole. */
fw_status fw_result_append(fw_result *result, double time, double volume, const fw_rows *fields,
                           fw_error *error);

/* Writes the statistics so far (minimum, maximum, mean, deviation; NULL if there are none yet) and
 * the probes; with `durable`, flushes the whole result to the disk. */
fw_status fw_result_update(fw_result *result, const fw_rows *statistics,
                           const fw_probe_series *probes, bool durable, fw_error *error);

/* Records how the run ended, and closes the file. Returns `outcome` unless that is good and closing
 * fails. */
fw_status fw_result_close(fw_result *result, fw_status outcome, const fw_run_report *report,
                          fw_error *error);

#endif
