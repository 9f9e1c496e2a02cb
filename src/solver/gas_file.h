/* gas.file on one patch: cubic in x and z, linear in time, with two time levels in memory. */
#ifndef FW_SOLVER_GAS_FILE_H
#define FW_SOLVER_GAS_FILE_H

#include "io/netcdf/resample.h"
#include "kernel/patch.h"

enum { FW_GAS_FIELDS = 3 };

typedef struct {
    int record; /* -1 before the first read */
    fw_fields field[FW_GAS_FIELDS];
} fw_gas_level;

typedef struct {
    const fw_case *c;
    const fw_patch *patch;
    fw_reader reader;
    fw_variable variable[FW_GAS_FIELDS];
    bool present[FW_GAS_FIELDS];
    unsigned uses[FW_GAS_FIELDS]; /* FW_USES_Z, FW_USES_T */
    fw_gas_level before, after;
    double share; /* of `after` */
} fw_gas_file;

fw_status fw_gas_file_open(fw_gas_file *file, const fw_case *c, const fw_patch *patch,
                           fw_error *error);
void fw_gas_file_close(fw_gas_file *file);

/* Moves to time t. x and z are the coordinates of the patch's cells, ghosts included. */
fw_status fw_gas_file_seek(fw_gas_file *file, double t, const double *x, const double *z,
                           fw_error *error);

/* Row j of a field at that time, from its first ghost cell. */
void fw_gas_file_row(const fw_gas_file *file, int field, int j, double *values);

/* The shortest interval between its records; infinite for a steady file. */
double fw_gas_file_interval(const fw_gas_file *file);

#endif
