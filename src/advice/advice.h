/* Warnings about a case that is valid but probably not what its author meant. */
#ifndef FW_ADVICE_ADVICE_H
#define FW_ADVICE_ADVICE_H

#include "base/warning.h"
#include "decomposition/collective.h"
#include "io/case/case.h"
#include "solver/solver.h"

/* Each takes in the one before, and costs more. */
typedef enum {
    FW_ADVISE_ON_KEYS,
    FW_ADVISE_ON_INPUTS, /* reads the input files, and finds a jet's steady film */
    FW_ADVISE_ON_ALL     /* judges the model by Orr-Sommerfeld too */
} fw_advice_depth;

/* One rank's word is enough on what is costly. */
static inline fw_advice_depth fw_advice_depth_on(MPI_Comm comm) {
    return fw_rank(comm) == 0 ? FW_ADVISE_ON_ALL : FW_ADVISE_ON_KEYS;
}

/* All that can be said of a case without a film, as far as it bears on the case's purpose. Every
 * command that loads a case calls this. Not collective. */
void fw_advise_on_case(fw_adviser to, const fw_case *setup, fw_advice_depth depth);

/* For `taker`, such as a command, which takes one case only. */
void fw_advise_on_sweep(fw_adviser to, const fw_case *setup, const char *taker);

/* On a fixed step, once the film's extremes are known. */
void fw_advise_on_step(fw_adviser to, const fw_problem *problem,
                       const double extremes[FW_EXTREMES]);

/* Says where the steps so far cannot promise the forcing's impulse. */
void fw_advise_on_steps_taken(fw_adviser to, const fw_step_planner *planner);

/* Those two for a solver. The second also says if the film has outgrown its frame. */
void fw_advise_before_steps(fw_adviser to, const fw_solver *solver);
void fw_advise_after_steps(fw_adviser to, const fw_solver *solver);

/* "raise" and the key that gives this case more cells along x. */
const char *fw_how_to_refine(const fw_case *setup);

/* output_advice.c: whether what is written can show the waves. */
void fw_advise_on_output(fw_adviser to, const fw_case *setup);

/* grid_advice.c: whether the cells along z can hold the forcing, and what a run made of its cells.
 */
void fw_advise_on_span(fw_adviser to, const fw_case *setup);
void fw_advise_on_grid(fw_adviser to, const fw_case *setup, fw_grid_error error);

#endif
