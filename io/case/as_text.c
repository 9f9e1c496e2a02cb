/* A case as INI text, and the comparison of a case with such a text.
 *
 * Values keep the form that the user gave them, so that a rerun does the same arithmetic and an
 * override still carries through the formulas that use it. Every default is written out. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/resolver.h"

static void add_line(fw_text *text, const char *name, const char *value) {
    const bool plain =
        !strpbrk(value, "#;\"'") && value[0] != ' ' && value[strlen(value) - 1] != ' ';
    const char *quote = plain ? "" : !strchr(value, '"') ? "\"" : !strchr(value, '\'') ? "'" : "";
    fw_text_add(text, "%s = %s%s%s\n", name, quote, value, quote);
}

/* NULL for a key that the text leaves out. `buffer` holds the text of a derived number. */
static const char *value_of(const fw_case *c, const fw_key *key, fw_word *buffer) {
    const fw_setting *given = fw_settings_find(c->settings, key->name);
    const void *member = fw_key_member(key, c);
    if (fw_starts_with(key->name, "grid.ranks")) /* a rerun may have other ranks */
        return NULL;
    if (key->kind == FW_INPUT_PATH)
        return *(char *const *)member;
    if (given || key->fallback)
        return given ? given->value : key->fallback;
    if (member == &c->boundary.x)
        return key->choices[c->boundary.x];
    const bool derived =
        member == &c->time.cfl || (member == &c->output.probe_every && c->output.probes.count > 0);
    if (!derived || isnan(*(const double *)member))
        return NULL;
    snprintf(buffer->chars, sizeof buffer->chars, "%.24s%s",
             fw_exact(*(const double *)member).chars,
             c->scales.known && fw_is_scaled(key->quantity) ? " dimensionless" : "");
    return buffer->chars;
}

fw_status fw_write_case_text(fw_case *c, fw_error *error) {
    fw_text text = {0};
    for (const fw_setting *s = c->settings->list; s < c->settings->list + c->settings->count; s++)
        if (fw_starts_with(s->key, FW_CONSTANT_PREFIX)) {
            fw_text_add(&text, "%s", text.length ? "" : "[constants]\n");
            add_line(&text, s->key + strlen(FW_CONSTANT_PREFIX), s->value);
        }
    const char *previous = "";
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        fw_word buffer;
        const char *value = value_of(c, key, &buffer);
        const int section = (int)strcspn(key->name, ".");
        if (!value)
            continue;
        if (strncmp(previous, key->name, (size_t)section + 1) != 0)
            fw_text_add(&text, "[%.*s]\n", section, key->name);
        previous = key->name;
        add_line(&text, key->name + section + 1, value);
    }
    return fw_text_take(&text, &c->text, error);
}

static bool same_string(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* A folder of inputs may move between a run and its resume. */
static const char *file_name(const char *path) {
    return path && strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static bool same_number(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

static bool same_value(const fw_key *key, const fw_case *now, const fw_case *before) {
    const void *a = fw_key_member(key, now), *b = fw_key_member(key, before);
    const fw_expression *f = a, *g = b;
    const fw_points *p = a, *q = b;
    switch (key->kind) {
    case FW_NUMBER:
    case FW_DURATION:
        return same_number(*(const double *)a, *(const double *)b);
    case FW_FIELD:
        return same_string(f->text, g->text) ||
               (f->text && g->text && !f->uses && !g->uses && f->value == g->value);
    case FW_POINTS:
        return p->count == q->count &&
               (p->count == 0 || memcmp(p->at, q->at, (size_t)p->count * sizeof *p->at) == 0);
    case FW_STRING:
    case FW_INPUT_PATH:
        return same_string(file_name(*(char *const *)a), file_name(*(char *const *)b));
    default:
        return *(const int *)a == *(const int *)b;
    }
}

static bool typed_alike(const fw_key *key, const fw_case *now, const fw_case *before) {
    fw_word buffers[2];
    return same_string(value_of(now, key, &buffers[0]), value_of(before, key, &buffers[1]));
}

/* As it was typed, unless that hides the change. */
static void add_value(fw_error *error, const fw_case *c, const fw_key *key, bool as_typed) {
    const double number = fw_case_number(c, key->name);
    fw_word buffer;
    const char *value = value_of(c, key, &buffer);
    if ((!as_typed || !value) && !isnan(number)) {
        buffer = c->scales.known ? fw_say_as(c, key->name, number) : fw_exact(number);
        value = buffer.chars;
    } else if (!as_typed && key->kind == FW_FIELD) {
        value = ((const fw_expression *)fw_key_member(key, c))->text;
    }
    fw_error_append(error, "%.60s", value ? value : "not set");
}

/* With `retyped_only`, leaves out the keys that only follow from another that changed. */
static int list_changes(const fw_case *c, const fw_case *before, bool retyped_only,
                        fw_error *error) {
    int changes = 0;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        const bool retyped = !typed_alike(key, c, before) &&
                             (fw_is_given(c, key->name) || key->fallback || !key->derived);
        if (key->may_change || same_value(key, c, before) || (retyped_only && !retyped))
            continue;
        changes++;
        fw_error_append(error, "\n  %s was ", key->name);
        add_value(error, before, key, retyped);
        fw_error_append(error, ", now ");
        add_value(error, c, key, retyped);
    }
    return changes;
}

fw_status fw_case_check_continues(const fw_case *c, const char *earlier, const char *source,
                                  fw_error *error) {
    fw_case *before = NULL;
    if (fw_case_from_text(earlier, "its case attribute", &before, error) != FW_OK)
        return fw_error_locate(error, FW_IO_FAILURE, source);
    fw_error_set(error, "%s: cannot resume, since the case has changed:", source);
    /* Other scales change the dimensionless value of every key that has a unit. */
    const bool rescaled = c->scales.h != before->scales.h || c->scales.x != before->scales.x;
    int differences = list_changes(c, before, rescaled, error);
    if (differences == 0)
        differences = list_changes(c, before, false, error);
    fw_error_append(error,
                    "\nRestore these keys, or start a new run from this one with initial.file.");
    fw_case_free(before);
    return differences ? FW_BAD_INPUT : FW_OK;
}
