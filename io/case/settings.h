/* What the user wrote, and where: the keys of a case file and its overrides, not yet evaluated. */
#ifndef FW_IO_CASE_SETTINGS_H
#define FW_IO_CASE_SETTINGS_H

#include <mpi.h>

#include "base/text.h"

#define FW_CONSTANT_PREFIX "constants."
#define FW_SWEEP_PREFIX "sweep."

typedef struct {
    char *key; /* section.key, constants.NAME, or either after "sweep." */
    char *value;
    char *place;    /* "case.ini:12" or "command line" */
    bool from_file; /* its paths are relative to the case file */
} fw_setting;

/* Start it zeroed. */
typedef struct fw_settings {
    fw_setting *list;
    int count;
    char *path; /* of the case file; NULL without one */
} fw_settings;

void fw_settings_free(fw_settings *settings);
fw_status fw_settings_copy(fw_settings *to, const fw_settings *from, fw_error *error);

/* The name of a constant matches in any letter case when none matches exactly. */
const fw_setting *fw_settings_find(const fw_settings *settings, const char *key);

/* Whether anything is swept. */
bool fw_settings_sweep(const fw_settings *settings);

/* Adds a key that is not there yet; refuses a duplicate or an unknown one. */
fw_status fw_settings_add(fw_settings *settings, const char *key, const char *value,
                          const char *place, fw_error *error);

/* Sets a key, or removes it if `value` is empty; it is no longer swept. */
fw_status fw_settings_put(fw_settings *settings, const char *key, const char *value,
                          const char *place, bool from_file, fw_error *error);

/* Applies "section.key=value". */
fw_status fw_settings_override(fw_settings *settings, const char *assignment, fw_error *error);

/* Adds the keys of INI text, which it overwrites. Messages name `source`. */
fw_status fw_settings_parse(fw_settings *settings, char *text, const char *source, fw_error *error);

/* A case file, or none, and a NULL-terminated list of overrides. Collective: rank 0 reads. */
fw_status fw_settings_load(fw_settings *settings, MPI_Comm comm, const char *path,
                           const char *const *overrides, fw_error *error);

/* "case.ini:12: film.h0", or "case.ini: film.h0" for a key that is not set. */
typedef struct {
    char chars[768];
} fw_origin;

fw_origin fw_settings_origin(const fw_settings *settings, const char *key);

#endif
