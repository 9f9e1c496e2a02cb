/* The file system, from one rank: nothing here is collective. */
#ifndef FW_IO_FILES_FILES_H
#define FW_IO_FILES_FILES_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

typedef struct {
    char chars[PATH_MAX];
} fw_path;

fw_status fw_path_with(fw_path *path, const char *start, const char *suffix, fw_error *error);

/* Removes the file of that path, if there is one. */
void fw_remove_with(const char *start, const char *suffix);

/* The folder that holds `path`; "." if it names none. */
fw_path fw_folder_of(const char *path);

/* `path` as seen from `folder`, made absolute. The caller frees it. */
fw_status fw_absolute_path(const char *folder, const char *path, char **absolute, fw_error *error);

/* Where `path` leads if it is a symbolic link, even to a file that is not there yet. A file is
 * replaced there, so that the link stays. */
fw_path fw_through_links(const char *path);

/* -1 if there is no such file. */
int64_t fw_file_size(const char *path);
static inline bool fw_file_exists(const char *path) {
    return fw_file_size(path) >= 0;
}
bool fw_is_regular_file(const char *path);
bool fw_same_file(const char *a, const char *b);

/* "path: cannot <action>: <errno's cause>; <remedy>". */
void fw_describe_system_failure(const char *path, const char *action, fw_error *error);
static inline fw_status fw_system_failure(const char *path, const char *action, fw_error *error) {
    fw_describe_system_failure(path, action, error);
    return FW_IO_FAILURE;
}

bool fw_is_on_lustre(const char *path);

/* Makes a folder and those above it. */
fw_status fw_make_folder(const char *path, fw_error *error);

/* Bytes that can still be written beside `path`; infinite if unknown. */
double fw_free_space(const char *path);

/* Grows a file to `size` bytes and claims the disk space for them. MPI-IO can hide a full disk, or
 * report it to some ranks only; this finds it first, with its cause. */
fw_status fw_reserve(const char *path, int64_t size, fw_error *error);

/* Flushes a file, or a folder's list of files, to the disk. */
fw_status fw_flush(const char *path, fw_error *error);

/* Renames a whole file into place so that it survives a power cut. */
fw_status fw_replace(const char *partial, const char *path, fw_error *error);

/* An exclusive claim on a result, which the system releases when the process ends, however it ends.
 */
typedef struct {
    fw_path path;
    int descriptor;
    bool held;
} fw_lock;

/* FW_BAD_INPUT if another process has the claim. */
fw_status fw_lock_take(fw_lock *lock, const char *result, fw_error *error);
void fw_lock_release(fw_lock *lock);

#endif
