#include "io/case/case.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decomposition/collective.h"
#include "io/case/as_text.h"
#include "io/case/resolve.h"
#include "io/case/sharing.h"
#include "model/grading.h"
#include "model/grid_choice.h"

void fw_case_free(fw_case *setup) {
    if (!setup)
        return;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        void *member = fw_key_member(key, setup);
        if (key->kind == FW_FIELD) {
            free(((fw_expression *)member)->text);
            free(((fw_expression *)member)->origin);
        } else if (key->kind == FW_STRING || key->kind == FW_INPUT_PATH) {
            free(*(char **)member);
        } else if (key->kind == FW_POINTS) {
            free(((fw_points *)member)->at);
        }
    }
    fw_grading_free(&setup->grid);
    free(setup->grid.reason);
    free(setup->jet.measured);
    if (setup->settings)
        fw_settings_free(setup->settings);
    free(setup->settings);
    free(setup->usages);
    free(setup->text);
    free(setup);
}

static fw_status build(fw_case *setup, const fw_settings *settings, fw_purpose purpose,
                       fw_error *error) {
    FW_TRY(FW_NEW(setup->settings, 1, error));
    FW_TRY(fw_settings_copy(setup->settings, settings, error));
    FW_TRY(FW_NEW(setup->usages, fw_key_count, error));
    FW_TRY(fw_resolve_keys(setup, error));
    fw_choose_message_units(setup);
    FW_TRY(fw_apply_rules(setup, purpose, error));
    return fw_write_case_text(setup, error);
}

static fw_status resolve_as_given(const fw_settings *settings, fw_purpose purpose,
                                  fw_case **resolved, fw_error *error) {
    FW_TRY(FW_NEW(*resolved, 1, error));
    const fw_status status = build(*resolved, settings, purpose, error);
    if (status != FW_OK) {
        fw_case_free(*resolved);
        *resolved = NULL;
    }
    return status;
}

static fw_status put_chosen(fw_settings *settings, const char *key, const char *value,
                            fw_error *error) {
    char text[sizeof(fw_grid_choice)];
    snprintf(text, sizeof text, "%s dimensionless", value);
    return fw_settings_put(settings, key, text, "chosen by filmwave", false, error);
}

/* The choice becomes settings, as if the user had typed it, so that the result can be rerun on the
 * same cells by any release. */
static fw_status choose_grid(const fw_case *draft, fw_settings *settings, fw_case **resolved,
                             fw_error *error) {
    fw_grid_choice choice;
    const bool has_length = fw_is_given(draft, "grid.length_x");
    if (has_length || fw_has_jet(draft)) {
        FW_TRY(fw_choose_grid(draft, &choice, error));
        FW_TRY(has_length
                   ? FW_OK
                   : put_chosen(settings, "grid.length_x", fw_exact(choice.length).chars, error));
        FW_TRY(*choice.spacing ? put_chosen(settings, "grid.spacing_x", choice.spacing, error)
                               : FW_OK);
    }
    FW_TRY(resolve_as_given(settings, FW_FOR_RUN, resolved, error));
    return fw_format(&(*resolved)->grid.reason, error, "%s", choice.reason.message);
}

fw_status fw_case_resolve(const fw_settings *settings, fw_purpose purpose, fw_case **resolved,
                          fw_error *error) {
    const bool has_grid = fw_settings_find(settings, "grid.length_x") &&
                          (fw_settings_find(settings, "grid.cells_x") ||
                           fw_settings_find(settings, "grid.spacing_x"));
    if (purpose != FW_FOR_RUN || has_grid)
        return resolve_as_given(settings, purpose, resolved, error);
    fw_case *draft = NULL;
    *resolved = NULL;
    FW_TRY(resolve_as_given(settings, FW_FOR_FILM, &draft, error));
    const fw_status status = choose_grid(draft, draft->settings, resolved, error);
    fw_case_free(draft);
    return status;
}

/* Resolves the settings if reading them went well, and frees them. */
static fw_status finish(fw_status status, fw_settings *settings, fw_purpose purpose,
                        fw_case **resolved, fw_error *error) {
    *resolved = NULL;
    if (status == FW_OK)
        status = fw_case_resolve(settings, purpose, resolved, error);
    fw_settings_free(settings);
    return status;
}

static fw_status read_for_all(MPI_Comm comm, fw_settings *settings, fw_purpose purpose,
                              fw_error *error) {
    fw_case *draft = NULL;
    fw_status status = FW_ON_ROOT(comm, fw_case_resolve(settings, purpose, &draft, error), error);
    if (status == FW_OK)
        status = fw_share_reading(comm, draft, settings, error);
    fw_case_free(draft);
    return status;
}

fw_status fw_case_load_for(fw_purpose purpose, MPI_Comm comm, const char *path,
                           const char *const *overrides, fw_case **loaded, fw_error *error) {
    fw_settings settings = {0};
    fw_status status = fw_settings_load(&settings, comm, path, overrides, error);
    if (status == FW_OK && fw_ranks(comm) > 1)
        status = read_for_all(comm, &settings, purpose, error);
    status = fw_agree(comm, finish(status, &settings, purpose, loaded, error), error);
    if (status != FW_OK) {
        fw_case_free(*loaded);
        *loaded = NULL;
    }
    return status;
}

fw_status fw_case_load(MPI_Comm comm, const char *path, const char *const *overrides,
                       fw_case **loaded, fw_error *error) {
    return fw_case_load_for(FW_FOR_RUN, comm, path, overrides, loaded, error);
}

fw_status fw_case_from_text(const char *text, const char *source, fw_case **resolved,
                            fw_error *error) {
    fw_settings settings = {0};
    char *copy = NULL;
    fw_status status = fw_format(&copy, error, "%s", text);
    if (status == FW_OK)
        status = fw_settings_parse(&settings, copy, source, error);
    free(copy);
    return finish(status, &settings, FW_FOR_RUN, resolved, error);
}
