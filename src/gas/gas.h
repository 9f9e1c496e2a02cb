/* The gas as the kernel reads it. A field is stored only along the variables that it depends on,
 * and worked out again only if it depends on time. */
#ifndef FW_GAS_GAS_H
#define FW_GAS_GAS_H

#include "gas/sources.h"

typedef struct {
    fw_gas_fields fields;
    double time;
    long asked; /* when it was last wanted, as a count of requests */
    bool filled;
} fw_gas_snapshot;

enum { FW_GAS_TRIALS = 2 };

typedef struct {
    fw_gas_sources sources;
    fw_columns columns;
    fw_fields pressure;
    fw_gas_snapshot snapshots[FW_MOST_STAGE_TIMES];
    long requests;
    int count; /* 0 without gas. One that feels the film has FW_GAS_TRIALS more snapshots */
    bool steady, feels_film;
} fw_gas;

/* Of a gas that changes in time. A step needs that of all its moments at once. */
static inline int fw_gas_snapshots(const fw_problem *problem) {
    return problem->scheme.name == FW_HIGH_ORDER ? fw_runge_kutta_times().count : 1;
}

fw_status fw_gas_open(fw_gas *gas, const fw_problem *problem, const fw_patch *patch,
                      const fw_kernel *kernel, const fw_callers_gas *callers, fw_error *error);
void fw_gas_close(fw_gas *gas);

/* NULL without gas. As many of the latest times asked for stay valid as there are snapshots. */
fw_status fw_gas_at(fw_gas *gas, double t, const fw_gas_fields **fields, fw_error *error);

/* For when a caller's function may have changed its mind; and for when its arrays have changed. */
void fw_gas_forget(fw_gas *gas);
void fw_gas_forget_all(fw_gas *gas);

/* Says which film it feels from now on, or that this one has changed. */
static inline void fw_gas_feel(fw_gas *gas, const fw_fields *film) {
    gas->sources.film = film;
    if (gas->feels_film)
        fw_gas_forget(gas);
}

/* Only the shear that another film would have. It holds until the next trial of that number. */
fw_status fw_gas_try(fw_gas *gas, int trial, const fw_fields *film, double t,
                     const fw_gas_fields **fields, fw_error *error);

/* Says that drifting cells were in their places at time t. */
void fw_gas_align(fw_gas *gas, double t);

#endif
