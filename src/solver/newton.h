/* Newton's method on a 2-D film of one rank, under a steady gas. */
#ifndef FW_SOLVER_NEWTON_H
#define FW_SOLVER_NEWTON_H

#include "solver/solver.h"

/* Turns the solver's film into a steady one; FW_BREAKDOWN if none is found. */
fw_status fw_solver_settle(fw_solver *solver, fw_error *error);

/* Takes the film so far on in long steps of first order, which follow only its slow changes. */
fw_status fw_solver_march(fw_solver *solver, double duration, fw_error *error);

#endif
