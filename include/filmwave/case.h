/* A case: everything that defines a run, validated and read-only. */
#ifndef FILMWAVE_CASE_H
#define FILMWAVE_CASE_H

/* MPI's own C++ bindings are gone from its standard, and would need another library. */
#ifndef OMPI_SKIP_MPICXX
#define OMPI_SKIP_MPICXX 1
#endif
#ifndef MPICH_SKIP_MPICXX
#define MPICH_SKIP_MPICXX 1
#endif
#include <mpi.h>

#include "filmwave/status.h"

typedef struct fw_case fw_case;

/* Reads the case file at `path`, which may be NULL, then applies `overrides`, a NULL-terminated
 * list of "section.key=value" that may be NULL too. Collective. The caller frees the case. */
FW_PUBLIC fw_status fw_case_load(MPI_Comm comm, const char *path, const char *const *overrides,
                                 fw_case **loaded, fw_error *error);
FW_PUBLIC void fw_case_free(fw_case *setup);

/* The dimensionless value of a numeric key, such as "film.delta"; NaN if it has none. A
 * fluid's properties are in SI. So are the model's units, whose names are "scale_h", "scale_x",
 * "scale_t", "scale_u", "scale_q", "scale_pressure" and "scale_shear". */
FW_PUBLIC double fw_case_number(const fw_case *setup, const char *key);

#endif
