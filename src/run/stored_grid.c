#include "run/stored_grid.h"

#include <stdlib.h>
#include <string.h>

#include "grid/grading.h"
#include "io/case/settings.h"
#include "io/input/input.h"
#include "run/recorder.h"
#include "setup/load.h"
#include "setup/rules.h"

/* That of the result or else the checkpoint; "" if neither can be read, which fw_begin reports. */
static fw_status read_stored_case(const fw_case *setup, char **text, fw_error *error) {
    fw_path checkpoint;
    FW_TRY(fw_checkpoint_path(setup, &checkpoint, error));
    const char *path = fw_file_exists(setup->output.file) ? setup->output.file : checkpoint.chars;
    fw_reader reader = {0};
    fw_error later;
    if (fw_is_regular_file(path) && fw_reader_open(&reader, path, &later) == FW_OK)
        *text = fw_reader_case_text(&reader);
    fw_reader_close(&reader);
    return *text ? FW_OK : fw_format(text, error, "%s", "");
}

static bool differs(const fw_settings *a, const fw_settings *b, const char *key) {
    const fw_setting *in_a = fw_settings_find(a, key), *in_b = fw_settings_find(b, key);
    return in_a && in_b && strcmp(in_a->value, in_b->value) != 0;
}

/* A run from before there were frames has none of these keys. */
static fw_status adopt_frame(const fw_case *setup, const fw_settings *stored, fw_settings *settings,
                             bool *adopts, fw_error *error) {
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        const bool is_frame = strcmp(key->name, "grid.frame") == 0;
        const fw_setting *then = fw_settings_find(stored, key->name),
                         *now = fw_settings_find(setup->settings, key->name);
        const char *value = then ? then->value : is_frame ? "fixed" : "";
        if ((!is_frame && !fw_starts_with(key->name, "strip.")) ||
            (now && !fw_is_chosen(setup, key->name)) || strcmp(value, now ? now->value : "") == 0)
            continue;
        FW_TRY(fw_settings_put(settings, key->name, value, FW_CHOSEN, false, error));
        *adopts = true;
    }
    return FW_OK;
}

static fw_status adopt_choices(const fw_case *setup, const fw_settings *stored,
                               fw_settings *settings, fw_case **adopted, fw_error *error) {
    bool adopts = false;
    FW_TRY(fw_settings_copy(settings, setup->settings, error));
    for (int k = 0; k < setup->settings->count; k++) {
        const fw_setting *now = &setup->settings->list[k];
        if (strcmp(now->place, FW_CHOSEN) != 0 || !differs(setup->settings, stored, now->key))
            continue;
        FW_TRY(fw_settings_put(settings, now->key, fw_settings_find(stored, now->key)->value,
                               FW_CHOSEN, false, error));
        adopts = true;
    }
    FW_TRY(adopt_frame(setup, stored, settings, &adopts, error));
    /* Up to release 2 the default was another. */
    const fw_setting *cfl = fw_settings_find(stored, "time.cfl");
    if (cfl && !fw_is_given(setup, cfl->key) && setup->time.cfl == FW_USUAL_CFL &&
        strcmp(cfl->value, "0.8") == 0) {
        FW_TRY(fw_settings_put(settings, cfl->key, cfl->value, FW_CHOSEN, false, error));
        adopts = true;
    }
    return adopts ? fw_case_resolve(settings, FW_FOR_RUN, adopted, error) : FW_OK;
}

static fw_case *on_stored_grid(const fw_case *setup, const char *stored_text) {
    fw_settings stored = {0}, settings = {0};
    fw_case *adopted = NULL;
    fw_error told_by_the_check; /* of whether the case continues the stored one */
    if (fw_settings_parse(&stored, stored_text, "the stored case", &told_by_the_check) == FW_OK)
        adopt_choices(setup, &stored, &settings, &adopted, &told_by_the_check);
    if (adopted && differs(setup->settings, &stored, "time.end") &&
        setup->grid.length_x > 1.05 * adopted->grid.length_x) {
        fw_case_free(adopted);
        adopted = NULL;
    }
    fw_settings_free(&stored);
    fw_settings_free(&settings);
    return adopted;
}

static void compare_cells(fw_adviser to, const fw_grid *kept, const fw_grid *chosen) {
    double coarser = 0;
    for (int i = 0; i < chosen->cells_x; i++)
        coarser = fmax(coarser, fw_size_at(kept, fw_cell_x(chosen, i)) / fw_cell_size(chosen, i));
    if (coarser > 1.5)
        fw_warn(to,
                "the run keeps its cells along x, which are up to %.1f times as long as those that "
                "a new run to this time.end would get; for those, start again with --overwrite",
                coarser);
}

fw_status fw_keep_stored_grid(MPI_Comm comm, const fw_case *setup, fw_adviser adviser,
                              fw_case **kept, fw_error *error) {
    char *text = NULL;
    *kept = NULL;

    fw_status status = FW_ON_ROOT(comm, read_stored_case(setup, &text, error), error);
    if (status == FW_OK)
        status = fw_share_string(comm, &text, error);
    if (status == FW_OK && *text)
        *kept = on_stored_grid(setup, text);
    free(text);
    FW_TRY(status);
    const bool any_kept = fw_maximum(comm, *kept != NULL) > 0;
    FW_TRY(fw_agree(comm, any_kept && !*kept ? FW_NO_MEMORY(error) : FW_OK, error));
    if (*kept && (*kept)->frame == setup->frame)
        compare_cells(adviser, &(*kept)->grid, &setup->grid);
    return FW_OK;
}
