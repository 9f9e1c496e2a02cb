/* What came of one member. It is kept in a small file beside the member's result, written last:
 * that is how a resume, and another shard, know that the member is done. Not collective. */
#ifndef FW_CAMPAIGN_OUTCOME_H
#define FW_CAMPAIGN_OUTCOME_H

#include "base/warning.h"
#include "campaign/figures.h"
#include "io/case/case.h"
#include "run/run.h"

typedef enum { FW_MEMBER_PENDING, FW_MEMBER_FINISHED, FW_MEMBER_FAILED } fw_member_state;

typedef struct {
    fw_member_state state;
    double figures[FW_FIGURES];
    bool is_foreign;  /* it is pending, since what is on disk is of another case */
    fw_scales scales; /* only h, x, t, u and the density; NaN without a fluid */
} fw_outcome;

/* Analyses the result of a run that ended with `ending`, FW_OK or FW_BREAKDOWN, and keeps the
 * outcome. */
fw_status fw_outcome_record(const fw_case *setup, fw_status ending, const fw_run_report *report,
                            fw_error *error);

/* What a member's figures depend on: its input files, and its case less the keys for how it is run
 * and written. */
double fw_physics_fingerprint(const fw_case *setup);

/* Pending if there is none, the result is gone, or it has another `physics`. */
fw_outcome fw_outcome_read(const char *result, double physics);

/* Whether the member is done, as exactly this case. */
bool fw_outcome_is_of(const fw_case *setup, fw_adviser adviser);
void fw_outcome_forget(const char *result);

#endif
