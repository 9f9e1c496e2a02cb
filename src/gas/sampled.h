/* Sampled gas on one patch: cubic in x and z, linear in time, with two time levels in memory. */
#ifndef FW_GAS_SAMPLED_H
#define FW_GAS_SAMPLED_H

#include "kernel/patch.h"
#include "problem/problem.h"

enum { FW_GAS_FIELDS = FW_SAMPLED_FIELDS };

typedef struct {
    int record; /* -1 before the first read */
    fw_fields values;
} fw_gas_level;

/* Where the gas is taken for each column and row, from the first ghost. */
typedef struct {
    double *x, *z;
} fw_gas_points;

typedef struct {
    /* Drifting cells slide along levels that stand still, and that reach further both ways. */
    fw_patch patch;
    int added_before;
    double *x, dx;       /* of that patch; NULL unless the cells drift */
    int count;           /* of the values in a row of the cells' own patch */
    fw_samples *samples; /* NULL if the problem has none */
    bool present[FW_GAS_FIELDS];
    unsigned uses[FW_GAS_FIELDS]; /* FW_USES_Z, FW_USES_T */
    fw_gas_level before[FW_GAS_FIELDS], after[FW_GAS_FIELDS];
} fw_sampled_gas;

fw_status fw_sampled_gas_open(fw_sampled_gas *gas, const fw_problem *problem, const fw_patch *patch,
                              fw_error *error);
void fw_sampled_gas_close(fw_sampled_gas *gas);

/* Row j of a field at time t, from its first ghost cell. */
fw_status fw_sampled_gas_row(fw_sampled_gas *gas, int field, const fw_gas_points *points, int j,
                             double t, double drifted, double *values, fw_error *error);

#endif
