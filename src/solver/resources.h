/* The memory and disk that a run needs, and whether it will find them. */
#ifndef FW_SOLVER_RESOURCES_H
#define FW_SOLVER_RESOURCES_H

#include "decomposition/domain.h"

/* All in bytes. */
double fw_memory_per_rank(const fw_case *c, fw_layout layout);
double fw_result_bytes(const fw_case *c);
double fw_checkpoint_bytes(const fw_case *c);

/* Refuses a run whose ranks would not fit on their nodes. Collective. */
fw_status fw_check_memory(MPI_Comm comm, const fw_case *c, fw_layout layout, fw_error *error);

/* Refuses a run whose files would not fit beside output.file. Not collective. */
fw_status fw_check_disk(const fw_case *c, fw_error *error);

#endif
