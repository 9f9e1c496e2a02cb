/* The part of a problem's gas that linear theory can take in. Not collective. */
#ifndef FW_PROBLEM_FLAT_GAS_H
#define FW_PROBLEM_FLAT_GAS_H

#include "problem/problem.h"

/* The film, with the pressure and the shear along x that are formulas of h alone or constants. A
 * pressure that rises with h acts as an incline does. `is_all` says if there is no other gas. */
fw_film fw_film_with_gas(const fw_problem *problem, bool *is_all);

#endif
