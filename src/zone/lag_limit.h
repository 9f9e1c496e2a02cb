/* Slowed friction lets the flow rate lag behind a wave, which changes how the wave grows. This
 * finds the longest step at which that does no harm. Nothing here is collective. */
#ifndef FW_ZONE_LAG_LIMIT_H
#define FW_ZONE_LAG_LIMIT_H

#include "problem/problem.h"

typedef struct {
    double forced, highest; /* wavenumbers: of the inlet's sine, and of any forcing; or 0 */
    double stay;            /* of a wave in the domain; infinite on a periodic film */
    double age, step;       /* the last answer: for waves of that age */
} fw_lag_limit;

fw_status fw_lag_limit_open(fw_lag_limit *limit, const fw_problem *problem, fw_error *error);

/* At time t. It does not depend on time.end, so that a run can be extended. */
double fw_lag_limit_at(fw_lag_limit *limit, const fw_film *film, double t);

#endif
