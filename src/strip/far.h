/* The far zone, which runs one long step ahead of the run's time. Between that step's two ends it
 * gives the film at any time. Calls are collective unless they say otherwise. */
#ifndef FW_STRIP_FAR_H
#define FW_STRIP_FAR_H

#include "decomposition/transfer.h"
#include "zone/zone.h"

/* Of h at the places that the far zone's cells have when they are aligned. */
typedef struct {
    fw_fields planes; /* FW_STATISTICS, and then the present film */
    double from;      /* NaN if none are gathered */
    double sampled_time;
    double next; /* the count of the next alignment to sample; 0 before the first sample */
    double *rows;
} fw_far_statistics;

typedef struct {
    fw_zone *zone;
    fw_clock before; /* at the start of its last step */
    int band;
    fw_transfer transfer;
    fw_far_statistics statistics;
} fw_far;

/* far.c */

/* Close it also after a failure. */
fw_status fw_far_open(fw_far *far, MPI_Comm comm, const fw_problem *problem, fw_layout layout,
                      int band, double statistics_from, fw_error *error);
void fw_far_close(fw_far *far);

/* Before a step: moves the film back to its cells' places, and fills the band from `near`, which is
 * NULL on a periodic piece. The two zones must stand at the same time. */
fw_status fw_far_realign(fw_far *far, const fw_zone *near, fw_error *error);

/* Readies a film that no step has left: it holds for the zone's own time alone. */
fw_status fw_far_rest(fw_far *far, fw_error *error);

fw_status fw_far_step(fw_far *far, fw_error *error);

/* The first `count` fields as the laboratory has them at a time of the last step, to the cells of
 * `to` at their places in the laboratory. */
fw_status fw_far_show(fw_far *far, double t, int count, fw_destination to, fw_error *error);

/* h at a time of the last step, in some rows of the patch or the ghost row after it. False on the
 * ranks whose columns do not hold x then. Not collective. */
bool fw_far_thickness(const fw_far *far, double x, fw_cell_range rows, double t, double *h);

/* How far t lies through the last step. Not collective. */
double fw_far_share_of_step(const fw_far *far, double t);

/* far_statistics.c */

fw_status fw_far_statistics_open(fw_far *far, double from, fw_error *error);

/* Takes the samples up to a time of the last step. */
fw_status fw_far_sample(fw_far *far, double t, fw_error *error);

/* The same, and gives the statistics up to then. */
fw_status fw_far_statistics_at(fw_far *far, double t, fw_open_statistics *open, fw_error *error);

#endif
