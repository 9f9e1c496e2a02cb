/* Starting and ending MPI, for the program and for the bindings alike. docs/cluster.md lists the
 * settings. */
#ifndef FW_RUN_LAUNCH_H
#define FW_RUN_LAUNCH_H

#include <stdbool.h>

bool fw_has_mpi_launcher(void);

/* Open MPI reads these when a file is first opened, so they help even if another has started it. */
void fw_choose_mpi_files(void);

/* With settings that suit us, leaving alone any that the user has made. */
bool fw_start_mpi(void);
void fw_end_mpi(void);

#endif
