/* How far the model can be trusted for a case, with Orr-Sommerfeld as the judge. */
#ifndef FW_ADVICE_MODEL_ADVICE_H
#define FW_ADVICE_MODEL_ADVICE_H

#include "base/warning.h"
#include "io/case/case.h"

/* The model's fastest growth rate over Orr-Sommerfeld's, less 1. NaN if the flat film has no
 * fastest wave, or no epsilon. */
double fw_model_error(const fw_film *film);

/* q/nu of the flat film; NaN without epsilon. */
double fw_flow_reynolds(const fw_film *film);

void fw_advise_on_model(fw_adviser to, const fw_case *setup);

#endif
