/* The one path from a command's words to its case or its result. */
#include <stdlib.h>

#include "cli/command.h"

fw_status act(const invocation *call, fw_error *error) {
    if (call->command->act)
        return call->command->act(call, error);
    fw_settings settings = {0};
    fw_status status =
        fw_settings_load(&settings, call->comm, call->files[0], call->overrides, error);
    if (status == FW_OK)
        status = call->command->act_on(call, &settings, error);
    fw_settings_free(&settings);
    return status;
}

fw_status with_case(const invocation *call, const fw_settings *settings, fw_purpose purpose,
                    fw_status (*use)(const invocation *, const fw_case *, fw_error *),
                    fw_error *error) {
    fw_case *setup = NULL;
    FW_TRY(fw_case_resolve_on(call->comm, settings, purpose, &setup, error));
    if (call->speaks)
        fw_advise_on_case(adviser_of(call), setup, FW_ADVISE_ON_ALL);
    const fw_status status = use(call, setup, error);
    fw_case_free(setup);
    return status;
}

typedef struct {
    const invocation *call;
    fw_status (*use)(const invocation *, const fw_study *, fw_error *);
} study_use;

static fw_status use_study(fw_team *team, void *context, fw_error *error) {
    const study_use *wanted = context;
    const char *path = wanted->call->files[0];
    fw_study study;
    fw_case *setup = NULL;
    fw_error foreign;
    fw_status status = fw_team_agree(team, fw_study_open(&study, path, NULL, error), error);
    char *text = status == FW_OK ? fw_reader_case_text(&study.file) : NULL;
    const bool has_case = text && fw_case_from_text(text, path, &setup, &foreign) == FW_OK;
    /* The case's input files may be out of some ranks' sight, and all must do the same. */
    if (status == FW_OK && fw_maximum(team->comm, !has_case) == 0)
        fw_study_set_case(&study, setup);
    study.team = team;
    if (status == FW_OK)
        status = wanted->use(wanted->call, &study, error);
    fw_study_close(&study);
    fw_case_free(setup);
    free(text);
    return status;
}

fw_status with_study(const invocation *call,
                     fw_status (*use)(const invocation *, const fw_study *, fw_error *),
                     fw_error *error) {
    return fw_with_team(call->comm, use_study, &(study_use){call, use}, error);
}
