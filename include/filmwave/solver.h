/* Stepping a film from your own program, without files. All values are dimensionless. */
#ifndef FILMWAVE_SOLVER_H
#define FILMWAVE_SOLVER_H

#include <stddef.h>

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

/* As fw_case_number, but of the cells and the seeds that this solver really has. */
FW_PUBLIC double fw_solver_number(const fw_solver *solver, const char *key);

/* The present h at each of the case's output.probes, on every rank. The second is collective. */
FW_PUBLIC int fw_solver_probe_count(const fw_solver *solver);
FW_PUBLIC void fw_solver_probes(const fw_solver *solver, double *h);

/* This rank's cells. Cell (i, j) lies at x = (first_x + i + 1/2) dx, z = (first_z + j + 1/2) dz and
 * has the thickness h[j * stride + i]. The pointers hold until the next call that changes the
 * solver; qz is NULL in 2-D. On a graded grid dx is NaN: use the two functions below, which hold on
 * any grid. */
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
 * this rank's cells and four more on each side; ranks must agree where they overlap. Its answers
 * may change between calls of fw_solver_advance. Collective. */
FW_PUBLIC fw_status fw_solver_set_gas(fw_solver *solver, fw_gas_function *function, void *context,
                                      fw_error *error);

/* Adds a gas that stays as it is until the next such call. Each array is NULL for none, or has
 * values[j * nx + i] for this rank's cells, which are copied. Collective. */
FW_PUBLIC fw_status fw_solver_hold_gas(fw_solver *solver, const double *pressure,
                                       const double *shear_x, const double *shear_z,
                                       fw_error *error);

/* This rank's part of all that the next steps depend on, but for a gas function. `state` has room
 * for that size, and is aligned as by malloc. It holds no pointers, so it may go to another
 * process. */
FW_PUBLIC size_t fw_solver_state_size(const fw_solver *solver);
FW_PUBLIC void fw_solver_state(const fw_solver *solver, void *state);

/* The next three are collective, and leave the solver as it was if they fail. */

/* Takes up a state of the same case, ranks and release. The solver keeps its own gas function. */
FW_PUBLIC fw_status fw_solver_restore(fw_solver *solver, const void *state, size_t size,
                                      fw_error *error);

/* Another solver with the same state and gas function, which may outlive this one. */
FW_PUBLIC fw_status fw_solver_copy(const fw_solver *solver, fw_solver **copy, fw_error *error);

/* Back to t = 0, without the caller's gas. A seed of 0 or more takes the place of inlet.seed and
 * initial.seed; one below 0 brings back the case's own. */
FW_PUBLIC fw_status fw_solver_reset(fw_solver *solver, int seed, fw_error *error);

#endif
