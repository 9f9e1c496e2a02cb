/* The bytes of a classic NetCDF file, for what the libraries cannot do. Nothing here is collective.
 */
#ifndef FW_IO_NETCDF_CLASSIC_H
#define FW_IO_NETCDF_CLASSIC_H

#include "base/text.h"
#include "io/files/files.h"

/* A name for an open file that has no colon. MPI-IO takes what stands before one for a file system.
 */
fw_word fw_name_of_descriptor(int descriptor);

/* How long the file that PnetCDF has open as `id` must be to hold so many records. */
int64_t fw_classic_size(int id, int64_t records);

/* The libraries read the missing end of a cut file as zeros; this refuses it. Other formats pass.
 */
fw_status fw_classic_check_whole(const char *path, fw_error *error);

/* Sets the number of records that readers see. */
fw_status fw_classic_set_records(const char *path, int64_t records, fw_error *error);

/* Copies `bytes` from an offset of one file to an offset of another. */
fw_status fw_classic_copy(const char *from, int64_t from_offset, const char *to, int64_t to_offset,
                          int64_t bytes, fw_error *error);

#endif
