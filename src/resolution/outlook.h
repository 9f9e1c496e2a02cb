/* How large a problem's waves may become, before any run. */
#ifndef FW_RESOLUTION_OUTLOOK_H
#define FW_RESOLUTION_OUTLOOK_H

#include "problem/problem.h"

typedef struct {
    double size;               /* over h0; an upper bound, and infinite if there is none */
    double fastest_wavenumber; /* of the wave that grows fastest, if it has time to; else 0 */
} fw_outlook;

/* After `time`, under forcing of wavenumbers up to k. */
fw_status fw_outlook_for(const fw_problem *problem, double k, double time, fw_outlook *outlook,
                         fw_error *error);

#endif
