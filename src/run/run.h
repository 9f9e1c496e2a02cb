/* A run as the program's own commands make it. */
#ifndef FW_RUN_RUN_H
#define FW_RUN_RUN_H

#include "io/result/result.h"
#include "zone/grid_watch.h"

/* fw_run, less the advice on the case, which a command has given as it loaded it. */
fw_status fw_run_case(MPI_Comm comm, const fw_case *setup, const fw_run_options *options,
                      fw_run_report *report, fw_error *error);

/* Times its first steps, and leaves no result. The options must start a new run. */
fw_status fw_run_trial(MPI_Comm comm, const fw_case *setup, const fw_run_options *options,
                       int steps, fw_run_report *report, fw_error *error);

#endif
