/* Evaluates settings into the members of a case. Keys may refer to each other, so each is worked
 * out on demand. */
#ifndef FW_IO_CASE_RESOLVE_H
#define FW_IO_CASE_RESOLVE_H

#include "io/case/keys.h"

/* From the case's own settings. */
fw_status fw_resolve_keys(fw_case *setup, fw_error *error);

/* Sets a key that the resolved case lacks, as if it had been typed at `place`. */
fw_status fw_add_key(fw_case *setup, const char *key, const char *value, const char *place,
                     fw_error *error);

#endif
