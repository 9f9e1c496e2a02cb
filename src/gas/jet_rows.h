/* A jet's pressure and shear along a row of points. */
#ifndef FW_GAS_JET_ROWS_H
#define FW_GAS_JET_ROWS_H

#include "filmwave/solver.h"
#include "kernel/kernel.h"

/* The shape last asked for, which a jet that only pulses keeps. */
typedef struct {
    fw_curve curve;
    double position, width;
    double *values;
} fw_jet_shape;

typedef struct {
    fw_jet_cursor jet;
    const fw_kernel *kernel;
    double *x;            /* the jet goes on past the ends, as the run-back does */
    fw_jet_shape *shapes; /* of pressure and shear; NULL without a jet */
} fw_jet_rows;

/* For the rows of a patch, ghost cells included. Close it also after a failure. */
fw_status fw_jet_rows_open(fw_jet_rows *rows, const fw_problem *problem, const fw_kernel *kernel,
                           const fw_patch *patch, fw_error *error);
void fw_jet_rows_close(fw_jet_rows *rows);

/* On cells that have `drifted` so far. The values need room for FW_PAD more. */
fw_status fw_jet_row(fw_jet_rows *rows, const fw_gas_request *request, double drifted,
                     fw_error *error);

#endif
