/* How far the model can be trusted for a case, with Orr-Sommerfeld as the judge. */
#ifndef FW_RUN_TRUST_H
#define FW_RUN_TRUST_H

#include "base/warning.h"
#include "model/case_data.h"

/* The model's fastest growth rate over Orr-Sommerfeld's, less 1. NaN if the flat film has no
 * fastest wave, or no epsilon. */
double fw_model_error(const fw_film *film);

/* q/nu of the flat film; NaN without epsilon. */
double fw_flow_reynolds(const fw_film *film);

void fw_advise_on_model(fw_adviser to, const fw_case *setup);

#endif
