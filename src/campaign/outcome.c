#include "campaign/outcome.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "advice/jet_advice.h"
#include "base/hash.h"
#include "io/case/as_text.h"
#include "io/files/files.h"
#include "io/files/text_file.h"
#include "io/input/input.h"
#include "setup/load.h"
#include "solver/solver.h"

static const char suffix[] = ".outcome";

/* Files hold "name value" lines, so that a later release can add figures. */
double fw_outcome_value(const char *text, const char *name) {
    char label[64];
    snprintf(label, sizeof label, "\n%s ", name);
    const char *line = strstr(text, label);
    return line ? strtod(line + strlen(label), NULL) : NAN;
}

static double fingerprint(const fw_case *setup) {
    return fw_checksum_stored(fw_hash_string(setup->text));
}

static bool bears_on_figures(const fw_key *key) {
    return !key->may_change || strcmp(key->name, "time.end") == 0 ||
           fw_starts_with(key->name, "analysis.");
}

static uint64_t hash_of(const char *key, const char *value) {
    return fw_mix(fw_hash_string(key) + fw_mix(fw_hash_string(value)));
}

double fw_family_fingerprint(const fw_settings *settings) {
    uint64_t sum = 0;
    for (const fw_setting *s = settings->list; s < settings->list + settings->count; s++) {
        const fw_key *key = fw_key_find(s->key);
        if (key ? bears_on_figures(key) && key->kind != FW_INPUT_PATH
                : fw_starts_with(s->key, FW_CONSTANT_PREFIX))
            sum += hash_of(s->key, s->value);
    }
    return fw_checksum_stored(sum);
}

double fw_physics_fingerprint(const fw_case *setup) {
    uint64_t sum = 0;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        fw_word buffer;
        const char *value = fw_written_value(setup, key, &buffer);
        /* A later release may add keys with defaults, or choose other cells. */
        const bool is_users = value && !fw_is_chosen(setup, key->name) &&
                              !(key->fallback && strcmp(value, key->fallback) == 0);
        if (is_users && key->kind != FW_INPUT_PATH && bears_on_figures(key))
            sum += hash_of(key->name, value);
    }
    for (const fw_setting *s = setup->settings->list;
         s < setup->settings->list + setup->settings->count; s++)
        if (fw_starts_with(s->key, FW_CONSTANT_PREFIX))
            sum += hash_of(s->key, s->value);
    for (int kind = 0; kind < FW_INPUTS; kind++) {
        double values;
        fw_error reported_by_the_run;
        if (setup->input_files[kind] && fw_input_fingerprint(MPI_COMM_SELF, setup, kind, &values,
                                                             &reported_by_the_run) == FW_OK)
            sum += fw_mix((uint64_t)values + (uint64_t)kind);
    }
    return fw_checksum_stored(sum);
}

typedef struct {
    const fw_case *setup;
    fw_identity identity;
    fw_status ending;
    const fw_run_report *report;
} ended_run;

static fw_word name_at(int figure, int station) {
    fw_word name;
    snprintf(name.chars, sizeof name.chars, "%s_%d", fw_station_figures[figure].name, station + 1);
    return name;
}

static fw_status keep(const ended_run *ended, fw_member_record *record, fw_error *error) {
    const fw_case *setup = ended->setup;
    const fw_run_report *report = ended->report;
    const fw_run_summary *run = &report->summary;
    record->low_order_share = run->low_order_share;
    record->resolution_warning = fw_share_is_notable(&setup->scheme, run->low_order_share) ||
                                 fw_is_notable(report->grid_error);
    /* Sums over the ranks round differently, and the estimate has no more digits. */
    record->grid_error_x = round(1e3 * report->grid_error.along_x) / 1e3;
    record->grid_error_z = round(1e3 * report->grid_error.along_z) / 1e3;
    record->steps = (double)run->steps;
    record->cell_steps = report->cell_steps;
    record->core_seconds = run->stepping_seconds * run->ranks_x * run->ranks_z;
    fw_text lines = {0};
    fw_text_add(&lines,
                "# filmwave campaign member\nexit_code %d\ncase %.0f\nphysics %.0f\nfamily %.0f\n",
                ended->ending, fingerprint(setup), ended->identity.physics, ended->identity.family);
    const fw_scales *si = &setup->scales;
    if (si->known)
        fw_text_add(&lines, "scale_h %.17g\nscale_x %.17g\nscale_t %.17g\ndensity %.17g\n", si->h,
                    si->x, si->t, si->fluid.density);
    for (int k = 0; k < record->analysis.stations.count; k++)
        for (int n = 0; n < FW_STATION_FIGURES; n++)
            fw_text_add(&lines, "%s %s\n", name_at(n, k).chars,
                        fw_exact(*fw_figure_at(&record->analysis.stations.at[k], n)).chars);
    for (int k = ended->ending == FW_OK ? 0 : FW_FIRST_COST; k < FW_FIGURES; k++)
        fw_text_add(&lines, "%s %s\n", fw_figures[k].name,
                    fw_exact(*(double *)((char *)record + fw_figures[k].offset)).chars);
    char *text = NULL;
    fw_path path;
    FW_TRY(fw_text_take(&lines, &text, error));
    fw_status status = fw_path_with(&path, setup->output.file, suffix, error);
    if (status == FW_OK)
        status = fw_write_text(path.chars, text, error);
    free(text);
    return status;
}

static fw_status analyze_and_keep(fw_team *team, void *context, fw_error *error) {
    const ended_run *ended = context;
    const bool finished = ended->ending == FW_OK;
    fw_study study = {0};
    fw_member_record record = {0};
    fw_status status =
        finished ? fw_study_open(&study, ended->setup->output.file, NULL, error) : FW_OK;
    fw_study_set_case(&study, ended->setup);
    study.team = team;
    if (status == FW_OK && finished)
        status = fw_analyze(&study, fw_band_of(ended->setup), &record.analysis, error);
    if (status == FW_OK && fw_rank(team->comm) == 0)
        status = keep(ended, &record, error);
    fw_analysis_free(&record.analysis);
    fw_study_close(&study);
    return status;
}

fw_status fw_outcome_record(MPI_Comm group, const fw_case *setup, fw_identity identity,
                            fw_status ending, const fw_run_report *report, fw_error *error) {
    return fw_with_team(group, analyze_and_keep, &(ended_run){setup, identity, ending, report},
                        error);
}

/* NULL unless it is whole, and its result is there. The caller frees it. */
static char *text_of(const char *result) {
    fw_path path;
    fw_error absent;
    char *text = NULL;
    if (fw_path_with(&path, result, suffix, &absent) == FW_OK && fw_file_exists(result) &&
        fw_read_text(path.chars, 1 << 20, &text, &absent) == FW_OK &&
        !isnan(fw_outcome_value(text, "core_seconds")))
        return text;
    free(text);
    return NULL;
}

bool fw_outcome_is_of(const fw_case *setup, fw_adviser adviser) {
    char *text = text_of(setup->output.file);
    const bool same = text && fw_outcome_value(text, "case") == fingerprint(setup);
    if (text && isnan(fw_outcome_value(text, "physics")))
        fw_advise_on_earlier_jet(adviser, setup);
    free(text);
    return same;
}

/* Release 2 kept no `physics`, so its outcomes count as this case's. */
fw_outcome fw_outcome_read(const char *result, double physics) {
    char *text = text_of(result);
    fw_outcome outcome = {FW_MEMBER_PENDING,
                          .is_foreign =
                              text && fabs(fw_outcome_value(text, "physics") - physics) > 0};
    const bool valid = text && !outcome.is_foreign;
    if (valid)
        outcome.state =
            fw_outcome_value(text, "exit_code") == FW_OK ? FW_MEMBER_FINISHED : FW_MEMBER_FAILED;
    for (int k = 0; k < FW_FIGURES; k++)
        outcome.figures[k] = valid ? fw_outcome_value(text, fw_figures[k].name) : NAN;
    const char *known = valid ? text : "";
    outcome.identity =
        (fw_identity){fw_outcome_value(known, "physics"), fw_outcome_value(known, "family")};
    for (int k = 0; k < FW_MOST_STATIONS && !isnan(fw_outcome_value(known, name_at(0, k).chars));
         outcome.stations = ++k)
        for (int n = 0; n < FW_STATION_FIGURES; n++)
            outcome.at_stations[n][k] = fw_outcome_value(known, name_at(n, k).chars);
    outcome.scales = (fw_scales){.h = fw_outcome_value(known, "scale_h"),
                                 .x = fw_outcome_value(known, "scale_x"),
                                 .t = fw_outcome_value(known, "scale_t"),
                                 .fluid.density = fw_outcome_value(known, "density")};
    outcome.scales.known = !isnan(outcome.scales.h);
    outcome.scales.u = outcome.scales.x / outcome.scales.t;
    free(text);
    return outcome;
}

void fw_outcome_forget(const char *result) {
    fw_remove_with(result, suffix);
}
