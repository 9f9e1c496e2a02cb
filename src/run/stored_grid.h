/* A later time.end or a later release may choose another grid, but a resumed run keeps its own. */
#ifndef FW_RUN_STORED_GRID_H
#define FW_RUN_STORED_GRID_H

#include "base/warning.h"
#include "io/case/case.h"

/* The case on the grid of its earlier legs, for the caller to free. NULL if that is the case's own,
 * or if a later time.end needs a longer domain, so that the resume must be refused. Collective. */
fw_status fw_keep_stored_grid(MPI_Comm comm, const fw_case *setup, fw_adviser adviser,
                              fw_case **kept, fw_error *error);

#endif
