/* gas.file on one patch: cubic in x and z, linear in time, with two time levels in memory. */
#ifndef FW_GAS_FILE_H
#define FW_GAS_FILE_H

#include "io/input/input.h"
#include "kernel/patch.h"

enum { FW_GAS_FIELDS = FW_INPUT_FIELDS };

typedef struct {
    int record; /* -1 before the first read */
    fw_fields values;
} fw_gas_level;

/* Where the gas is taken for each column and row, from the first ghost. */
typedef struct {
    double *x, *z;
} fw_gas_points;

typedef struct {
    const fw_patch *patch;
    fw_input input;
    unsigned uses[FW_GAS_FIELDS]; /* FW_USES_Z, FW_USES_T */
    fw_gas_level before[FW_GAS_FIELDS], after[FW_GAS_FIELDS];
} fw_gas_file;

fw_status fw_gas_file_open(fw_gas_file *file, const fw_case *setup, const fw_patch *patch,
                           fw_error *error);
void fw_gas_file_close(fw_gas_file *file);

/* Row j of a field at time t, from its first ghost cell. */
fw_status fw_gas_file_row(fw_gas_file *file, int field, const fw_gas_points *points, int j,
                          double t, double *values, fw_error *error);

/* The next time after t at which it has a kink or jump; infinite if there is none. */
double fw_gas_file_landing(const fw_gas_file *file, double t);

#endif
