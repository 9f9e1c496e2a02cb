/* Trials of a machine: whether it gives right results, and how fast. All are collective. */
#ifndef FW_SELFTEST_SITE_H
#define FW_SELFTEST_SITE_H

#include "base/error.h"
#include "filmwave/run.h"

typedef struct {
    int nodes;
    double latency, bandwidth; /* between the first rank and the last; NaN on one */
} fw_network;

fw_network fw_measure_network(MPI_Comm comm);

/* These work in `folder`, and leave it empty. Each fails with what is wrong. */
fw_status fw_try_bits(MPI_Comm comm, const char *folder, fw_error *error);
fw_status fw_try_resume(MPI_Comm comm, const char *folder, fw_error *error);
fw_status fw_try_locks(MPI_Comm comm, const char *folder, fw_error *error);

typedef struct {
    fw_run_summary run;
    double cell_rate;   /* of one core, as `check` takes it */
    double write_speed; /* bytes a second of all ranks, flushed to the disk */
} fw_speeds;

fw_status fw_measure_speeds(MPI_Comm comm, const char *folder, fw_speeds *speeds, fw_error *error);

#endif
