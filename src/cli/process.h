/* This process's dealings with its launcher and with signals. */
#ifndef FW_CLI_PROCESS_H
#define FW_CLI_PROCESS_H

#include <stdbool.h>

#include "base/error.h"

/* Starts MPI with settings that suit us, leaving alone any that the user has made. Refuses separate
 * copies that a launcher meant as one job. */
fw_status start_mpi(fw_error *error);
void end_mpi(fw_status status);

/* The rank that the launcher gave this process, before or without MPI; 0 if there is no launcher.
 */
int launcher_rank(void);

/* From now on SIGUSR1, SIGTERM and SIGINT only ask for a stop. */
void catch_stop_signals(void);
bool stop_was_asked(void *unused);

#endif
