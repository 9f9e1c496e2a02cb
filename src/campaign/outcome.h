/* What came of one member. It is kept in a small file beside the member's result, written last:
 * that is how a resume, and another shard, know that the member is done. Not collective. */
#ifndef FW_CAMPAIGN_OUTCOME_H
#define FW_CAMPAIGN_OUTCOME_H

#include "base/warning.h"
#include "campaign/figures.h"
#include "io/case/settings.h"
#include "run/run.h"

typedef enum { FW_MEMBER_PENDING, FW_MEMBER_FINISHED, FW_MEMBER_FAILED } fw_member_state;

/* What an outcome is of. A member that is retried keeps that of its first attempt. */
typedef struct {
    double physics; /* see fw_physics_fingerprint */
    double family;  /* the same for what all members share */
} fw_identity;

typedef struct {
    fw_member_state state;
    fw_identity identity; /* NaN if it is of an earlier release */
    double figures[FW_FIGURES];
    int stations;
    double at_stations[FW_STATION_FIGURES][FW_MOST_STATIONS];
    bool is_foreign;  /* it is pending, since what is on disk is of another case */
    fw_scales scales; /* only h, x, t, u and the density; NaN without a fluid */
} fw_outcome;

/* Analyses the result of a run that ended with `ending`, FW_OK or FW_BREAKDOWN, and keeps the
 * outcome. Only this is collective. */
fw_status fw_outcome_record(MPI_Comm group, const fw_case *setup, fw_identity identity,
                            fw_status ending, const fw_run_report *report, fw_error *error);

/* What a member's figures depend on: its input files, and its case less the keys for how it is run
 * and written. */
double fw_physics_fingerprint(const fw_case *setup);
double fw_family_fingerprint(const fw_settings *settings);

/* Pending if there is none, the result is gone, or it has another `physics` than a given one. */
fw_outcome fw_outcome_read(const char *result, double physics);

/* Whether the member is done, as exactly this case. */
bool fw_outcome_is_of(const fw_case *setup, fw_adviser adviser);

/* The number on the line of a member's file that starts with this name; NaN without one. */
double fw_outcome_value(const char *text, const char *name);
void fw_outcome_forget(const char *result);

#endif
