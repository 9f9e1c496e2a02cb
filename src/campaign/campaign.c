#include "campaign/campaign.h"

#include <stdlib.h>

#include "base/stopwatch.h"
#include "campaign/queue.h"
#include "campaign/retry.h"
#include "io/case/settings.h"
#include "io/case/usage.h"
#include "io/input/input.h"
#include "maths/instants.h"

/* Reading more outcomes than this would make a stop slow. */
enum { MOST_SUMMARISED_ON_STOP = 20000 };

typedef struct {
    double cost;
    int member;
} task;

typedef struct {
    fw_campaign *campaign;
    const fw_campaign_options *options;
    task *tasks; /* this shard's, longest first */
    int count;
    fw_queue queue;
    double launched, polled;
    int skipped, retried;
    int member; /* that this group is running */
} job;

static int longest_first(const void *first, const void *second) {
    const task *a = first, *b = second;
    return a->cost != b->cost ? (a->cost < b->cost) - (a->cost > b->cost) : a->member - b->member;
}

/* Dealing the sorted members like cards gives each shard about the same work. */
static fw_status deal(job *j, fw_error *error) {
    const int members = j->campaign->sweep.members;
    FW_TRY(FW_NEW(j->tasks, members, error));
    for (int member = 0; member < members; member++)
        j->tasks[member] = (task){j->campaign->cell_steps[member], member};
    qsort(j->tasks, (size_t)members, sizeof *j->tasks, longest_first);
    for (int k = j->options->shard; k < members; k += j->options->shards)
        j->tasks[j->count++] = j->tasks[k];
    return FW_OK;
}

static fw_status prepare_folder(const job *j, fw_error *error) {
    const fw_campaign *campaign = j->campaign;
    double needed = 0;
    fw_path path = {""};
    for (int k = 0; k < j->count; k++) {
        FW_TRY(fw_member_path(campaign, j->tasks[k].member, &path, error));
        const bool exists = fw_file_exists(path.chars);
        if (exists && j->options->run.start == FW_START_NEW && !j->options->retries)
            return FW_REFUSE(error,
                             "%s already exists; add --resume to go on with the campaign or "
                             "--overwrite to run it again, or choose another campaign.directory",
                             path.chars);
        needed += exists || j->options->retries ? 0 : campaign->bytes[j->tasks[k].member];
    }
    FW_TRY(fw_make_folder(campaign->directory, error));
    if (needed > fw_free_space(path.chars))
        return FW_FAIL(
            error, FW_IO_FAILURE,
            "%s: the members need %s, but the disk has space for %s; free some, or write less",
            campaign->directory, fw_readable_bytes(needed).chars,
            fw_readable_bytes(fw_free_space(path.chars)).chars);
    for (int k = 0; k < j->count && j->options->run.start == FW_START_OVERWRITE; k++) {
        FW_TRY(fw_member_path(campaign, j->tasks[k].member, &path, error));
        fw_outcome_forget(path.chars); /* now, lest a later resume take the old one for done */
        fw_retry_forget(path.chars);
    }
    return FW_OK;
}

/* A member's, if it has run or is being retried; else NaN. */
static fw_identity identity_on_disk(const char *result, bool *is_troubled) {
    const fw_outcome outcome = fw_outcome_read(result, NAN);
    const fw_retry retry = fw_retry_read(result);
    *is_troubled = outcome.state == FW_MEMBER_FAILED || retry.changes;
    free(retry.changes);
    return outcome.state == FW_MEMBER_PENDING ? retry.identity : outcome.identity;
}

/* The settings of a retry are not those of the campaign, which only the folder knows. It is the one
 * that the first failed member belongs to. */
static fw_status recall_campaign(fw_campaign *campaign, fw_error *error) {
    fw_path path;
    bool is_troubled = false, any = false;
    for (int member = 0; member < campaign->sweep.members && !is_troubled; member++) {
        FW_TRY(fw_member_path(campaign, member, &path, error));
        const fw_identity found = identity_on_disk(path.chars, &is_troubled);
        campaign->family =
            is_troubled || (!any && !isnan(found.family)) ? found.family : campaign->family;
        any |= fw_file_exists(path.chars) || is_troubled;
    }
    if (!any)
        return FW_REFUSE(
            error,
            "--retry-failed: %s holds no member of this sweep; give the campaign's own "
            "case and sweep, and override only keys that are not swept",
            campaign->directory);
    for (int member = 0; member < campaign->sweep.members; member++) {
        FW_TRY(fw_member_path(campaign, member, &path, error));
        const fw_identity found = identity_on_disk(path.chars, &is_troubled);
        campaign->physics[member] = fabs(found.family - campaign->family) > 0 ? -1 : found.physics;
    }
    return FW_OK;
}

static bool should_stop(void *context) {
    job *j = context;
    const fw_campaign_options *options = j->options;
    const double now = fw_now();
    if (now - j->polled > 2e-4) {
        j->polled = now;
        fw_queue_poll(&j->queue);
        if (options->progress && j->queue.rank == 0)
            options->progress(options->run.context, j->queue.completed, j->count);
    }
    return j->queue.halted ||
           (options->run.should_stop && options->run.should_stop(options->run.context));
}

/* Whichever rank leads the member tells of it. */
static void tell_of_member(void *context, const char *message) {
    const job *j = context;
    if (fw_rank(j->queue.group) == 0)
        fw_warn((fw_adviser){j->options->tell, j->options->run.context}, "%s: %s",
                fw_member_label(&j->campaign->sweep, j->member).chars, message);
}

static fw_identity identity_of(const job *j) {
    return (fw_identity){j->campaign->physics[j->member], j->campaign->family};
}

/* It has failed, or its retry was stopped. A resume does not repeat a retry that failed too. */
static bool wants_retry(const job *j, const fw_case *setup) {
    const fw_outcome outcome = fw_outcome_read(setup->output.file, identity_of(j).physics);
    const fw_retry retry = fw_retry_read(setup->output.file);
    const bool was_retried = retry.changes;
    free(retry.changes);
    if (outcome.state != FW_MEMBER_FAILED)
        return outcome.state == FW_MEMBER_PENDING && !outcome.is_foreign && was_retried;
    return !(was_retried && j->options->run.start == FW_START_RESUME &&
             fw_outcome_is_of(setup, (fw_adviser){0}));
}

static fw_status run_case(job *j, const fw_case *setup, fw_error *error) {
    MPI_Comm group = j->queue.group;
    const bool leader = fw_rank(group) == 0, retries = j->options->retries;
    const bool done =
        leader && (retries ? !wants_retry(j, setup)
                           : j->options->run.start == FW_START_RESUME &&
                                 fw_outcome_is_of(setup, (fw_adviser){tell_of_member, j}));
    j->skipped += done;
    if (fw_maximum(group, done) > 0) {
        double fingerprints[FW_INPUTS];
        if (retries)
            return FW_OK;
        FW_TRY(fw_input_fingerprints_for_resume(group, setup, fingerprints, error));
        return fw_input_check_unchanged(group, setup, setup->output.file, fingerprints, error);
    }
    j->retried += leader && retries;
    FW_TRY(retries ? FW_ON_ROOT(group, fw_retry_begin(setup, identity_of(j), error), error)
                   : FW_OK);
    const fw_run_options options = {.start = retries ? FW_START_RESUME : j->options->run.start,
                                    .seconds_spent = fw_now() - j->launched,
                                    .context = j,
                                    .warn = tell_of_member,
                                    .should_stop = should_stop};
    fw_run_report report;
    const fw_status ending = fw_run_case(group, setup, &options, &report, error);
    if (ending == FW_OK && !fw_reached(setup->time.end, report.summary.time))
        return FW_REFUSE_KEY(
            setup, "time.end", error,
            "the member %s has already run to %s, so the summary would mix end times; raise "
            "time.end to that for all, or start again with --overwrite",
            fw_member_label(&j->campaign->sweep, j->member).chars,
            fw_say_as(setup, "time.end", report.summary.time).chars);
    if (ending == FW_STOPPED && leader) /* it may be of an earlier, shorter run */
        fw_outcome_forget(setup->output.file);
    if (ending != FW_OK && ending != FW_BREAKDOWN)
        return ending;
    if (ending == FW_BREAKDOWN)
        tell_of_member(j, error->message);
    return fw_outcome_record(group, setup, identity_of(j), ending, &report, error);
}

/* A member that has been retried goes on with the settings of its retry. */
static fw_status recall_changes(const job *j, char **changes, fw_error *error) {
    fw_path path;
    FW_TRY(fw_member_path(j->campaign, j->member, &path, error));
    if (j->options->run.start == FW_START_RESUME && !j->options->retries)
        *changes = fw_retry_read(path.chars).changes;
    return *changes ? FW_OK : fw_format(changes, error, "%s", "");
}

static fw_status load_member(const job *j, fw_case **setup, fw_error *error) {
    MPI_Comm group = j->queue.group;
    fw_settings settings = {0};
    char *changes = NULL;
    fw_status status = FW_ON_ROOT(group, recall_changes(j, &changes, error), error);
    if (status == FW_OK)
        status = fw_share_string(group, &changes, error);
    if (status == FW_OK)
        status = fw_member_settings(&j->campaign->sweep, j->member, j->campaign->directory,
                                    &settings, error);
    if (status == FW_OK)
        status = fw_retry_apply(changes, &settings, error);
    status = fw_agree(group, status, error);
    if (status == FW_OK)
        status = fw_case_resolve_on(group, &settings, FW_FOR_RUN, setup, error);
    fw_settings_free(&settings);
    free(changes);
    return status;
}

/* A member that cannot be read or written does not hold up the others; a stop or a refusal does. */
static fw_status work(job *j, fw_error *error) {
    fw_status worst = FW_OK;
    for (int next; (next = fw_queue_next(&j->queue, worst == FW_STOPPED || worst == FW_BAD_INPUT ||
                                                        should_stop(j))) >= 0;) {
        fw_case *setup = NULL;
        fw_error cause;
        j->member = j->tasks[next].member;
        fw_status status = load_member(j, &setup, &cause);
        if (status == FW_OK)
            status = run_case(j, setup, &cause);
        fw_case_free(setup);
        if (status != FW_OK && (worst == FW_OK || status != FW_IO_FAILURE)) {
            worst = status;
            *error = cause;
        }
    }
    return worst;
}

static fw_status conclude(const job *j, fw_campaign_tally *tally, fw_error *error) {
    static const char *const chief[] = {"coating_mean", "decay_rate"};
    int given[FW_COUNT(chief)] = {0};
    for (int k = 0; k < j->count; k++) {
        fw_path path;
        FW_TRY(fw_member_path(j->campaign, j->tasks[k].member, &path, error));
        const fw_outcome outcome =
            fw_outcome_read(path.chars, j->campaign->physics[j->tasks[k].member]);
        tally->finished += outcome.state == FW_MEMBER_FINISHED;
        tally->failed += outcome.state == FW_MEMBER_FAILED;
        tally->warned += outcome.figures[fw_figure_index("resolution_warning")] == 1;
        for (int n = 0; n < FW_COUNT(chief); n++)
            given[n] += !isnan(outcome.figures[fw_figure_index(chief[n])]);
    }
    for (int n = 0; n < FW_COUNT(chief) && j->queue.rank == 0; n++)
        if (given[n] > 0 && given[n] < tally->finished)
            fw_warn((fw_adviser){j->options->tell, j->options->run.context},
                    "%d of %d members give no %s; `filmwave analyze` on such a member says why",
                    tally->finished - given[n], tally->finished, chief[n]);
    return fw_campaign_summarise(j->campaign, j->options->shards > 1, tally, error);
}

static fw_status verdict(const job *j, bool stopped, const fw_campaign_tally *tally,
                         fw_error *error) {
    const int pending = tally->members - tally->finished - tally->failed;
    if (j->options->retries && !stopped && pending > 0)
        fw_warn((fw_adviser){j->options->tell, j->options->run.context},
                "%d members have yet to run; resume the campaign with its own settings", pending);
    else if (stopped || pending > 0)
        return FW_FAIL(error, FW_STOPPED,
                       "stopped with %d of %d members to go; add --resume to go on", pending,
                       tally->members);
    if (tally->failed > 0)
        return FW_FAIL(error, FW_BREAKDOWN,
                       "%d of %d members broke down; %s/summary.csv marks them as failed, and "
                       "--retry-failed runs them again with the overrides that you add",
                       tally->failed, tally->members, j->campaign->directory);
    return FW_OK;
}

static fw_status run_job(job *j, fw_campaign_tally *tally, fw_error *error) {
    MPI_Comm comm = j->campaign->comm;
    FW_TRY(fw_agree(comm, deal(j, error), error));
    if (j->options->retries) {
        FW_TRY(FW_ON_ROOT(comm, recall_campaign(j->campaign, error), error));
        MPI_Bcast(j->campaign->physics, j->campaign->sweep.members, MPI_DOUBLE, 0, comm);
        MPI_Bcast(&j->campaign->family, 1, MPI_DOUBLE, 0, comm);
    }
    FW_TRY(FW_ON_ROOT(comm, prepare_folder(j, error), error));
    fw_status status =
        fw_queue_open(&j->queue, comm, j->campaign->ranks_per_member, j->count, error);
    if (status == FW_OK)
        status = work(j, error);
    fw_queue_close(&j->queue);
    const bool stopped = fw_maximum(comm, status == FW_STOPPED) > 0;
    status = fw_agree(comm, status == FW_STOPPED ? FW_OK : status, error);
    if (status == FW_BAD_INPUT)
        return status;
    *tally = (fw_campaign_tally){.members = j->count, .skipped = (int)fw_sum(comm, j->skipped)};
    tally->retried = (int)fw_sum(comm, j->retried);
    if (stopped && j->campaign->sweep.members > MOST_SUMMARISED_ON_STOP) {
        tally->members = -1;
        FW_TRY(status);
        return FW_FAIL(error, FW_STOPPED, "stopped; add --resume to go on");
    }
    fw_error later;
    const fw_status concluded = FW_ON_ROOT(comm, conclude(j, tally, &later), &later);
    FW_TRY(status);
    *error = later;
    FW_TRY(concluded);
    return FW_ON_ROOT(comm, verdict(j, stopped, tally, error), error);
}

fw_status fw_campaign_run(fw_campaign *campaign, const fw_campaign_options *options,
                          fw_campaign_tally *tally, fw_error *error) {
    job j = {.campaign = campaign,
             .options = options,
             .launched = fw_now() - options->run.seconds_spent};
    *tally = (fw_campaign_tally){.members = -1};
    const fw_status status = run_job(&j, tally, error);
    free(j.tasks);
    return status;
}
