/* One member of a sweep: its values, its names and its case. */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "campaign/sweep.h"

const char *fw_member_value(const fw_sweep_plan *plan, int member, int key) {
    for (int later = plan->count - 1; later > key; later--)
        member /= plan->keys[later].count;
    return plan->keys[key].values[member % plan->keys[key].count];
}

fw_member_text fw_member_label(const fw_sweep_plan *plan, int member) {
    fw_member_text label = {""};
    for (int k = 0; k < plan->count; k++) {
        const size_t used = strlen(label.chars);
        snprintf(label.chars + used, sizeof label.chars - used, "%s%s=%s", k ? " " : "",
                 plan->keys[k].key, fw_member_value(plan, member, k));
    }
    return label;
}

/* The first swept key after `previous` in the alphabet, so that the order of lines does not matter.
 */
static int key_after(const fw_sweep_plan *plan, const char *previous) {
    int next = -1;
    for (int k = 0; k < plan->count; k++)
        if (strcmp(plan->keys[k].key, previous) > 0 &&
            (next < 0 || strcmp(plan->keys[k].key, plan->keys[next].key) < 0))
            next = k;
    return next;
}

fw_member_text fw_member_file(const fw_sweep_plan *plan, int member) {
    char readable[120] = "";
    uint64_t hash = 0;
    for (int k = key_after(plan, ""); k >= 0; k = key_after(plan, plan->keys[k].key)) {
        const char *key = plan->keys[k].key, *value = fw_member_value(plan, member, k);
        const size_t used = strlen(readable);
        snprintf(readable + used, sizeof readable - used, "%s-%.24s_", strchr(key, '.') + 1, value);
        hash = fw_mix(fw_mix(hash + fw_hash_string(key)) + fw_hash_string(value));
    }
    for (char *letter = readable; *letter; letter++)
        if ((unsigned char)*letter >= 0x80 ||
            (!isalnum((unsigned char)*letter) && !strchr("-.", *letter)))
            *letter = '_';
    fw_member_text name;
    snprintf(name.chars, sizeof name.chars, "%s%012" PRIx64 ".nc", readable, hash >> 16);
    return name;
}

fw_status fw_member_settings(const fw_sweep_plan *plan, int member, const char *directory,
                             fw_settings *settings, fw_error *error) {
    FW_TRY(fw_settings_copy(settings, plan->settings, error));
    for (int k = 0; k < plan->count; k++) {
        const fw_setting *swept = plan->keys[k].setting;
        FW_TRY(fw_settings_put(settings, plan->keys[k].key, fw_member_value(plan, member, k),
                               swept->place, swept->from_file, error));
    }
    char *path = NULL;
    fw_status status =
        directory ? fw_format(&path, error, "%s/%s", directory, fw_member_file(plan, member).chars)
                  : FW_OK;
    if (path)
        status = fw_settings_put(settings, "output.file", path, "campaign", false, error);
    free(path);
    return status;
}

fw_status fw_member_case(const fw_sweep_plan *plan, int member, const char *directory,
                         fw_case **setup, fw_error *error) {
    fw_settings settings = {0};
    *setup = NULL;
    fw_status status = fw_member_settings(plan, member, directory, &settings, error);
    if (status == FW_OK)
        status = fw_case_resolve(&settings, FW_FOR_RUN, setup, error);
    fw_settings_free(&settings);
    return status;
}
