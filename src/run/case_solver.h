/* The solver of a case: what the case's keys and files add to opening and starting one. */
#ifndef FW_RUN_CASE_SOLVER_H
#define FW_RUN_CASE_SOLVER_H

#include "io/case/case.h"
#include "solver/solver.h"

/* The layout of a case on so many ranks. Not collective. */
fw_status fw_case_layout(const fw_case *setup, int ranks, fw_layout *layout, fw_error *error);

/* fw_solver_create in two halves, since a resume fills the film itself. Collective. The second
 * checks the input files, and gives their fingerprints. */
fw_status fw_case_solver_open(MPI_Comm comm, const fw_case *setup, fw_solver **opened,
                              fw_error *error);
fw_status fw_case_solver_start(const fw_case *setup, fw_solver *solver,
                               double fingerprints[FW_INPUTS], fw_error *error);

/* The first, with the cells that a library's caller needs. Free it also after a failure. */
fw_status fw_solver_open_for_caller(MPI_Comm comm, const fw_case *setup, fw_solver **created,
                                    fw_error *error);

/* What the second does before and after it starts a zone. Only the first of these is collective. */
fw_status fw_case_check_inputs(MPI_Comm comm, const fw_case *setup, double fingerprints[FW_INPUTS],
                               fw_error *error);
fw_status fw_case_check_start(const fw_case *setup, const fw_clock *clock, fw_error *error);

#endif
