#include "campaign/outcome.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "advice/jet_advice.h"
#include "base/hash.h"
#include "io/case/as_text.h"
#include "io/case/settings.h"
#include "io/files/files.h"
#include "io/files/text_file.h"
#include "io/input/input.h"
#include "setup/load.h"
#include "solver/solver.h"

static const char suffix[] = ".outcome";

/* Files hold "name value" lines, so that a later release can add figures. */
static double value_in(const char *text, const char *name) {
    char label[64];
    snprintf(label, sizeof label, "\n%s ", name);
    const char *line = strstr(text, label);
    return line ? strtod(line + strlen(label), NULL) : NAN;
}

static double fingerprint(const fw_case *setup) {
    return fw_checksum_stored(fw_hash_string(setup->text));
}

double fw_physics_fingerprint(const fw_case *setup) {
    uint64_t sum = 0;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        fw_word buffer;
        const char *value = fw_written_value(setup, key, &buffer);
        /* A later release may add keys with defaults, or choose other cells. */
        const bool is_users = value && !fw_is_chosen(setup, key->name) &&
                              !(key->fallback && strcmp(value, key->fallback) == 0);
        if (is_users && key->kind != FW_INPUT_PATH &&
            (!key->may_change || strcmp(key->name, "time.end") == 0))
            sum += fw_mix(fw_hash_string(key->name) + fw_mix(fw_hash_string(value)));
    }
    for (const fw_setting *s = setup->settings->list;
         s < setup->settings->list + setup->settings->count; s++)
        if (fw_starts_with(s->key, FW_CONSTANT_PREFIX))
            sum += fw_mix(fw_hash_string(s->key) + fw_mix(fw_hash_string(s->value)));
    for (int kind = 0; kind < FW_INPUTS; kind++) {
        double values;
        fw_error reported_by_the_run;
        if (setup->input_files[kind] && fw_input_fingerprint(MPI_COMM_SELF, setup, kind, &values,
                                                             &reported_by_the_run) == FW_OK)
            sum += fw_mix((uint64_t)values + (uint64_t)kind);
    }
    return fw_checksum_stored(sum);
}

static fw_status keep(const fw_case *setup, fw_status ending, const fw_run_report *report,
                      fw_member_record *record, fw_error *error) {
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
    fw_text_add(&lines, "# filmwave campaign member\nexit_code %d\ncase %.0f\nphysics %.0f\n",
                ending, fingerprint(setup), fw_physics_fingerprint(setup));
    const fw_scales *si = &setup->scales;
    if (si->known)
        fw_text_add(&lines, "scale_h %.17g\nscale_x %.17g\nscale_t %.17g\ndensity %.17g\n", si->h,
                    si->x, si->t, si->fluid.density);
    for (int k = ending == FW_OK ? 0 : FW_FIRST_COST; k < FW_FIGURES; k++)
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

fw_status fw_outcome_record(const fw_case *setup, fw_status ending, const fw_run_report *report,
                            fw_error *error) {
    fw_study study = {0};
    fw_member_record record = {0};
    fw_status status =
        ending == FW_OK ? fw_study_open(&study, setup->output.file, NULL, error) : FW_OK;
    fw_study_set_case(&study, setup);
    if (status == FW_OK && ending == FW_OK)
        status = fw_analyze(&study, &record.analysis, error);
    if (status == FW_OK)
        status = keep(setup, ending, report, &record, error);
    fw_analysis_free(&record.analysis);
    fw_study_close(&study);
    return status;
}

/* NULL unless it is whole, and its result is there. The caller frees it. */
static char *text_of(const char *result) {
    fw_path path;
    fw_error absent;
    char *text = NULL;
    if (fw_path_with(&path, result, suffix, &absent) == FW_OK && fw_file_exists(result) &&
        fw_read_text(path.chars, 1 << 20, &text, &absent) == FW_OK &&
        !isnan(value_in(text, "core_seconds")))
        return text;
    free(text);
    return NULL;
}

bool fw_outcome_is_of(const fw_case *setup, fw_adviser adviser) {
    char *text = text_of(setup->output.file);
    const bool same = text && value_in(text, "case") == fingerprint(setup);
    if (text && isnan(value_in(text, "physics")))
        fw_advise_on_earlier_jet(adviser, setup);
    free(text);
    return same;
}

/* Release 2 kept no `physics`, so its outcomes count as this case's. */
fw_outcome fw_outcome_read(const char *result, double physics) {
    char *text = text_of(result);
    fw_outcome outcome = {FW_MEMBER_PENDING,
                          .is_foreign = text && fabs(value_in(text, "physics") - physics) > 0};
    const bool valid = text && !outcome.is_foreign;
    if (valid)
        outcome.state =
            value_in(text, "exit_code") == FW_OK ? FW_MEMBER_FINISHED : FW_MEMBER_FAILED;
    for (int k = 0; k < FW_FIGURES; k++)
        outcome.figures[k] = valid ? value_in(text, fw_figures[k].name) : NAN;
    const char *known = valid ? text : "";
    outcome.scales = (fw_scales){.h = value_in(known, "scale_h"),
                                 .x = value_in(known, "scale_x"),
                                 .t = value_in(known, "scale_t"),
                                 .fluid.density = value_in(known, "density")};
    outcome.scales.known = !isnan(outcome.scales.h);
    outcome.scales.u = outcome.scales.x / outcome.scales.t;
    free(text);
    return outcome;
}

void fw_outcome_forget(const char *result) {
    fw_path path;
    fw_error ignored;
    if (fw_path_with(&path, result, suffix, &ignored) == FW_OK)
        remove(path.chars);
}
