/* Time series of h at points. Ranks gather samples on their own and pass them to rank 0 in blocks.
 */
#ifndef FW_RUN_PROBES_H
#define FW_RUN_PROBES_H

#include "io/result/result.h"
#include "solver/solver.h"

typedef struct {
    const fw_points *points;
    fw_probe_series series;
    double *block;
    int waiting; /* samples in the block */
} fw_probes;

/* All but closing are collective. */
fw_status fw_probes_open(fw_probes *probes, const fw_case *setup, const fw_solver *solver,
                         fw_error *error);
void fw_probes_close(fw_probes *probes);

/* At a time within the last step. */
void fw_probes_sample(fw_probes *probes, const fw_solver *solver, double t);

/* Brings the series up to date. */
void fw_probes_collect(fw_probes *probes, const fw_solver *solver);

#endif
