#include "io/files/files.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/text.h"

fw_status fw_path_with(fw_path *path, const char *start, const char *suffix, fw_error *error) {
    if (snprintf(path->chars, sizeof path->chars, "%s%s", start, suffix) >= (int)sizeof path->chars)
        return FW_REFUSE(error, "%.200s...: the path is longer than %d bytes; shorten it", start,
                         PATH_MAX - 1);
    return FW_OK;
}

void fw_remove_with(const char *start, const char *suffix) {
    fw_path path;
    fw_error ignored;
    if (fw_path_with(&path, start, suffix, &ignored) == FW_OK)
        remove(path.chars);
}

fw_path fw_folder_of(const char *path) {
    fw_path folder = {"."};
    const char *slash = strrchr(path, '/');
    if (slash)
        snprintf(folder.chars, sizeof folder.chars, "%.*s", slash == path ? 1 : (int)(slash - path),
                 path);
    return folder;
}

fw_status fw_absolute_path(const char *folder, const char *path, char **absolute, fw_error *error) {
    fw_path base;
    if (path[0] == '/' || !realpath(folder, base.chars))
        return fw_format(absolute, error, "%s", path);
    return fw_format(absolute, error, "%s/%s", base.chars, path);
}

fw_path fw_through_links(const char *path) {
    enum { MOST_LINKS = 40 };
    fw_path target;
    snprintf(target.chars, sizeof target.chars, "%s", path);
    for (int hop = 0; hop < MOST_LINKS; hop++) {
        fw_path link = {""};
        const ssize_t length = readlink(target.chars, link.chars, sizeof link.chars - 1);
        const char *slash = strrchr(target.chars, '/');
        const size_t kept = *link.chars == '/' || !slash ? 0 : (size_t)(slash + 1 - target.chars);
        if (length <= 0 || kept + (size_t)length >= sizeof target.chars)
            break;
        memcpy(target.chars + kept, link.chars, (size_t)length + 1);
    }
    return target;
}

int64_t fw_file_size(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 ? facts.st_size : -1;
}

bool fw_is_regular_file(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
}

bool fw_same_file(const char *a, const char *b) {
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

void fw_describe_system_failure(const char *path, const char *action, fw_error *error) {
    const int cause = errno;
    fw_error_set(error, "%s: cannot %s: %s", path, action, strerror(cause));
    if (cause == ENOSPC || cause == EDQUOT)
        fw_error_append(error, "; free some disk space");
    else if (cause == EFBIG)
        fw_error_append(error, "; raise the limit on file size (ulimit -f)");
    else if (cause == ENOENT)
        fw_error_append(error, "; check that the folder %s exists",
                        fw_folder_of(fw_through_links(path).chars).chars);
    else if (cause == EACCES || cause == EROFS)
        fw_error_append(error, "; choose a folder that you may write to");
}

fw_status fw_make_folder(const char *path, fw_error *error) {
    fw_path part;
    FW_TRY(fw_path_with(&part, path, "/", error));
    for (char *slash = strchr(part.chars + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(part.chars, 0777) != 0 && errno != EEXIST)
            return fw_system_failure(part.chars, "make the folder", error);
        *slash = '/';
    }
    return FW_OK;
}

double fw_free_space(const char *path) {
    struct statvfs disk;
    if (statvfs(fw_folder_of(fw_through_links(path).chars).chars, &disk) != 0 || disk.f_blocks == 0)
        return INFINITY;
    return (double)disk.f_bavail * (double)disk.f_frsize;
}

static bool grow(int descriptor, int64_t size) {
    struct rlimit limit;
    struct stat facts;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < (rlim_t)size) {
        errno = EFBIG; /* trying would raise SIGXFSZ */
        return false;
    }
    if (fstat(descriptor, &facts) != 0)
        return false;
    if (facts.st_size >= size || fallocate(descriptor, 0, facts.st_size, size - facts.st_size) == 0)
        return true;
    return (errno == EOPNOTSUPP || errno == ENOSYS) && ftruncate(descriptor, size) == 0;
}

fw_status fw_reserve(const char *path, int64_t size, fw_error *error) {
    const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fw_system_failure(path, "write", error);
    const fw_status status =
        grow(descriptor, size) ? FW_OK : fw_system_failure(path, "write", error);
    close(descriptor);
    return status;
}

fw_status fw_flush(const char *path, fw_error *error) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fw_system_failure(path, "flush", error);
    const fw_status status =
        fsync(descriptor) == 0 || errno == EINVAL ? FW_OK : fw_system_failure(path, "flush", error);
    close(descriptor);
    return status;
}

fw_status fw_replace(const char *partial, const char *path, fw_error *error) {
    FW_TRY(fw_flush(partial, error));
    if (rename(partial, path) != 0)
        return fw_system_failure(path, "replace", error);
    return fw_flush(fw_folder_of(path).chars, error);
}

bool fw_is_on_lustre(const char *path) {
    struct statfs system;
    return statfs(path, &system) == 0 && system.f_type == 0x0BD00BD0;
}

/* Only fcntl's lock holds across the nodes of GPFS, and only flock's excludes release 1. Any other
 * error than these means a file system without locks, which is no reason not to run. */
static bool is_claimed_by_another(int descriptor) {
    const struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (fcntl(descriptor, F_OFD_SETLK, &whole) != 0 && (errno == EAGAIN || errno == EACCES))
        return true;
    return flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

/* The last holder removes the file; a lock on a removed file excludes nobody. */
static bool still_there(const fw_lock *lock) {
    struct stat ours, named;
    return fstat(lock->descriptor, &ours) == 0 && stat(lock->path.chars, &named) == 0 &&
           ours.st_ino == named.st_ino;
}

fw_status fw_lock_take(fw_lock *lock, const char *result, fw_error *error) {
    FW_TRY(fw_path_with(&lock->path, fw_through_links(result).chars, ".lock", error));
    /* Wait a little: the ranks of a killed job outlive their launcher by a second or two. */
    for (int attempt = 0; attempt < 60; attempt++) {
        lock->descriptor = open(lock->path.chars, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (lock->descriptor < 0)
            return fw_system_failure(result, "write", error);
        lock->held = !is_claimed_by_another(lock->descriptor) && still_there(lock);
        if (lock->held)
            return FW_OK;
        close(lock->descriptor);
        usleep(50000);
    }
    return FW_REFUSE(
        error, "%s: another run is writing it; wait for that run, or choose another output.file",
        result);
}

void fw_lock_release(fw_lock *lock) {
    if (!lock->held)
        return;
    unlink(lock->path.chars);
    close(lock->descriptor);
    lock->held = false;
}
