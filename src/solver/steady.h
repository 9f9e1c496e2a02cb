/* The steady film under a steady jet, by the equations and the scheme of a run. Not collective. */
#ifndef FW_SOLVER_STEADY_H
#define FW_SOLVER_STEADY_H

#include "model/jet.h"

typedef struct {
    double rate;   /* qx */
    double *x, *h; /* which the caller frees, also after a failure; x is measured from the jet */
    int count;
} fw_steady_film;

/* The domain ends `below` the jet, or if that is NaN where the film no longer feels it. There the
 * run-back has `end_slope`, or if that is NaN the one that this jet gives it. FW_BREAKDOWN if no
 * steady film is found. */
fw_status fw_find_steady_film(const fw_case *setup, const fw_jet_state *jet, double below,
                              double end_slope, fw_steady_film *film, fw_error *error);

/* Only its flow rate. */
fw_status fw_steady_rate(const fw_case *setup, const fw_jet_state *jet, double below,
                         double end_slope, double *rate, fw_error *error);

#endif
