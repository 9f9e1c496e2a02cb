/* Evaluates settings into the members of a case. Keys may refer to each other, so each is worked
 * out on demand. */
#ifndef FW_IO_CASE_RESOLVE_H
#define FW_IO_CASE_RESOLVE_H

#include "io/case/keys.h"

/* From the case's own settings. */
fw_status fw_resolve_keys(fw_case *setup, fw_error *error);

#endif
