#include "io/case/case.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "decomposition/collective.h"
#include "io/case/resolver.h"

void fw_case_free(fw_case *c) {
    if (!c)
        return;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        void *member = fw_key_member(key, c);
        if (key->kind == FW_FIELD) {
            free(((fw_expression *)member)->text);
            free(((fw_expression *)member)->origin);
        } else if (key->kind == FW_STRING || key->kind == FW_INPUT_PATH) {
            free(*(char **)member);
        } else if (key->kind == FW_POINTS) {
            free(((fw_points *)member)->at);
        }
    }
    if (c->settings)
        fw_settings_free(c->settings);
    free(c->settings);
    free(c->usages);
    free(c->text);
    free(c);
}

double fw_case_number(const fw_case *c, const char *name) {
    const fw_key *key = fw_key_find(name);
    if (!key)
        return NAN;
    const void *member = fw_key_member(key, c);
    switch (key->kind) {
    case FW_NUMBER:
    case FW_DURATION:
        return *(const double *)member;
    case FW_INTEGER:
    case FW_SWITCH:
        return *(const int *)member;
    case FW_FIELD:
        return ((const fw_expression *)member)->text ? ((const fw_expression *)member)->value : NAN;
    default:
        return NAN;
    }
}

static fw_status build(fw_resolver *r, const fw_settings *settings, fw_purpose purpose,
                       fw_error *error) {
    FW_TRY(FW_NEW(r->c, 1, error));
    FW_TRY(FW_NEW(r->c->settings, 1, error));
    FW_TRY(fw_settings_copy(r->c->settings, settings, error));
    FW_TRY(FW_NEW(r->c->usages, fw_key_count, error));
    FW_TRY(FW_NEW(r->keys, fw_key_count, error));
    FW_TRY(FW_NEW(r->constants, settings->count, error));
    FW_TRY(FW_NEW(r->constant_values, settings->count, error));
    FW_TRY(fw_resolve_all(r, error));
    fw_find_voice(r->c);
    FW_TRY(fw_apply_rules(r->c, purpose, error));
    return fw_write_case_text(r->c, error);
}

fw_status fw_case_resolve(const fw_settings *settings, fw_purpose purpose, fw_units *units,
                          fw_case **resolved, fw_error *error) {
    fw_resolver r = {.units = units};
    const fw_status status = build(&r, settings, purpose, error);
    free(r.keys);
    free(r.constants);
    free(r.constant_values);
    *resolved = status == FW_OK ? r.c : NULL;
    if (status != FW_OK)
        fw_case_free(r.c);
    return status;
}

/* Resolves the settings if reading them went well, and frees them. */
static fw_status finish(fw_status status, fw_settings *settings, fw_purpose purpose,
                        fw_case **resolved, fw_error *error) {
    fw_units units = {0};
    *resolved = NULL;
    if (status == FW_OK)
        status = fw_case_resolve(settings, purpose, &units, resolved, error);
    fw_units_close(&units);
    fw_settings_free(settings);
    return status;
}

fw_status fw_case_load_for(fw_purpose purpose, MPI_Comm comm, const char *path,
                           const char *const *overrides, fw_case **loaded, fw_error *error) {
    fw_settings settings = {0};
    fw_status status = fw_settings_load(&settings, comm, path, overrides, error);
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

fw_status fw_case_name(const fw_settings *settings, char **name, fw_error *error) {
    const char *path = settings->path ? settings->path : "filmwave", *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path, *dot = strrchr(base, '.');
    return fw_format(name, error, "%.*s",
                     (int)(dot && dot > base ? (size_t)(dot - base) : strlen(base)), base);
}
