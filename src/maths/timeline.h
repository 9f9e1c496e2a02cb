/* The records of a series in time, which may repeat. Between them values are linear. */
#ifndef FW_MATHS_TIMELINE_H
#define FW_MATHS_TIMELINE_H

typedef struct {
    const double *at; /* rising */
    int count;
    double period; /* NaN if it does not repeat */
} fw_timeline;

typedef struct {
    int before, after;
    double share; /* of `after` */
} fw_between;

fw_between fw_timeline_at(const fw_timeline *line, double t);

/* The next time after t that a step must land on to miss nothing; infinite if there is none. */
double fw_timeline_landing(const fw_timeline *line, double t);

#endif
