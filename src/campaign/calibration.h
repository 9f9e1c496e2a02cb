/* Fits some keys of a case to the measured coat weights of a table. Not collective. */
#ifndef FW_CAMPAIGN_CALIBRATION_H
#define FW_CAMPAIGN_CALIBRATION_H

#include "campaign/points.h"
#include "maths/least_squares.h"

typedef struct {
    char typed[80], key[80];
    fw_word unit;
    double first, value; /* in that unit */
    double error;        /* its standard error, as a share */
    int partner;         /* the key that the coils can least tell it from, or -1 */
    double correlation;  /* with that */
} fw_fitted_key;

/* The caller sets the first four members, and frees `held_out`, also after a failure. */
typedef struct {
    bool full;
    double holdout; /* a share; NaN for the usual one */
    void (*progress)(void *context, int pass, int done, int coils);
    void *context;

    fw_fitted_key keys[FW_MOST_UNKNOWNS];
    int count;
    bool *held_out; /* of each point */
    bool converged;
} fw_calibration;

/* fitted_keys.c: from a list such as "jet.slot,factor". */
fw_status fw_read_fitted_keys(fw_calibration *fit, const char *list,
                              const fw_operating_points *points, fw_error *error);

/* "1.61 mm" */
typedef struct {
    char chars[2 * sizeof(fw_word)];
} fw_fitted_text;

fw_fitted_text fw_fitted_value(const fw_fitted_key *key);

/* `settings` are those that the points read. It leaves the fitted values in them. */
fw_status fw_calibrate(fw_calibration *fit, const fw_operating_points *points,
                       fw_settings *settings, fw_error *error);

#endif
