/* Checkpoints: all the state of a run, independent of its ranks. Everything is collective. */
#ifndef FW_IO_NETCDF_CHECKPOINT_H
#define FW_IO_NETCDF_CHECKPOINT_H

#include "io/netcdf/result.h"
#include "kernel/kernel.h"

/* Where a run stands. All members are doubles, counts too, as the file holds them. */
typedef struct {
    double time, steps;
    double extremes[FW_EXTREMES]; /* they set the next step; format 1 leaves the rate 0 */
    double first_step;            /* the measure of a collapse */
    double sampled_time;          /* the sum of the statistics' weights */
    double owed_weight;           /* of the present state, for the step that led to it */
} fw_clock;

/* Points at the run's own memory, which writing reads and reading fills. */
typedef struct {
    const char *path;
    const double *fingerprints; /* of the input files; only written */
    fw_clock *clock;
    int64_t *records; /* in the result */
    const fw_fields *state;
    const fw_fields *statistics; /* NULL without */
    fw_probe_series *probes;     /* with room for all samples of the run */
} fw_checkpoint;

/* Beside the result, wherever a link puts that. Not collective. */
fw_status fw_checkpoint_path(const fw_case *setup, fw_path *path, fw_error *error);

/* The previous checkpoint stays until this one is whole and on the disk. */
fw_status fw_checkpoint_write(const fw_domain *domain, const fw_case *setup,
                              const fw_checkpoint *contents, fw_error *error);

/* Refuses one that is cut, corrupt, of another case, or past time.end. */
fw_status fw_checkpoint_read(const fw_domain *domain, const fw_case *setup,
                             const fw_checkpoint *contents, fw_error *error);

#endif
