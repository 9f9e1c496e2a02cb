/* Settings from a case file. */
#ifndef FW_IO_CASE_INI_H
#define FW_IO_CASE_INI_H

#include <mpi.h>

#include "io/case/settings.h"

/* Adds the keys of INI text. Messages name `source`. */
fw_status fw_settings_parse(fw_settings *settings, const char *text, const char *source,
                            fw_error *error);

/* A case file, or none, and a NULL-terminated list of overrides. Collective: rank 0 reads. */
fw_status fw_settings_load(fw_settings *settings, MPI_Comm comm, const char *path,
                           const char *const *overrides, fw_error *error);

#endif
