#include "setup/load.h"

#include <stdlib.h>

#include "grid/grading.h"
#include "io/case/as_text.h"
#include "io/case/resolve.h"
#include "setup/rules.h"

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
        } else if (fw_is_list(key)) {
            free(((fw_points *)member)->at);
        }
    }
    fw_grading_free(&setup->grid);
    free(setup->grid_reason);
    free(setup->frame_reason);
    free(setup->measured_jet);
    if (setup->settings)
        fw_settings_free(setup->settings);
    free(setup->settings);
    free(setup->usages);
    free(setup->text);
    free(setup);
}

static fw_status build(fw_case *setup, const fw_settings *settings, fw_purpose purpose,
                       fw_error *error) {
    setup->purpose = purpose;
    FW_TRY(FW_NEW(setup->settings, 1, error));
    FW_TRY(fw_settings_copy(setup->settings, settings, error));
    FW_TRY(FW_NEW(setup->usages, fw_key_count, error));
    FW_TRY(fw_resolve_keys(setup, error));
    FW_TRY(fw_apply_rules(setup, error));
    return fw_write_case_text(setup, error);
}

fw_status fw_case_resolve(const fw_settings *settings, fw_purpose purpose, fw_case **resolved,
                          fw_error *error) {
    FW_TRY(FW_NEW(*resolved, 1, error));
    const fw_status status = build(*resolved, settings, purpose, error);
    if (status != FW_OK) {
        fw_case_free(*resolved);
        *resolved = NULL;
    }
    return status;
}

fw_status fw_case_load(MPI_Comm comm, const char *path, const char *const *overrides,
                       fw_case **loaded, fw_error *error) {
    fw_settings settings = {0};
    *loaded = NULL;
    fw_status status = fw_settings_load(&settings, comm, path, overrides, error);
    if (status == FW_OK)
        status = fw_case_resolve_on(comm, &settings, FW_FOR_RUN, loaded, error);
    fw_settings_free(&settings);
    return status;
}

fw_status fw_case_from_text(const char *text, const char *source, fw_case **resolved,
                            fw_error *error) {
    fw_settings settings = {0};
    *resolved = NULL;
    fw_status status = fw_settings_parse(&settings, text, source, error);
    settings.is_stored = true;
    if (status == FW_OK && !fw_settings_find(&settings, "grid.frame")) /* before release 3 */
        status = fw_settings_put(&settings, "grid.frame", "fixed", source, false, error);
    if (status == FW_OK)
        status = fw_case_resolve(&settings, FW_FOR_RUN, resolved, error);
    fw_settings_free(&settings);
    return status;
}
