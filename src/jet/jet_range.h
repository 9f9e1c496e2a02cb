/* Where a jet goes and how it varies, across the strip and in time. */
#ifndef FW_JET_JET_RANGE_H
#define FW_JET_JET_RANGE_H

#include "formula/survey.h"
#include "jet/jet.h"

typedef struct {
    double highest, lowest; /* positions: x points down */
    double narrowest, widest;
    fw_jet_state weakest, strongest;
    double stray_ratio; /* a stand-off, in slots, outside the range of the case's fit; else NaN */
} fw_jet_range;

/* Of a jet that does not vary. */
fw_jet_range fw_range_of(const fw_jet_state *jet);

/* Over the survey's points, and the times up to `end`; only at the start if that is NaN. */
fw_status fw_find_jet_range(const fw_jet *jet, const fw_survey *survey, double end,
                            fw_jet_range *range, fw_error *error);

#endif
