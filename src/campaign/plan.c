/* Validating a campaign's members, shared between the ranks, before any starts. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "campaign/campaign.h"
#include "forecast/forecast.h"
#include "run/case_solver.h"

/* Orr-Sommerfeld takes milliseconds, so of many members it judges only some. */
enum { MOST_JUDGED = 200 };

/* Members mostly warn alike: pass on the first few kinds of warning, once each. */
typedef struct {
    fw_adviser to;
    fw_member_text label;
    uint64_t seen[16];
    int count;
} sieve;

static void warn_once(void *context, const char *message) {
    sieve *warnings = context;
    uint64_t kind = 0;
    for (const char *letter = message; *letter; letter++)
        kind = strchr("0123456789.e+-", *letter) ? kind : fw_mix(kind + (unsigned char)*letter);
    for (int k = 0; k < warnings->count; k++)
        if (warnings->seen[k] == kind)
            return;
    if (warnings->count == FW_COUNT(warnings->seen))
        return;
    warnings->seen[warnings->count++] = kind;
    fw_warn(warnings->to, "%s (in %s, and perhaps others)", message, warnings->label.chars);
}

static fw_status in_member(const fw_campaign *campaign, int member, fw_status status,
                           fw_error *error) {
    if (status != FW_OK)
        fw_error_append(error, " (in the member %s)",
                        fw_member_label(&campaign->sweep, member).chars);
    return status;
}

static fw_status validate(fw_campaign *campaign, int member, int ranks, sieve *warnings,
                          fw_error *error) {
    const int whole = campaign->ranks_per_member < ranks ? campaign->ranks_per_member : ranks;
    fw_case *setup = NULL;
    fw_forecast forecast;
    fw_layout last_group;
    const fw_adviser adviser = {warn_once, warnings};
    const bool judged = member % (campaign->sweep.members / MOST_JUDGED + 1) == 0;
    warnings->label = fw_member_label(&campaign->sweep, member);
    FW_TRY(fw_member_case(&campaign->sweep, member, campaign->directory, &setup, error));
    fw_advise_on_case(adviser, setup, judged ? FW_ADVISE_ON_ALL : FW_ADVISE_ON_INPUTS);
    fw_status status =
        ranks % whole ? fw_case_layout(setup, ranks % whole, &last_group, error) : FW_OK;
    if (status == FW_OK)
        status = fw_forecast_case(setup, (fw_forecast_options){whole, .adviser = adviser},
                                  &forecast, error);
    if (status == FW_OK) {
        campaign->physics[member] = fw_physics_fingerprint(setup);
        campaign->cell_steps[member] = forecast.cell_steps;
        campaign->memory_per_rank = fmax(campaign->memory_per_rank, forecast.memory_per_rank);
        campaign->most_stations = (int)fmax(campaign->most_stations, setup->output.stations.count);
        campaign->bytes[member] =
            forecast.result_bytes +
            (isfinite(setup->checkpoint.every) ? forecast.checkpoint_bytes : 0);
    }
    fw_case_free(setup);
    return status;
}

/* Members mostly share the first one's units, so those are read for all. */
static fw_status resolve_first(const fw_campaign *campaign, fw_case **first, fw_error *error) {
    fw_settings settings = {0};
    fw_status status = fw_agree(
        campaign->comm, fw_member_settings(&campaign->sweep, 0, NULL, &settings, error), error);
    if (status == FW_OK)
        status = fw_case_resolve_on(campaign->comm, &settings, FW_FOR_RUN, first, error);
    fw_settings_free(&settings);
    return in_member(campaign, 0, status, error);
}

static fw_status size_up(fw_campaign *campaign, const fw_settings *settings, fw_error *error) {
    const int members = campaign->sweep.members;
    const fw_case *first = campaign->first;
    campaign->ranks_per_member = first->campaign.ranks_per_member;
    campaign->family = fw_family_fingerprint(settings);
    FW_TRY(first->campaign.directory
               ? fw_format(&campaign->directory, error, "%s", first->campaign.directory)
               : fw_case_name(settings, &campaign->directory, error));
    FW_TRY(FW_NEW(campaign->physics, members, error));
    FW_TRY(FW_NEW(campaign->cell_steps, members, error));
    return FW_NEW(campaign->bytes, members, error);
}

/* The ranks take a member each, and agree after every round on whether to go on. */
static fw_status validate_all(fw_campaign *campaign, int ranks, const fw_planning_options *options,
                              fw_error *error) {
    const int members = campaign->sweep.members;
    sieve warnings = {.to = options->adviser};
    for (int first = 0; first < members; first += fw_ranks(campaign->comm)) {
        const int member = first + fw_rank(campaign->comm);
        fw_status status = FW_OK;
        if (options->progress)
            options->progress(options->context, first, members);
        /* A short plan is finished, so that the campaign stops as it would later. */
        if (members - first > 100 && options->should_stop && options->should_stop(options->context))
            status = FW_FAIL(error, FW_STOPPED,
                             "stopped while checking the members, after %d of %d; none has run",
                             first, members);
        else if (member < members)
            status = in_member(campaign, member,
                               validate(campaign, member, ranks, &warnings, error), error);
        FW_TRY(fw_agree(campaign->comm, status, error));
    }
    return FW_OK;
}

fw_status fw_campaign_open(fw_campaign *campaign, MPI_Comm comm, const fw_settings *settings,
                           int ranks, const fw_planning_options *options, fw_error *error) {
    *campaign = (fw_campaign){.comm = comm};
    FW_TRY(fw_agree(comm, fw_sweep_read(&campaign->sweep, settings, error), error));
    FW_TRY(resolve_first(campaign, &campaign->first, error));
    FW_TRY(fw_agree(comm, size_up(campaign, settings, error), error));
    FW_TRY(validate_all(campaign, ranks > 0 ? ranks : campaign->ranks_per_member, options, error));
    double *per_member[] = {campaign->cell_steps, campaign->bytes, campaign->physics};
    for (int k = 0; k < FW_COUNT(per_member); k++)
        MPI_Allreduce(MPI_IN_PLACE, per_member[k], campaign->sweep.members, MPI_DOUBLE, MPI_MAX,
                      comm);
    campaign->memory_per_rank = fw_maximum(comm, campaign->memory_per_rank);
    campaign->most_stations = (int)fw_maximum(comm, campaign->most_stations);
    return FW_OK;
}

void fw_campaign_close(fw_campaign *campaign) {
    fw_sweep_free(&campaign->sweep);
    fw_case_free(campaign->first);
    free(campaign->directory);
    free(campaign->cell_steps);
    free(campaign->bytes);
    free(campaign->physics);
}

fw_status fw_member_path(const fw_campaign *campaign, int member, fw_path *path, fw_error *error) {
    fw_path folder;
    FW_TRY(fw_path_with(&folder, campaign->directory, "/", error));
    return fw_path_with(path, folder.chars, fw_member_file(&campaign->sweep, member).chars, error);
}
