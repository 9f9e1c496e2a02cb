/* A run as the program's own commands make it. */
#ifndef FW_RUN_RUN_H
#define FW_RUN_RUN_H

#include "filmwave/run.h"
#include "solver/grid_error.h"

/* fw_run_summary cannot grow, since programs that were built against a release allocate it. */
typedef struct {
    fw_run_summary summary;
    int cells_x, cells_z;
    const char *schedule;
    fw_grid_error grid_error;
} fw_run_report;

/* fw_run, less the advice on the case, which a command has given as it loaded it. */
fw_status fw_run_case(MPI_Comm comm, const fw_case *setup, const fw_run_options *options,
                      fw_run_report *report, fw_error *error);

#endif
