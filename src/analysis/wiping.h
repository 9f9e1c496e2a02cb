/* One operating point of a line: its coating, its film, and the pressure for a wanted coating. */
#ifndef FW_ANALYSIS_WIPING_H
#define FW_ANALYSIS_WIPING_H

#include "io/case/case.h"
#include "jet/knife.h"

typedef struct {
    bool full;     /* by the case's model, and not the knife model */
    double wanted; /* the coating to find the nozzle pressure for; NaN to keep the case's */
} fw_wiping_task;

typedef struct {
    fw_jet_state jet;              /* at mid-span and t = 0 */
    double coating, knife_coating; /* of the models, without wipe.factor */
} fw_wiping;

fw_status fw_need_weights(const fw_case *setup, fw_error *error);

/* In g/m2, with that factor. */
static inline double fw_calibrated_weight(const fw_case *setup, double coating) {
    return fw_coat_weight(&setup->scales, setup->wipe.factor * coating);
}

fw_status fw_wipe(const fw_case *setup, fw_wiping_task task, fw_wiping *found, fw_error *error);

/* Under another state of the problem's jet. */
fw_status fw_wipe_under(const fw_problem *problem, fw_jet_state jet, bool full, fw_wiping *found,
                        fw_error *error);

fw_status fw_write_wiped_film(const fw_case *setup, const fw_wiping *wiping, bool full,
                              const char *path, fw_error *error);

#endif
