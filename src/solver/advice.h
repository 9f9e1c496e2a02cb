/* Warnings about a case that is valid but probably not what its author meant. */
#ifndef FW_SOLVER_ADVICE_H
#define FW_SOLVER_ADVICE_H

#include "solver/solver.h"

typedef struct {
    void (*warn)(void *context, const char *message); /* may be NULL */
    void *context;
} fw_adviser;

void fw_warn(fw_adviser to, const char *format, ...) FW_PRINTF(2);

/* `solver` holds the film of `c`, on its grid or a coarser one. Not collective. */
void fw_advise(fw_adviser to, const fw_case *c, const fw_solver *solver);
void fw_advise_on_jet(fw_adviser to, const fw_case *c);

#endif
