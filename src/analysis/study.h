/* A result opened for analysis: its film, and which of its cells to trust. */
#ifndef FW_ANALYSIS_STUDY_H
#define FW_ANALYSIS_STUDY_H

#include "io/case/case.h"
#include "io/netcdf/resample.h"

typedef enum {
    FW_OF_H,
    FW_OF_QX,
    FW_OF_QZ,
    FW_OF_H_MIN,
    FW_OF_H_MAX,
    FW_OF_H_MEAN,
    FW_OF_H_STD,
    FW_STUDIED
} fw_studied;

/* It must not be moved while it is open. All values are dimensionless. */
typedef struct {
    fw_reader file;
    fw_variable fields[FW_STUDIED];
    fw_variable first;    /* whichever field gives the axes */
    const fw_case *setup; /* that it was run from; NULL if that is not known */
    fw_film film;
    fw_scales scales;
    fw_message_units message_units;
    const double *x, *z, *time;
    int nx, nz, records;
    double length;
    double frequency; /* of the inlet; NaN without one */
    double direction; /* in which waves leave the inlet: -1 or 1 */
    double jet;       /* where it stands; NaN if the film is not wiped */
    double statistics_from, statistics_to;
    bool has_inlet, periodic_x, periodic_z;
    fw_span clear_x, clear_z; /* all cells but the sponges */
    fw_span
        window; /* 30 to 90 % of the way from the inlet, or three quarters of the way to a jet */
} fw_study;

/* By the file's own scales, or by `scales` if that is not NULL. Close it also after a failure. */
fw_status fw_study_open(fw_study *study, const char *path, const fw_scales *scales,
                        fw_error *error);
void fw_study_close(fw_study *study);

/* The case must outlive the study. */
void fw_study_set_case(fw_study *study, const fw_case *setup);

static inline bool fw_study_has(const fw_study *study, fw_studied field) {
    return study->fields[field].reader != NULL;
}

/* A periodic piece of a moving strip, on which nothing stands still in the laboratory. */
static inline bool fw_is_piece(const fw_study *study) {
    return study->periodic_x && study->film.alpha < 0 &&
           !(study->setup && fw_has_gas(study->setup) && study->setup->frame != FW_FRAME_STRIP);
}

static inline double fw_study_end(const fw_study *study) {
    return study->time[study->records - 1];
}

static inline fw_word fw_study_say_time(const fw_study *study, double time) {
    return fw_say_roughly(&study->message_units, FW_TIME, time);
}

static inline double fw_distance_from_inlet(const fw_study *study, double x) {
    return study->direction > 0 ? x : study->length - x;
}

/* One whole row of a field. */
fw_status fw_study_row(const fw_study *study, fw_studied field, int record, int j, double *values,
                       fw_error *error);

/* A whole variable off the grid, such as the probes; as fw_reader_get_all, but dimensionless. */
fw_status fw_study_get_all(const fw_study *study, const char *name, double **values,
                           size_t shape[2], fw_error *error);

/* Evenly spaced samples. */
typedef struct {
    double *values;
    int count;
    double spacing;
} fw_series;

/* A row across the window, interpolated if the cells are graded. The caller frees its values, also
 * after a failure. */
fw_status fw_study_window(const fw_study *study, fw_studied field, int record, int j,
                          fw_series *series, fw_error *error);

/* When the inlet's waves have filled the window, or a jet's film has reached the outlet; else 0. */
double fw_arrival_time(const fw_study *study);

#endif
