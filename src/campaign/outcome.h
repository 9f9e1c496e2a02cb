/* What came of one member. It is kept in a small file beside the member's result, written last:
 * that is how a resume, and another shard, know that the member is done. Not collective. */
#ifndef FW_CAMPAIGN_OUTCOME_H
#define FW_CAMPAIGN_OUTCOME_H

#include "io/case/case.h"
#include "run/run.h"

typedef enum { FW_MEMBER_PENDING, FW_MEMBER_FINISHED, FW_MEMBER_FAILED } fw_member_state;

typedef struct {
    const char *name, *meaning, *unit;
} fw_figure;

/* The wall-clock seconds come last; all the others are the same on every run. */
enum { FW_FIGURE_WARNING = 10, FW_FIGURES = 18 };
extern const fw_figure fw_figures[FW_FIGURES];

typedef struct {
    fw_member_state state;
    double figures[FW_FIGURES];
    fw_scales scales; /* only h, x, t and the density; NaN without a fluid */
} fw_outcome;

/* Analyses the result of a run that ended with `ending`, FW_OK or FW_BREAKDOWN, and keeps the
 * outcome. */
fw_status fw_outcome_record(const fw_case *setup, fw_status ending, const fw_run_report *report,
                            fw_error *error);

/* Pending if there is none or the result is gone; also, if `setup` is not NULL, if it is of another
 * case. */
fw_outcome fw_outcome_read(const char *result, const fw_case *setup);
void fw_outcome_forget(const char *result);

#endif
