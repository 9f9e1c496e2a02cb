/* A gas whose formulas use h. */
#ifndef FW_ZONE_FEEDBACK_H
#define FW_ZONE_FEEDBACK_H

#include "zone/zone.h"

/* Gives stage k the gas of its own film. Not collective. */
void fw_give_felt_gas(fw_zone *zone, const fw_step *step, int k, fw_stage *stage);

/* Raises the rate among the state's extremes, which all ranks have joined. Collective. */
void fw_allow_for_feedback(fw_zone *zone, const fw_columns *columns, double extremes[FW_EXTREMES]);

#endif
