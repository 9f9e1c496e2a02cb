/* The steady coating against z, with each row wiped as if it stood alone. Not collective. */
#ifndef FW_ANALYSIS_ACROSS_H
#define FW_ANALYSIS_ACROSS_H

#include "analysis/wiping.h"

/* The back's nozzle is the front's, at what the front's stand-off leaves of the gap. */
enum { FW_FRONT, FW_BACK, FW_FACES };

typedef struct {
    double z;
    fw_wiping face[FW_FACES];
} fw_wiped_row;

typedef struct {
    fw_wiped_row *rows;    /* the caller frees them, also after a failure */
    int count, least_rows; /* fewer than the second may miss some of the jet's detail */
    double gap;
    double wavelength; /* of the finest strong detail in the coating; infinite if it is even */
    double shortest;   /* for which single rows are right to 10 %; NaN if that is not known */
} fw_across;

/* A `gap` of NaN is twice the mean stand-off. */
fw_status fw_wipe_across(const fw_case *setup, bool full, double gap, fw_across *found,
                         fw_error *error);

#endif
