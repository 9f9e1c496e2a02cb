/* Any NetCDF file, ours or a user's, opened by one process. variable.h reads its fields. */
#ifndef FW_IO_NETCDF_READER_H
#define FW_IO_NETCDF_READER_H

#include <mpi.h>

#include "base/text.h"
#include "model/scales.h"

typedef struct {
    char *path;
    int id;
    bool open;
} fw_reader;

/* Whether the file starts as NetCDF files do. */
bool fw_is_netcdf(const char *path);

/* Refuses a file that is cut short. */
fw_status fw_reader_open(fw_reader *reader, const char *path, fw_error *error);

/* For a file that another rank has opened so. With `bytes`, which must outlive the reader, it reads
 * those and not the disk. */
fw_status fw_reader_open_checked(fw_reader *reader, const char *path, void *bytes, size_t size,
                                 fw_error *error);
void fw_reader_close(fw_reader *reader);

/* A status from one of netCDF-C's codes. */
fw_status fw_reader_check(const fw_reader *reader, int code, fw_error *error);

/* The id of the variable of that name, in any letter case if none matches exactly; or -1. */
int fw_reader_find(const fw_reader *reader, const char *name);
static inline bool fw_reader_has(const fw_reader *reader, const char *name) {
    return fw_reader_find(reader, name) >= 0;
}

typedef struct {
    char chars[260];
} fw_label;

/* The name under which a variable has this attribute, in any letter case; "" if it has none. */
fw_label fw_attribute_name(const fw_reader *reader, int variable, const char *name);

/* Its text; "" if it has none. */
fw_label fw_attribute_text(const fw_reader *reader, int variable, const char *name);

/* Global attributes; NaN and "" where there is none. */
double fw_reader_number(const fw_reader *reader, const char *name);
fw_label fw_reader_word(const fw_reader *reader, const char *name);

/* Whether it is a result with statistics, but no record yet. */
bool fw_awaits_records(const fw_reader *reader);

/* The attribute `case`, or NULL. The caller frees it. */
char *fw_reader_case_text(const fw_reader *reader);

/* Those of the run that wrote the file, if it had a fluid. */
fw_scales fw_reader_scales(const fw_reader *reader);

/* A whole variable of a result that is off the grid, such as the probes. `shape` gets up to two
 * lengths. The caller frees it. */
fw_status fw_reader_get_all(const fw_reader *reader, const char *name, double **values,
                            size_t shape[2], fw_error *error);

/* These check a result against its checksums: one record, or all that it holds. Other files pass.
 * Collective. */
fw_status fw_verify_record(MPI_Comm comm, const fw_reader *reader, int record, fw_error *error);
fw_status fw_verify_result(MPI_Comm comm, const fw_reader *reader, int records, fw_error *error);
fw_status fw_reader_corrupt(const fw_reader *reader, const char *part, fw_error *error);

#endif
