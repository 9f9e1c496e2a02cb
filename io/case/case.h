/* From settings to a validated case. */
#ifndef FW_IO_CASE_CASE_H
#define FW_IO_CASE_CASE_H

#include "filmwave/case.h"
#include "io/case/settings.h"
#include "io/case/usage.h"
#include "io/units.h"
#include "model/case_data.h"

/* Each needs fewer keys than the one before. */
typedef enum {
    FW_FOR_RUN,
    FW_FOR_FILM,    /* no grid and no end time */
    FW_FOR_KNIFE,   /* nor delta, h0 or the jet's position */
    FW_FOR_PRESSURE /* nor the nozzle pressure, which is to be found */
} fw_purpose;

/* Not collective. The case keeps its own copy of the settings. */
fw_status fw_case_resolve(const fw_settings *settings, fw_purpose purpose, fw_units *units,
                          fw_case **resolved, fw_error *error);

/* fw_case_load for any purpose. */
fw_status fw_case_load_for(fw_purpose purpose, MPI_Comm comm, const char *path,
                           const char *const *overrides, fw_case **loaded, fw_error *error);

/* The case that a file's `case` attribute holds; messages name `source`. */
fw_status fw_case_from_text(const char *text, const char *source, fw_case **resolved,
                            fw_error *error);

/* Refuses to go on from `earlier`, the case text of `source`, naming each key that must not differ.
 */
fw_status fw_case_check_continues(const fw_case *c, const char *earlier, const char *source,
                                  fw_error *error);

/* The case file's name without folder and extension. */
fw_status fw_case_name(const fw_settings *settings, char **name, fw_error *error);

/* Refuses with "file:line: key: " before the message. */
#define FW_REFUSE_KEY(c, key, error, ...)                                       \
    (fw_error_set(error, "%s: ", fw_settings_origin((c)->settings, key).chars), \
     fw_error_append(error, __VA_ARGS__), FW_BAD_INPUT)

#endif
