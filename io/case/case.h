/* From settings to a validated case. */
#ifndef FW_IO_CASE_CASE_H
#define FW_IO_CASE_CASE_H

#include "filmwave/case.h"
#include "io/case/ini.h"
#include "io/case/rules.h"
#include "io/case/usage.h"
#include "io/units.h"
#include "model/case_data.h"

/* Not collective. The case keeps its own copy of the settings. */
fw_status fw_case_resolve(const fw_settings *settings, fw_purpose purpose, fw_case **resolved,
                          fw_error *error);

/* fw_case_load for any purpose. */
fw_status fw_case_load_for(fw_purpose purpose, MPI_Comm comm, const char *path,
                           const char *const *overrides, fw_case **loaded, fw_error *error);

/* The case that a file's `case` attribute holds; messages name `source`. */
fw_status fw_case_from_text(const char *text, const char *source, fw_case **resolved,
                            fw_error *error);

/* Refuses to go on from `earlier`, the case text of `source`, naming each key that must not differ.
 */
fw_status fw_case_check_continues(const fw_case *setup, const char *earlier, const char *source,
                                  fw_error *error);

#endif
