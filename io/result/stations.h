/* The stations' samples in a result. Everything is collective.
 *
 * A sample counts once its checksum is written, which is after its values. Until then both are 0,
 * as the file was reserved, so nothing is written twice. */
#ifndef FW_IO_RESULT_STATIONS_H
#define FW_IO_RESULT_STATIONS_H

#include "io/result/parallel.h"

void fw_define_stations(fw_parallel_file *file, const fw_case *setup);
fw_status fw_put_station_axes(fw_parallel_file *file, const fw_case *setup, fw_error *error);

typedef struct {
    int64_t first;
    int count;
    double *values;      /* by sample, station and row of the patch; spoilt by writing them */
    uint64_t *checksums; /* room for twice `count` */
} fw_station_block;

/* The first rank of each line gives the values. */
fw_status fw_put_stations(fw_parallel_file *file, const fw_case *setup, fw_station_block block,
                          fw_error *error);

/* Checks one sample, if it has been written. */
fw_status fw_verify_stations(fw_parallel_file *file, const fw_case *setup, int64_t sample,
                             fw_error *error);

/* Those from `first` on no longer count. */
void fw_drop_stations(fw_parallel_file *file, const fw_case *setup, int64_t first);

#endif
