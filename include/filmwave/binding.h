/* For other languages, which cannot know what an MPI_Comm is. A communicator here is its Fortran
 * handle, or -1 for all ranks. Functions that take one are collective. */
#ifndef FILMWAVE_BINDING_H
#define FILMWAVE_BINDING_H

#include "filmwave/run.h"
#include "filmwave/solver.h"

/* Starts MPI as the program does, and says so, unless it has been started. */
FW_PUBLIC bool fw_binding_start(void);

/* fw_finalize, and MPI_Finalize too if asked; nothing once MPI has ended. */
FW_PUBLIC void fw_binding_end(bool with_mpi);
FW_PUBLIC bool fw_binding_running(void);

/* Has this process, but no child that it forks, end MPI as it exits. One that exits with a failure
 * gives up, as below. */
FW_PUBLIC void fw_binding_end_at_exit(void);

/* For a rank that is exiting after a failure, while the others may wait for it for ever: if it is
 * still there after so many seconds, it ends with that status, and the launcher ends the others. */
enum { FW_BINDING_PATIENCE = 5 };
FW_PUBLIC void fw_binding_give_up(int status);

/* A communicator of the library's own, for the ranks of `comm`, until it is left. Unless `ranks` is
 * 0, it is their number as the caller sees it. */
FW_PUBLIC fw_status fw_binding_join(int comm, int ranks, int *own, fw_error *error);
FW_PUBLIC void fw_binding_leave(int comm);

FW_PUBLIC int fw_binding_ranks(int comm);
FW_PUBLIC int fw_binding_rank(int comm);
FW_PUBLIC double fw_binding_maximum(int comm, double value);

FW_PUBLIC fw_status fw_binding_load(int comm, const char *path, const char *const *overrides,
                                    fw_case **loaded, fw_error *error);

/* The case's output.file; NULL if it leaves that to the default. */
FW_PUBLIC const char *fw_binding_result(const fw_case *setup);

FW_PUBLIC fw_status fw_binding_run(int comm, const fw_case *setup, const fw_run_options *options,
                                   fw_error *error);
FW_PUBLIC fw_status fw_binding_create(int comm, const fw_case *setup, fw_solver **created,
                                      fw_error *error);

/* What `check` would warn of. Not collective. */
FW_PUBLIC void fw_binding_advise(const fw_solver *solver, void (*warn)(void *, const char *));

/* As fw_solver_advance, but FW_STOPPED on all ranks soon after `should_stop` is true on any. */
FW_PUBLIC fw_status fw_binding_advance(fw_solver *solver, double time, bool (*should_stop)(void *),
                                       fw_error *error);

/* The same, and warns of a time that has passed, or once of steps that cannot be trusted. */
FW_PUBLIC fw_status fw_binding_advance_and_advise(fw_solver *solver, double time,
                                                  bool (*should_stop)(void *),
                                                  void (*warn)(void *, const char *),
                                                  fw_error *error);

#endif
