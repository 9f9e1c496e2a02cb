/* This process's dealings with its launcher and with signals. */
#ifndef FW_CLI_PROCESS_H
#define FW_CLI_PROCESS_H

#include <stdbool.h>

#include "base/error.h"

/* Starts MPI with settings that suit us, leaving alone any that the user has made. `writing` are
 * the arguments of a command that writes results, or NULL; separate copies of that are refused. */
fw_status start_mpi(char *const *writing, fw_error *error);
void end_mpi(fw_status status);

/* The rank that the launcher gave this process, before or without MPI; 0 if there is no launcher.
 */
int launcher_rank(void);

/* From now on SIGUSR1, SIGTERM and SIGINT only ask for a stop. */
void catch_stop_signals(void);
bool stop_was_asked(void *unused);

#endif
