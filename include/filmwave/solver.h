/* Stepping a film from your own program, without files. All values are dimensionless. */
#ifndef FILMWAVE_SOLVER_H
#define FILMWAVE_SOLVER_H

#include "filmwave/case.h"

typedef struct fw_solver fw_solver;

/* The film at t = 0, shared between the ranks of `comm`. Collective, as is fw_solver_free. The case
 * must outlive the solver. */
FW_PUBLIC fw_status fw_solver_create(MPI_Comm comm, const fw_case *setup, fw_solver **created,
                                     fw_error *error);
FW_PUBLIC void fw_solver_free(fw_solver *solver);

/* Steps until `time` exactly. Collective. After FW_BREAKDOWN the solver holds the last good film.
 */
FW_PUBLIC fw_status fw_solver_advance(fw_solver *solver, double time, fw_error *error);

FW_PUBLIC double fw_solver_time(const fw_solver *solver);

/* The integral of h over the domain. Collective. */
FW_PUBLIC double fw_solver_volume(const fw_solver *solver);

/* This rank's cells. Cell (i, j) lies at x = (first_x + i + 1/2) dx, z = (first_z + j + 1/2) dz and
 * has the thickness h[j * stride + i]. The pointers hold until the next step; qz is NULL in 2-D.
 * On a graded grid dx is NaN: use the two functions below, which hold on any grid. */
typedef struct {
    int first_x, first_z, nx, nz;
    long stride;
    double dx, dz;
    const double *h, *qx, *qz;
} fw_film_view;

FW_PUBLIC fw_film_view fw_solver_film(const fw_solver *solver);

/* The centre and the size along x of this rank's column i. */
FW_PUBLIC double fw_solver_cell_x(const fw_solver *solver, int i);
FW_PUBLIC double fw_solver_cell_size(const fw_solver *solver, int i);

typedef enum { FW_GAS_PRESSURE, FW_GAS_SHEAR_X, FW_GAS_SHEAR_Z } fw_gas_field;

/* A row of points at which the solver needs one field of the gas. The values start as zeros. */
typedef struct {
    fw_gas_field field;
    double t, z;
    const double *x;
    double *values;
    int count;
} fw_gas_request;

typedef void fw_gas_function(void *context, const fw_gas_request *request);

/* Adds the gas that `function` gives to the case's own. It is asked at the time of every stage, for
 * this rank's cells and three more on each side; ranks must agree where they overlap. Its answers
 * may change between calls of fw_solver_advance. Collective. */
FW_PUBLIC fw_status fw_solver_set_gas(fw_solver *solver, fw_gas_function *function, void *context,
                                      fw_error *error);

#endif
