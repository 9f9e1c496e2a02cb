/* The memory that a run needs, and whether it will find it. */
#ifndef FW_SOLVER_MEMORY_H
#define FW_SOLVER_MEMORY_H

#include "decomposition/domain.h"
#include "kernel/patch.h"

/* In bytes. */
double fw_memory_per_rank(const fw_case *setup, fw_layout layout);

/* Refuses a run whose ranks would not fit on their nodes. Collective.
 * At most `busy` ranks need `each` at once. */
fw_status fw_check_memory(MPI_Comm comm, const struct fw_settings *settings, double each, int busy,
                          fw_error *error);

/* The doubles that a solver holds for each cell of a patch. */
int fw_planes(const fw_case *setup, const fw_patch *patch);

#endif
