/* What a variable's attributes say of its stored values, by the NetCDF user guide and CF: which are
 * gaps, how they are packed, and their unit. */
#ifndef FW_IO_NETCDF_ENCODING_H
#define FW_IO_NETCDF_ENCODING_H

#include "io/netcdf/reader.h"

enum { FW_MOST_MARKERS = 16 };

/* Values that stand for a gap. */
typedef struct {
    double marker[FW_MOST_MARKERS];
    int count;
    double least, most; /* of the valid ones */
} fw_gaps;

typedef struct {
    double wrap; /* added to a negative value of a type that is marked as unsigned */
    double scale, offset;
    fw_gaps stored, unpacked;
    fw_word unit;   /* "" if it states none */
    bool has_epoch; /* a time "since" some date */
} fw_encoding;

fw_status fw_encoding_read(const fw_reader *reader, int variable, fw_encoding *encoding,
                           fw_error *error);

/* From stored values to those in its unit, with NaN in the gaps. */
void fw_decode(const fw_encoding *encoding, double *values, size_t count);

#endif
