/* A result opened for analysis: its film, and which of its cells to trust. */
#ifndef FW_ANALYSIS_STUDY_H
#define FW_ANALYSIS_STUDY_H

#include "decomposition/team.h"
#include "io/case/case.h"
#include "io/netcdf/station_reader.h"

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
    fw_team *team;        /* that shares the reading; NULL for one rank alone */
    fw_station_reader stations;
    fw_film film;
    fw_scales scales;
    fw_message_units message_units;
    const double *x, *z, *time;
    int nx, nz, records;
    double length, width;    /* of the domain */
    bool is_3d;              /* the run was, even if the records hold one row */
    fw_selection kept;       /* the run's cells that the records hold */
    bool is_cut_x, is_cut_z; /* by a window */
    double rounding;         /* of the statistics, as a share */
    double frequency;        /* of the inlet; NaN without one */
    double direction;        /* in which waves leave the inlet: -1 or 1 */
    double jet;              /* where it stands; NaN if the film is not wiped */
    double statistics_from, statistics_to;
    bool has_inlet, periodic_x, periodic_z; /* the last two, if the records go all the way round */
    bool wraps_across;                      /* the stations do */
    bool is_ring;                           /* the domain is periodic along x */
    fw_span clear_x, clear_z;               /* all cells but the sponges */
    fw_span clear_across;                   /* the same for the stations' rows */
    /* 30 to 90 % of the way from the inlet, or three quarters of the way to a jet; or what the
     * records have instead. */
    fw_span window;
    bool is_by_inlet; /* it lies where the film still adjusts to that */
    double reach;     /* the way from the inlet to its far end */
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

/* False also if the case is not known. */
static inline bool fw_is_under_gas(const fw_study *study) {
    return study->setup && fw_has_gas(study->setup);
}

/* A periodic piece of a moving strip, on which nothing stands still in the laboratory. */
bool fw_is_piece(const fw_study *study);

/* The window's column that lies furthest downstream. */
static inline int fw_far_column(const fw_study *study) {
    const fw_span window = study->window;
    return window.first + (study->direction > 0 && window.count > 0 ? window.count - 1 : 0);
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

/* Work on some rows that gives `size` numbers, shared out among the team. */
typedef struct {
    fw_span rows;
    size_t size;
    fw_status (*work)(const fw_study *study, const void *context, fw_span rows, double *part,
                      double *spare_rows, fw_error *error);
    const void *context;
    fw_fold *fold;
} fw_row_task;

enum { FW_SPARE_ROWS = 5 };

fw_status fw_study_rows(const fw_study *study, fw_row_task task, double *total, fw_error *error);

/* What the file's value of a variable is, over the dimensionless one. */
double fw_study_factor(const fw_study *study, const char *name);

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
