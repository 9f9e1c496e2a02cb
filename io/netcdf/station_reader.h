/* The stations of a result, read a block at a time. Not collective. */
#ifndef FW_IO_NETCDF_STATION_READER_H
#define FW_IO_NETCDF_STATION_READER_H

#include "io/netcdf/resample.h"

/* It has no stations if the file has none. */
typedef struct {
    const fw_reader *reader;
    int id, stations, rows;
    fw_span written; /* the samples that the run has vouched for */
} fw_station_reader;

fw_status fw_station_reader_open(fw_station_reader *opened, const fw_reader *reader,
                                 fw_error *error);

/* By sample and then row, in the file's unit. */
fw_status fw_read_station(const fw_station_reader *from, int station, fw_span samples, fw_span rows,
                          double *h, fw_error *error);

/* Of a variable along station_time. */
fw_status fw_read_of_samples(const fw_station_reader *from, const char *name, fw_span samples,
                             double *values, fw_error *error);

/* Checks each of these samples against its checksum. */
fw_status fw_verify_samples(const fw_station_reader *from, fw_span samples, fw_error *error);

#endif
