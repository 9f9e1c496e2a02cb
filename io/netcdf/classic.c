#include "io/netcdf/classic.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <pnetcdf.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

fw_word fw_name_of_descriptor(int descriptor) {
    fw_word name;
    snprintf(name.chars, sizeof name.chars, "/proc/self/fd/%d", descriptor);
    return name;
}

/* As a double, since a damaged header can claim any size. */
static double variable_end(int id, int variable, int64_t records) {
    static const int type_bytes[] = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    enum { MOST_DIMENSIONS = 32 };
    int rank = 0, unlimited = -1, dimensions[MOST_DIMENSIONS];
    nc_type type = 0;
    MPI_Offset start = 0, record_bytes = 0;
    if (ncmpi_inq_varndims(id, variable, &rank) != NC_NOERR || rank > MOST_DIMENSIONS)
        return 0;
    ncmpi_inq_var(id, variable, NULL, &type, NULL, dimensions, NULL);
    ncmpi_inq_varoffset(id, variable, &start);
    ncmpi_inq_unlimdim(id, &unlimited);
    ncmpi_inq_recsize(id, &record_bytes);
    const bool has_records = rank > 0 && dimensions[0] == unlimited;
    double bytes = type > 0 && type < FW_COUNT(type_bytes) ? type_bytes[type] : 0;
    for (int k = has_records; k < rank; k++) {
        MPI_Offset length = 0;
        ncmpi_inq_dimlen(id, dimensions[k], &length);
        bytes *= (double)length;
    }
    if (!has_records)
        return (double)start + bytes;
    return records == 0 ? 0 : (double)start + (double)(records - 1) * (double)record_bytes + bytes;
}

int64_t fw_classic_size(int id, int64_t records) {
    int variables = 0;
    double size = 0;
    ncmpi_inq_nvars(id, &variables);
    for (int variable = 0; variable < variables; variable++) {
        const double end = variable_end(id, variable, records);
        size = end > size ? end : size;
    }
    return size < 9e18 ? (int64_t)size : INT64_MAX;
}

/* 1, 2 or 5, or 0 for any other kind of file. */
static int classic_version(int descriptor) {
    char magic[4];
    return pread(descriptor, magic, sizeof magic, 0) == sizeof magic && memcmp(magic, "CDF", 3) == 0
               ? magic[3]
               : 0;
}

static fw_status check_open_file(const char *path, int descriptor, fw_error *error) {
    const int version = classic_version(descriptor);
    if (fw_file_size(path) < 8)
        return FW_FAIL(error, FW_IO_FAILURE,
                       "%s: the file is empty or cut short; restore it from a copy", path);
    if (version == 0)
        return FW_OK;
    int id = -1, unlimited = -1;
    const int code = ncmpi_open(MPI_COMM_SELF,
                                strchr(path, ':') ? fw_name_of_descriptor(descriptor).chars : path,
                                NC_NOWRITE, MPI_INFO_NULL, &id);
    if (code != NC_NOERR && code != NC_ENULLPAD)
        return FW_FAIL(error, FW_IO_FAILURE,
                       "%s: its header is cut short or corrupt (%s); restore it from a copy", path,
                       ncmpi_strerror(code));
    MPI_Offset records = 0, header = 0;
    if (ncmpi_inq_unlimdim(id, &unlimited) == NC_NOERR && unlimited >= 0)
        ncmpi_inq_dimlen(id, unlimited, &records);
    ncmpi_inq_header_size(id, &header);
    const int64_t data = fw_classic_size(id, records), needed = data > header ? data : header,
                  size = fw_file_size(path);
    ncmpi_close(id);
    if (size < needed)
        return FW_FAIL(
            error, FW_IO_FAILURE,
            "%s: the file is cut short (truncated to %lld of %lld bytes); restore it from a copy",
            path, (long long)size, (long long)needed);
    return FW_OK;
}

fw_status fw_classic_check_whole(const char *path, fw_error *error) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return fw_system_failure(path, "read", error);
    const fw_status status = check_open_file(path, descriptor, error);
    close(descriptor);
    return status;
}

/* The count follows the four magic bytes, big-endian. */
fw_status fw_classic_set_records(const char *path, int64_t records, fw_error *error) {
    const int descriptor = open(path, O_RDWR | O_CLOEXEC);
    if (descriptor < 0)
        return fw_system_failure(path, "write", error);
    const uint64_t count = htobe64((uint64_t)records);
    const size_t bytes = classic_version(descriptor) == 5 ? 8 : 4;
    const bool written =
        pwrite(descriptor, (const char *)&count + sizeof count - bytes, bytes, 4) == (ssize_t)bytes;
    const fw_status status = written ? FW_OK : fw_system_failure(path, "write", error);
    close(descriptor);
    return status;
}

fw_status fw_classic_copy(const char *from, int64_t from_offset, const char *to, int64_t to_offset,
                          int64_t bytes, fw_error *error) {
    const int source = open(from, O_RDONLY | O_CLOEXEC), target = open(to, O_WRONLY | O_CLOEXEC);
    char block[1 << 16];
    int64_t done = 0;
    while (source >= 0 && target >= 0 && done < bytes) {
        errno = EIO;
        const ssize_t got =
            pread(source, block,
                  bytes - done < (int64_t)sizeof block ? (size_t)(bytes - done) : sizeof block,
                  from_offset + done);
        const ssize_t put = got > 0 ? pwrite(target, block, (size_t)got, to_offset + done) : 0;
        if (put <= 0)
            break;
        done += put;
    }
    const fw_status status =
        done == bytes ? FW_OK : fw_system_failure(to, "copy the records", error);
    if (source >= 0)
        close(source);
    if (target >= 0)
        close(target);
    return status;
}
