/* Whether a problem can be stepped in the strip's frame, how, and at what cost. docs/strip.md has
 * the rules. Nothing here is collective. */
#ifndef FW_STRIP_PLAN_H
#define FW_STRIP_PLAN_H

#include "strip/smooth_gas.h"

/* Why it cannot, whatever its cells; NULL if it may. */
const char *fw_strip_obstacle(const fw_problem *problem);

/* Why the frame is not worth trying unless the user asks for it; NULL if it is. */
const char *fw_strip_doubt(const fw_problem *problem);

/* Fills in those of problem->strip that are not set. Sets `obstacle` if the film, the cells, the
 * gas or the rules that were set leave no way, and else NULL. Every run in that frame has passed
 * this. */
fw_status fw_plan_strip(fw_problem *problem, const char **obstacle, fw_error *error);

/* Why rules that are all set do not suit the problem; NULL if they do. */
const char *fw_strip_misfit(const fw_problem *problem);

/* A guess at the work of a unit of time, in cell-steps. It does not depend on the ranks. */
double fw_work_per_time(const fw_problem *problem);

#endif
