/* What the inlet and the gas ask of the steps, so that none of their impulse is lost. The answers
 * are the same on every rank. */
#ifndef FW_SOLVER_FORCING_H
#define FW_SOLVER_FORCING_H

#include "base/warning.h"
#include "gas/file.h"
#include "model/jet.h"
#include "model/timeline.h"
#include "model/watch.h"

typedef struct {
    const fw_case *setup;
    const fw_gas_file *file;
    const fw_timeline *inlet_times;                      /* NULL without inlet.file */
    fw_watch watches[1 + FW_GAS_FIELDS + FW_JET_INPUTS]; /* of the formulas that use t */
    int count;
    double longest_step; /* that resolves the inlet's wave and noise */
    /* The first forcing that the steps could not do justice to, and the step that it needed. */
    const char *unresolved;
    double needed_step;
} fw_forcing;

fw_status fw_forcing_open(fw_forcing *forcing, const fw_case *setup, const fw_gas_file *file,
                          fw_error *error);
void fw_forcing_close(fw_forcing *forcing);

typedef struct {
    double dt, end;
} fw_step_plan;

/* The step from t: at most `wanted`, and not past `until`. */
fw_step_plan fw_plan_step(fw_forcing *forcing, double t, double wanted, double until);

/* Says where the steps so far cannot promise the forcing's impulse. */
void fw_advise_on_forcing(fw_adviser to, const fw_forcing *forcing);

#endif
