/* Running every member of a sweep. All calls are collective unless they say otherwise. */
#ifndef FW_CAMPAIGN_CAMPAIGN_H
#define FW_CAMPAIGN_CAMPAIGN_H

#include "advice/advice.h"
#include "campaign/outcome.h"
#include "campaign/sweep.h"
#include "io/files/files.h"

typedef struct {
    MPI_Comm comm;
    fw_sweep_plan sweep;
    fw_case *first; /* member */
    char *directory;
    int ranks_per_member;
    double *cell_steps, *bytes; /* forecasts, per member */
    double *physics;            /* each member's fingerprint */
    double family;              /* and that of what they share */
    int most_stations;
    double memory_per_rank; /* of the largest */
} fw_campaign;

/* How a long task keeps in touch. Any of the functions may be NULL. */
typedef struct {
    fw_adviser adviser;
    void *context;
    void (*progress)(void *context, int checked, int members); /* first with none checked */
    bool (*should_stop)(void *context);
} fw_planning_options;

/* Reads the sweep and validates every member for a job of `ranks` (0: one group). The settings must
 * outlive it. */
fw_status fw_campaign_open(fw_campaign *campaign, MPI_Comm comm, const fw_settings *settings,
                           int ranks, const fw_planning_options *options, fw_error *error);
void fw_campaign_close(fw_campaign *campaign);

/* Not collective. */
fw_status fw_member_path(const fw_campaign *campaign, int member, fw_path *path, fw_error *error);

typedef struct {
    int shard, shards;
    bool retries;       /* runs only the members that have failed */
    fw_run_options run; /* its `progress` is not used */
    void (*progress)(void *context, int completed, int tasks); /* on rank 0 */
    void (*tell)(void *context, const char *message); /* of a member, on its group's first rank */
} fw_campaign_options;

/* Of this shard's members, on rank 0. */
typedef struct {
    int members, finished, failed, skipped, warned, retried;
    int foreign;     /* members of any shard whose outcomes are of another case */
    bool summarised; /* false while other shards are still at work */
} fw_campaign_tally;

/* FW_BREAKDOWN if any member broke down, once the rest are done. */
fw_status fw_campaign_run(fw_campaign *campaign, const fw_campaign_options *options,
                          fw_campaign_tally *tally, fw_error *error);

/* summary.c: writes the summary, and with a swept seed the ensemble, from the outcomes on disk;
 * with `only_if_complete`, not while any member is pending. Not collective. */
fw_status fw_campaign_summarise(fw_campaign *campaign, bool only_if_complete,
                                fw_campaign_tally *tally, fw_error *error);

#endif
