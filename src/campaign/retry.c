#include "campaign/retry.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/as_text.h"
#include "io/files/text_file.h"
#include "io/result/checkpoint.h"
#include "setup/load.h"

static const char suffix[] = ".retry", heading[] = "\nchanges\n";

fw_retry fw_retry_read(const char *result) {
    fw_retry retry = {{NAN, NAN}};
    fw_path path;
    fw_error absent;
    char *text = NULL;
    if (fw_path_with(&path, result, suffix, &absent) == FW_OK && fw_file_exists(path.chars) &&
        fw_read_text(path.chars, 1 << 20, &text, &absent) == FW_OK && strstr(text, heading))
        retry = (fw_retry){{fw_outcome_value(text, "physics"), fw_outcome_value(text, "family")},
                           strdup(strstr(text, heading) + strlen(heading))};
    free(text);
    return retry;
}

static bool lists(const char *changes, const char *key) {
    const size_t length = strlen(key);
    for (const char *line = changes; line && *line; line += strcspn(line, "\n"), line += *line != 0)
        if (strncmp(line, key, length) == 0 && line[length] == '=')
            return true;
    return false;
}

/* What filmwave chose follows from the rest, and where the result goes is no setting of the member.
 */
static bool is_a_setting(const fw_case *setup, const fw_key *key) {
    static const char *const choosable[] = {"grid.spacing_x",
                                            "grid.length_x",
                                            "output.station_every",
                                            "strip.start",
                                            "strip.cells_per_step",
                                            "strip.refinement",
                                            NULL};
    static const char *const of_the_job[] = {"output.file", "output.hints", "time.wall_limit",
                                             "checkpoint.every", NULL};
    return !fw_is_chosen(setup, key->name) && fw_find_word(of_the_job, key->name) < 0 &&
           !fw_starts_with(key->name, "campaign.") &&
           (fw_is_given(setup, key->name) || fw_find_word(choosable, key->name) < 0);
}

typedef struct {
    const fw_settings *last; /* of the last attempt; NULL if its result is gone */
    const char *earlier_changes;
    fw_text lines;
    bool differs;
} comparison;

static void compare(comparison *found, const char *key, const char *value, const char *fallback) {
    const fw_setting *stored = found->last ? fw_settings_find(found->last, key) : NULL;
    const char *now = value ? value : "", *then = stored ? stored->value : fallback ? fallback : "";
    const bool differs = found->last && strcmp(now, then) != 0;
    found->differs |= differs;
    if (differs || lists(found->earlier_changes, key))
        fw_text_add(&found->lines, "%s=%s\n", key, now);
}

static void compare_all(comparison *found, const fw_case *setup) {
    const fw_settings *settings = setup->settings;
    for (const fw_setting *s = settings->list; s < settings->list + settings->count; s++)
        if (fw_starts_with(s->key, FW_CONSTANT_PREFIX))
            compare(found, s->key, s->value, NULL);
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        fw_word buffer;
        const char *value = fw_written_value(setup, key, &buffer);
        const bool is_derived = value && !key->fallback && !fw_is_given(setup, key->name);
        if (is_a_setting(setup, key) && !is_derived)
            compare(found, key->name, value, key->fallback);
    }
}

static bool read_last(const char *result, fw_settings *last) {
    fw_reader reader = {0};
    fw_error gone;
    char *text = fw_file_exists(result) && fw_reader_open(&reader, result, &gone) == FW_OK
                     ? fw_reader_case_text(&reader)
                     : NULL;
    const bool known = text && fw_settings_parse(last, text, result, &gone) == FW_OK;
    fw_reader_close(&reader);
    free(text);
    return known;
}

/* The note comes first, so that no kill leaves a member without a record of its settings. */
static fw_status replace_attempt(const fw_case *setup, const char *note, bool afresh,
                                 fw_error *error) {
    fw_path path;
    FW_TRY(fw_path_with(&path, setup->output.file, suffix, error));
    FW_TRY(fw_write_text(path.chars, note, error));
    if (!afresh)
        return FW_OK;
    FW_TRY(fw_checkpoint_path(setup, &path, error));
    remove(path.chars);
    remove(fw_through_links(setup->output.file).chars);
    fw_outcome_forget(setup->output.file);
    return FW_OK;
}

fw_status fw_retry_begin(const fw_case *setup, fw_identity identity, fw_error *error) {
    fw_settings last = {0};
    const fw_retry earlier = fw_retry_read(setup->output.file);
    comparison found = {read_last(setup->output.file, &last) ? &last : NULL, earlier.changes};
    fw_text_add(&found.lines, "# filmwave campaign member, retried\nphysics %.0f\nfamily %.0f%s",
                identity.physics, identity.family, heading);
    compare_all(&found, setup);
    const bool was_stopped = found.last && !found.differs &&
                             fw_outcome_read(setup->output.file, NAN).state == FW_MEMBER_PENDING;
    char *note = NULL;
    fw_status status = fw_text_take(&found.lines, &note, error);
    if (status == FW_OK)
        status = replace_attempt(setup, note, !was_stopped, error);
    free(note);
    free(earlier.changes);
    fw_settings_free(&last);
    return status;
}

fw_status fw_retry_apply(char *changes, fw_settings *settings, fw_error *error) {
    char *rest = NULL;
    for (char *line = strtok_r(changes, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        FW_TRY(fw_settings_override(settings, line, error));
    return FW_OK;
}

void fw_retry_forget(const char *result) {
    fw_remove_with(result, suffix);
}
