/* What the user wrote, and where: the keys of a case file and its overrides, not yet evaluated. */
#ifndef FW_IO_CASE_SETTINGS_H
#define FW_IO_CASE_SETTINGS_H

#include "base/text.h"
#include "io/case/case.h"

#define FW_CONSTANT_PREFIX "constants."
#define FW_SWEEP_PREFIX "sweep."

typedef struct {
    char *key; /* section.key, constants.NAME, or either after "sweep." */
    char *value;
    char *place;    /* "case.ini:12" or "command line" */
    bool from_file; /* its paths are relative to the case file */
} fw_setting;

/* An input file that one rank has looked at for all; see setup/sharing.c. Copies of the settings
 * share it, and the last frees it. */
typedef struct {
    int users;
    char *path;
    bool is_table;
    char *bytes; /* a table's text, or a small NetCDF file; NULL for a large one, which is whole */
    size_t size;
    void *reader; /* of a NetCDF file, once this rank has opened it */
    void (*close)(void *reader);
} fw_shared_file;

void fw_shared_file_drop(fw_shared_file *file);

/* Start it zeroed. */
typedef struct fw_settings {
    fw_setting *list;
    int count;
    char *path;     /* of the case file; NULL without one */
    bool is_stored; /* in a result, so it has been run already */
    fw_shared_file *files[FW_INPUTS];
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

/* "case.ini:12: film.h0", or "case.ini: film.h0" for a key that is not set. */
fw_origin fw_settings_origin(const fw_settings *settings, const char *key);

/* The case file's name without folder and extension. */
fw_status fw_case_name(const fw_settings *settings, char **name, fw_error *error);

/* Refuses with "file:line: key: " before the message. */
#define FW_REFUSE_KEY(setup, key, error, ...)                                       \
    (fw_error_set(error, "%s: ", fw_settings_origin((setup)->settings, key).chars), \
     fw_error_append(error, __VA_ARGS__), FW_BAD_INPUT)

static inline bool fw_is_given(const fw_case *setup, const char *key) {
    return fw_settings_find(setup->settings, key) != NULL;
}

#endif
