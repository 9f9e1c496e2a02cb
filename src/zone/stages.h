/* The pieces that schedules make a step from. A rank whose inlet or gas fails in one of them keeps
 * in step with the others, until the reduction tells them all. */
#ifndef FW_ZONE_STAGES_H
#define FW_ZONE_STAGES_H

#include "zone/zone.h"

/* The gas at time t; NULL without any. */
const fw_gas_fields *fw_stage_gas(fw_zone *zone, double t);

/* The gas at the step's moments, as yet without weights; and what stage k takes of that. */
fw_gas_change fw_gas_in_step(fw_zone *zone, const fw_step *step);
void fw_give_gas(const fw_zone *zone, const fw_step *step, fw_gas_change change, int k,
                 fw_stage *stage);

/* A forward Euler step from the state into memory.work. */
fw_stage fw_euler_stage(fw_zone *zone, double dt);

/* One that lasts 1, and that also feels how the gas changes. */
fw_stage fw_rate_stage(fw_zone *zone);

/* The stages of the Runge-Kutta table. Each but the last writes into memory.work a place further
 * on than the next, so that they slide down it and the last lands on it. */
void fw_plan_stages(fw_zone *zone, fw_step *step, fw_stage stages[FW_STAGES]);

/* The time at which the result of stage k stands. */
double fw_stage_end(const fw_step *step, int k);

/* Fills the ghost cells at the domain's own edges, once those from other ranks are in place. */
void fw_fill_edges(fw_zone *zone, const fw_fields *film, double t);

/* Fills all ghost cells. Unless it is NULL, `reduction` is made while they travel. */
void fw_fill_ghosts(fw_zone *zone, const fw_fields *film, double t, fw_reduction *reduction);

enum { FW_REDUCED_VALUES = sizeof(fw_reduction) / sizeof(double) };

#endif
