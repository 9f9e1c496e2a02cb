/* One row of a record, with all that the flow inside the film depends on. Not collective. */
#ifndef FW_ANALYSIS_SECTION_H
#define FW_ANALYSIS_SECTION_H

#include "analysis/study.h"

/* Along one axis. The gas's part is its shear times h^2. */
typedef struct {
    double h, rate, gas;
} fw_flow;

typedef struct {
    fw_flow along_x, along_z;
    fw_flow slope_x, slope_z; /* of the first along x, and of the second along z */
} fw_section_cell;

/* `cells` has one for each column of the records, zeroed. */
fw_status fw_read_section(const fw_study *study, int record, int row, fw_section_cell *cells,
                          fw_error *error);

#endif
