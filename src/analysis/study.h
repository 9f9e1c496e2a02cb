/* A result opened for analysis: its film, and which of its cells to trust. */
#ifndef FW_ANALYSIS_STUDY_H
#define FW_ANALYSIS_STUDY_H

#include "io/netcdf/reader.h"
#include "model/case_data.h"

typedef struct {
    int first, count;
} fw_span;

typedef struct {
    fw_reader file;
    fw_film film;
    fw_scales scales;
    const double *x, *z, *time;
    int nx, nz, records;
    double length;
    double frequency; /* of the inlet; NaN without one */
    double direction; /* in which waves leave the inlet: -1 or 1 */
    bool has_inlet, periodic_x, periodic_z;
    fw_span clear_x, clear_z; /* all cells but the sponges */
    fw_span window;           /* 30 to 90 % of the way from the inlet */
} fw_study;

fw_status fw_study_open(fw_study *study, const char *path, fw_error *error);
void fw_study_close(fw_study *study);

static inline double fw_distance_from_inlet(const fw_study *study, double x) {
    return study->direction > 0 ? x : study->length - x;
}

/* One whole row of a variable. */
fw_status fw_study_row(const fw_study *study, const char *name, int record, int j, double *values,
                       fw_error *error);

/* When the inlet's waves have filled the window; 0 without an inlet. */
double fw_arrival_time(const fw_study *study);

#endif
