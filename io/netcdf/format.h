/* What the readers and the writers of filmwave's own files agree on. */
#ifndef FW_IO_NETCDF_FORMAT_H
#define FW_IO_NETCDF_FORMAT_H

#include <stdint.h>

#include "io/case/case.h"
#include "kernel/statistics.h"

/* Of results and checkpoints. docs/output.md says what a change of it obliges. */
enum { FW_FORMAT_VERSION = 5 };

/* Refuses a format that a later release wrote. */
fw_status fw_check_format_version(const char *path, double version, fw_error *error);

/* What a record can hold; the first three are the state. */
enum { FW_SURFACE_X = FW_FIELDS, FW_SURFACE_Z, FW_WALL_SHEAR_X, FW_WALL_SHEAR_Z, FW_RECORD_FIELDS };

typedef struct {
    const char *name, *meaning;
    fw_output_group group;
} fw_record_field;

extern const fw_record_field fw_record_fields[FW_RECORD_FIELDS];
extern const char *const fw_statistics_names[FW_STATISTICS][2]; /* name and meaning */

/* The checksum of a record, from that of its fields. */
double fw_record_checksum(uint64_t fields, double time, double volume);

/* The part of a sample's checksum that some rows of one station give, and what is stored of the
 * sum of those parts. That is never 0. */
uint64_t fw_station_checksum(const double *rows, int count, int64_t sample, int station,
                             int first_row);
double fw_station_seal(uint64_t sum);

#endif
