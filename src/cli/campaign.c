#include <stdio.h>
#include <stdlib.h>

#include "base/stopwatch.h"
#include "campaign/campaign.h"
#include "cli/progress.h"
#include "decomposition/collective.h"
#include "run/memory.h"

static fw_status read_shard(const char *text, fw_campaign_options *options, fw_error *error) {
    char *slash = NULL, *end = NULL;
    const long shard = strtol(text, &slash, 10),
               shards = slash > text && *slash == '/' ? strtol(slash + 1, &end, 10) : 0;
    if (!end || *end || shard < 0 || shard >= shards || shards > FW_MOST_MEMBERS)
        return FW_REFUSE(
            error, "--shard: '%.40s' is not a shard; write I/N with I from 0 to N - 1, such as 0/4",
            text);
    options->shard = (int)shard;
    options->shards = (int)shards;
    return FW_OK;
}

static void show_progress(void *m, int completed, int tasks) {
    meter_show(m, (double)completed / tasks, "%d of %d members done", completed, tasks);
}

/* Whichever rank leads the member says so, as it happens. */
static void show_member_warning(void *m, const char *message) {
    meter_clear(m);
    fprintf(stderr, "filmwave: warning: %s\n", message);
}

static void report_tally(const invocation *call, const fw_campaign *campaign,
                         const fw_campaign_tally *tally) {
    report_count(call, "members", tally->members,
                 tally->members < campaign->sweep.members ? "in this shard" : NULL);
    report_count(call, "finished", tally->finished, NULL);
    report_count(call, "failed", tally->failed, NULL);
    report_count(call, "skipped", tally->skipped, "done before");
    if (option_text(call, "retry-failed"))
        report_count(call, "retried", tally->retried, NULL);
    report_number(call, "seconds", fw_now() - call->launched, NULL);
    report_text(call, "directory", campaign->directory);
    report_flag(call, "summary_written", tally->summarised);
    if (tally->foreign > 0)
        fw_warn(adviser_of(call),
                "%d members in the folder were run with other settings, and count as pending; give "
                "every shard the same ones",
                tally->foreign);
    if (tally->warned > 0)
        fw_warn(adviser_of(call),
                "in %d members the grid is too coarse for the waves; see "
                "resolution_warning in the summary",
                tally->warned);
}

static fw_status run_campaign(const invocation *call, const fw_settings *settings,
                              fw_campaign *campaign, fw_error *error) {
    meter m = meter_start(call);
    fw_campaign_options options = {.shards = 1,
                                   .retries = option_text(call, "retry-failed") != NULL,
                                   .progress = show_progress,
                                   .tell = show_member_warning};
    fw_campaign_tally tally;
    if (options.retries && option_text(call, "overwrite"))
        return FW_REFUSE(error, "--retry-failed keeps the finished members, and --overwrite would "
                                "run them again; choose one");
    if (option_text(call, "shard"))
        FW_TRY(read_shard(option_text(call, "shard"), &options, error));
    const fw_planning_options planning = metered_planning(&m);
    const fw_status planned =
        fw_campaign_open(campaign, call->comm, settings, fw_ranks(call->comm), &planning, error);
    meter_clear(&m);
    FW_TRY(planned);
    const double busy =
        ceil((double)campaign->sweep.members / options.shards) * campaign->ranks_per_member;
    FW_TRY(fw_check_memory(call->comm, settings, campaign->memory_per_rank,
                           (int)fmin(busy, fw_ranks(call->comm)), error));
    FW_TRY(metered_options(&m, &options.run, error));
    const fw_status status = fw_campaign_run(campaign, &options, &tally, error);
    meter_clear(&m);
    if (tally.members >= 0)
        report_tally(call, campaign, &tally);
    return status;
}

static fw_status campaign(const invocation *call, const fw_settings *settings, fw_error *error) {
    fw_campaign planned = {0};
    const fw_status status = run_campaign(call, settings, &planned, error);
    fw_campaign_close(&planned);
    return status;
}

const command campaign_command = {
    .name = "campaign",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "run every member of the case's [sweep], and summarise them",
    .most_files = 1,
    .takes_overrides = true,
    .stops_on_signal = true,
    .runs = ON_ALL_RANKS,
    .options = {{"shard", "I/N", "run part I of N, from 0, as in a job array"},
                {"resume", NULL, "skip finished members and continue interrupted ones"},
                {"retry-failed", NULL,
                 "run only the failed members again, with the overrides now given"},
                {"overwrite", NULL, "run every member again"}},
    .act_on = campaign,
};
