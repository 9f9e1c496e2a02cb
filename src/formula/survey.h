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
    unsigned acts[FW_MOST_FORCING_TERMS];
    int count;
} fw_scans;

/* Of those that act in one of these places. Close them also after a failure. */
fw_status fw_survey_scans(const fw_survey *survey, unsigned acts, fw_scans *scans, fw_error *error);
void fw_scans_close(fw_scans *scans);

/* For the grid: the finest detail along an axis. */
typedef struct {
    double wavenumber;              /* or angular frequency; 0 if nothing varies */
    const fw_expression *too_sharp; /* a formula with detail that the wavenumber leaves out */
    bool has_breaks;                /* a formula has a jump or a kink */
} fw_detail;

/* Along x or z, at any time up to `end`. Detail below a 4096th of the axis is too sharp. */
fw_status fw_survey_in_space(const fw_survey *survey, unsigned axis, double end, fw_detail *found,
                             fw_error *error);

/* Up to `end`. A jump or a kink makes a front and not a wave, so it is too sharp. So is a lone
 * pulse above the frequency `sharpest`, or one that is very short beside the film's own time
 * `early`. What follows that time counts only if it is notably faster, so the answer seldom depends
 * on the end. */
fw_status fw_survey_in_time(const fw_survey *survey, double early, double end, double sharpest,
                            fw_detail *found, fw_error *error);

/* Bounds on a formula up to `end`, which may be wide. It need not be one of the forcing. */
fw_status fw_survey_range(const fw_survey *survey, const fw_expression *formula, double end,
                          fw_interval *range, fw_error *error);

/* For the range of a jet: times at which the formulas that act somewhere are at their extremes, or
 * between their jumps. */
enum { FW_MOST_EXTREME_TIMES = 24 * FW_MOST_FORCING_TERMS };
typedef struct {
    double at[FW_MOST_EXTREME_TIMES];
    int count;
} fw_extreme_times;

fw_status fw_survey_extremes(const fw_survey *survey, unsigned acts, double end,
                             fw_extreme_times *times, fw_error *error);

/* periods.c, for the analyses: what the forcing does as the time `end` nears. */
typedef struct {
    bool gas_varies;
    bool irregular;           /* a formula varies without a period */
    double longest_period;    /* NaN if none shows */
    double highest_frequency; /* among the strongest of each formula; NaN likewise */
    double unchanged_since; /* from this time on, each formula is constant or has its last period */
} fw_periods;

fw_status fw_survey_periods(const fw_survey *survey, double end, fw_periods *found,
                            fw_error *error);

#endif
