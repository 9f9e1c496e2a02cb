/* Checkpoints: all the state of a run, independent of its ranks. Everything is collective. */
#ifndef FW_IO_RESULT_CHECKPOINT_H
#define FW_IO_RESULT_CHECKPOINT_H

#include "io/result/result.h"
#include "strip/zones.h"

/* One that the run lacks has no domain. The near zone always has a clock, with the run's time. */
typedef struct {
    const fw_domain *domain;
    fw_clock *clock; /* format 1 leaves its rate 0 */
    const fw_fields *state;
    const fw_fields *statistics; /* NULL without */
} fw_stored_zone;

/* Points at the run's own memory, which writing reads and reading fills. */
typedef struct {
    const char *path;
    const double *fingerprints; /* of the input files; only written */
    fw_stored_zone zones[FW_ZONES];
    double *far_sampled_time, *far_next_sample; /* of its statistics; NULL without a far zone */
    int64_t *records;                           /* in the result */
    fw_probe_series *probes;                    /* with room for all samples of the run */
    int *version;                               /* of its format; only read */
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
