/* The memory that a run needs, and whether it will find it. */
#ifndef FW_RUN_MEMORY_H
#define FW_RUN_MEMORY_H

#include "decomposition/domain.h"
#include "io/case/settings.h"

/* In bytes, for the case's problem. */
double fw_memory_per_rank(const fw_case *setup, const fw_problem *problem, fw_layout layout);

/* Refuses a run whose ranks would not fit on their nodes. Collective.
 * At most `busy` ranks need `each` at once. */
fw_status fw_check_memory(MPI_Comm comm, const fw_settings *settings, double each, int busy,
                          fw_error *error);

#endif
