/* The gas on one row of a patch: the sum of jet, formulas, samples, and a caller's function and
 * arrays. */
#ifndef FW_GAS_SOURCES_H
#define FW_GAS_SOURCES_H

#include "filmwave/solver.h"
#include "gas/jet_rows.h"
#include "gas/sampled.h"
#include "kernel/kernel.h"

/* Zeroed, there is none. */
typedef struct {
    fw_gas_function *function;
    void *context;
    fw_fields held; /* a plane for each field, with its ghost cells */
    bool holds[FW_GAS_FIELDS];
} fw_callers_gas;

typedef struct {
    const fw_problem *problem;
    const fw_patch *patch;
    const fw_kernel *kernel;
    /* Outside a physical edge the gas is that of the last cell, or of its image in a wall. Along a
     * periodic axis shear wraps round, so that the flux is periodic; pressure does not, so that it
     * may have a uniform gradient. */
    fw_gas_points wrapped, unwrapped;
    fw_formula formula[FW_GAS_FIELDS];
    fw_jet_rows jet;
    fw_sampled_gas sampled;
    fw_callers_gas callers;
    const fw_fields *film; /* whose h the formulas take; its ghost cells are filled */
    bool present[FW_GAS_FIELDS];
    unsigned uses[FW_GAS_FIELDS]; /* FW_USES_Z, FW_USES_T, FW_USES_H */
    double *addend;
    /* Drifting cells were in their places at the first time. The points are for the second. */
    double aligned_at, placed_at;
} fw_gas_sources;

/* `callers` may be NULL. Its planes must outlive the sources. */
fw_status fw_gas_sources_open(fw_gas_sources *sources, const fw_problem *problem,
                              const fw_patch *patch, const fw_kernel *kernel,
                              const fw_callers_gas *callers, fw_error *error);
void fw_gas_sources_close(fw_gas_sources *sources);

/* Fills row j of a present field, ghost cells included, from `row` - FW_GHOSTS. */
fw_status fw_gas_sources_row(fw_gas_sources *sources, fw_gas_field field, int j, double t,
                             double *row, fw_error *error);

#endif
