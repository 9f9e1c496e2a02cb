#include "io/case/as_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/settings.h"

static void add_line(fw_text *text, const char *name, const char *value) {
    const bool plain =
        !strpbrk(value, "#;\"'") && value[0] != ' ' && value[strlen(value) - 1] != ' ';
    const char *quote = plain ? "" : !strchr(value, '"') ? "\"" : !strchr(value, '\'') ? "'" : "";
    fw_text_add(text, "%s = %s%s%s\n", name, quote, value, quote);
}

const char *fw_written_value(const fw_case *setup, const fw_key *key, fw_word *buffer) {
    const fw_setting *given = fw_settings_find(setup->settings, key->name);
    const void *member = fw_key_member(key, setup);
    if (fw_starts_with(key->name, "grid.ranks")) /* a rerun may have other ranks */
        return NULL;
    if (key->kind == FW_INPUT_PATH)
        return *(char *const *)member;
    if (given || key->fallback)
        return given ? given->value : key->fallback;
    if (member == &setup->boundary.x)
        return key->choices[setup->boundary.x];
    /* With h0, the case opens even if the file that gave it has gone. */
    const bool derived = member == &setup->time.cfl ||
                         (member == &setup->film.h0 && setup->jet.start.measured) ||
                         (member == &setup->output.probe_every && setup->output.probes.count > 0);
    if (!derived || isnan(*(const double *)member))
        return NULL;
    snprintf(buffer->chars, sizeof buffer->chars, "%.24s%s",
             fw_exact(*(const double *)member).chars,
             setup->scales.known && fw_is_scaled(key->quantity) ? " dimensionless" : "");
    return buffer->chars;
}

fw_status fw_write_case_text(fw_case *setup, fw_error *error) {
    fw_text text = {0};
    for (const fw_setting *s = setup->settings->list;
         s < setup->settings->list + setup->settings->count; s++)
        if (fw_starts_with(s->key, FW_CONSTANT_PREFIX)) {
            fw_text_add(&text, "%s", text.length ? "" : "[constants]\n");
            add_line(&text, s->key + strlen(FW_CONSTANT_PREFIX), s->value);
        }
    const char *previous = "";
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        fw_word buffer;
        const char *value = fw_written_value(setup, key, &buffer);
        const int section = (int)strcspn(key->name, ".");
        if (!value)
            continue;
        if (strncmp(previous, key->name, (size_t)section + 1) != 0)
            fw_text_add(&text, "[%.*s]\n", section, key->name);
        previous = key->name;
        add_line(&text, key->name + section + 1, value);
    }
    return fw_text_take(&text, &setup->text, error);
}
