/* The one survey of the forcing. The steps, the automatic grid and the analyses all ask it how fast
 * the formulas of a problem change, so they cannot disagree. Nothing here is collective. */
#ifndef FW_FORMULA_SURVEY_H
#define FW_FORMULA_SURVEY_H

#include "formula/forcing.h"
#include "formula/scan.h"

typedef struct {
    const fw_forcing *forcing;
    fw_lattice points; /* where the film is */
} fw_survey;

/* For the steps: a scan of each formula that uses t. */
typedef struct {
    fw_scan of[FW_MOST_FORCING_TERMS];
    int count;
} fw_scans;

/* Close them also after a failure. */
fw_status fw_survey_scans(const fw_survey *survey, fw_scans *scans, fw_error *error);
void fw_scans_close(fw_scans *scans);

/* For the grid: the finest detail along an axis. */
typedef struct {
    double wavenumber; /* or angular frequency; 0 if nothing varies */
    bool
        sudden; /* there are jumps, kinks or lone pulses in time, which make fronts and not waves */
} fw_detail;

/* Along x or z, at any time within `times`. */
fw_status fw_survey_shape(const fw_survey *survey, unsigned axis, fw_interval times,
                          fw_detail *found, fw_error *error);

/* In time, up to `end`. The film's own time scale is `early`: a pulse that is very short beside it
 * is sudden. What follows that time counts only if it is notably faster, so that the answer seldom
 * depends on the end. */
fw_status fw_survey_course(const fw_survey *survey, double early, double end, fw_detail *found,
                           fw_error *error);

/* For the range of a jet: times at which the formulas that act somewhere are at their extremes, or
 * between their jumps. */
enum { FW_MOST_TELLING_TIMES = 24 * FW_MOST_FORCING_TERMS };
typedef struct {
    double at[FW_MOST_TELLING_TIMES];
    int count;
} fw_telling_times;

fw_status fw_survey_extremes(const fw_survey *survey, unsigned acts, double end,
                             fw_telling_times *times, fw_error *error);

/* periods.c, for the analyses: what the forcing does as the time `end` nears. */
typedef struct {
    bool gas_varies;
    bool irregular;           /* a formula varies without a period */
    double longest_period;    /* NaN if none shows */
    double highest_frequency; /* among the strongest of each formula; NaN likewise */
} fw_periods;

fw_status fw_survey_periods(const fw_survey *survey, double end, fw_periods *found,
                            fw_error *error);

#endif
