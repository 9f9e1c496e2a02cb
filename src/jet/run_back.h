/* The steady film below a jet, on a strip without end. It is set from far below, and forgets what
 * happens there over about a tenth of delta in x. */
#ifndef FW_JET_RUN_BACK_H
#define FW_JET_RUN_BACK_H

#include "jet/jet.h"
#include "model/film.h"

/* Its slope at x = end. */
double fw_run_back_slope(const fw_film *film, const fw_jet_state *jet, double end);

#endif
