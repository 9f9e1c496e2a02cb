/* The steady film under a steady jet, by the equations and the scheme of a run. Not collective. */
#ifndef FW_ZONE_STEADY_H
#define FW_ZONE_STEADY_H

#include "problem/problem.h"

typedef struct {
    double rate;   /* qx */
    double *x, *h; /* x is measured from the jet */
    int count;
    double refinement; /* the least of the first grid from which on the rate was within 0.6 % */
} fw_steady_film;

typedef struct {
    const fw_problem *problem; /* gives the film and grid.refine_x, but not the grid or the gas */
    fw_jet_state jet;
    /* The domain ends so far below the jet, with the problem's end slope. If this is NaN, it ends
     * where the film no longer feels it. */
    double below;
} fw_steady_task;

/* FW_BREAKDOWN if no steady film is found. Free it also after a failure. */
fw_status fw_find_steady_film(const fw_steady_task *task, fw_steady_film *film, fw_error *error);
void fw_steady_film_free(fw_steady_film *film);

/* Only its flow rate; NaN after a failure. */
fw_status fw_steady_rate(const fw_steady_task *task, double *rate, fw_error *error);

/* That `refinement` under this jet, for the automatic cells; a guess if there is no steady film. */
double fw_steady_refinement(const fw_problem *problem, const fw_jet_state *jet);

/* How the coating just above the jet goes from the knife model's to the steady film's, roughly. */
enum { FW_SETTLING_TIMES = 60 };
typedef struct {
    double time[FW_SETTLING_TIMES], coating[FW_SETTLING_TIMES];
} fw_settling;

fw_status fw_follow_settling(const fw_steady_task *task, fw_settling *found, fw_error *error);

#endif
