/* Warnings about a case that is valid but probably not what its author meant. */
#ifndef FW_RUN_ADVICE_H
#define FW_RUN_ADVICE_H

#include "base/warning.h"
#include "solver/solver.h"

/* `solver` holds the film of `setup`, on its grid or a coarser one. Not collective. */
void fw_advise(fw_adviser to, const fw_case *setup, const fw_solver *solver);

/* "raise" and the key that gives this case more cells along x. */
const char *fw_how_to_refine(const fw_case *setup);

#endif
