/* The stations' samples, on their way to the result. They wait in a block of a fixed size. */
#ifndef FW_RUN_STATIONS_H
#define FW_RUN_STATIONS_H

#include "io/result/stations.h"
#include "solver/solver.h"

typedef struct {
    const fw_case *setup;
    fw_station_block block; /* its count is of those that wait */
    int room;
    double next; /* the time of the next sample; infinite without stations */
} fw_stations;

/* Collective, as are all below. Close them also after a failure. */
fw_status fw_stations_open(fw_stations *stations, const fw_case *setup, const fw_solver *solver,
                           fw_error *error);
void fw_stations_close(fw_stations *stations);

/* So many samples have been taken before. */
void fw_stations_start_at(fw_stations *stations, int64_t sample);

/* Takes the samples that fell due in the last step. */
fw_status fw_stations_sample(fw_stations *stations, const fw_solver *solver, fw_parallel_file *file,
                             fw_error *error);

/* Writes those that wait. */
fw_status fw_stations_write(fw_stations *stations, fw_parallel_file *file, fw_error *error);

#endif
