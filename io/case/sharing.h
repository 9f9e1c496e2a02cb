/* What one rank can read for all: the meaning of units, and input tables, which cannot be read in
 * parts. A rank that misses something reads it for itself, so no result depends on this. */
#ifndef FW_IO_CASE_SHARING_H
#define FW_IO_CASE_SHARING_H

#include <mpi.h>

#include "io/case/settings.h"

/* Rank 0 looks into the inputs of its `draft` of the case, if that is not NULL, and tells the other
 * ranks. Tables go into `settings`, unless that is NULL. Collective. */
fw_status fw_share_reading(MPI_Comm comm, const fw_case *draft, fw_settings *settings,
                           fw_error *error);

#endif
