/* The library as a whole. Call MPI_Init before anything that takes a communicator. */
#ifndef FILMWAVE_LIBRARY_H
#define FILMWAVE_LIBRARY_H

#include "filmwave/status.h"

#define FW_VERSION "3.0.0"

/* Shuts down PETSc, which the first solver on several ranks starts. Call it once, before
 * MPI_Finalize, unless your program starts and ends PETSc itself. */
FW_PUBLIC void fw_finalize(void);

#endif
