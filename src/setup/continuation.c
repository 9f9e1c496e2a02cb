/* Whether a case may go on from the run of another. */
#include <math.h>
#include <string.h>

#include "io/case/as_text.h"
#include "setup/load.h"
#include "setup/rules.h"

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
    case FW_LENGTHS:
    case FW_RANGE:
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
    return same_string(fw_written_value(now, key, &buffers[0]),
                       fw_written_value(before, key, &buffers[1]));
}

/* As it was typed, unless that hides the change. */
static void add_value(fw_error *error, const fw_case *setup, const fw_key *key, bool as_typed) {
    const double number = fw_key_number(setup, key->name);
    fw_word buffer;
    const char *value = fw_written_value(setup, key, &buffer);
    if ((!as_typed || !value) && !isnan(number)) {
        buffer = setup->scales.known ? fw_say_as(setup, key->name, number) : fw_exact(number);
        value = buffer.chars;
    } else if (!as_typed && key->kind == FW_FIELD) {
        value = ((const fw_expression *)fw_key_member(key, setup))->text;
    }
    fw_error_append(error, "%.60s", value ? value : "not set");
}

/* With `retyped_only`, leaves out the keys that only follow from another that changed. */
static int list_changes(const fw_case *setup, const fw_case *before, bool retyped_only,
                        fw_error *error) {
    int changes = 0;
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        const bool retyped = !typed_alike(key, setup, before) &&
                             (fw_is_given(setup, key->name) || key->fallback || !key->derived);
        if (key->may_change || same_value(key, setup, before) || (retyped_only && !retyped))
            continue;
        changes++;
        fw_error_append(error, "\n  %s was ", key->name);
        add_value(error, before, key, retyped);
        fw_error_append(error, ", now ");
        add_value(error, setup, key, retyped);
    }
    return changes;
}

fw_status fw_case_check_continues(const fw_case *setup, const char *earlier, const char *source,
                                  fw_error *error) {
    fw_case *before = NULL;
    if (fw_case_from_text(earlier, "its case attribute", &before, error) != FW_OK)
        return fw_error_locate(error, FW_IO_FAILURE, source);
    fw_error_set(error, "%s: cannot resume, since the case has changed:", source);
    /* Other scales change the dimensionless value of every key that has a unit. */
    const bool rescaled =
        setup->scales.h != before->scales.h || setup->scales.x != before->scales.x;
    int differences = list_changes(setup, before, rescaled, error);
    if (differences == 0)
        differences = list_changes(setup, before, false, error);
    fw_error_append(error,
                    "\nRestore these keys, or start a new run from this one with initial.file.");
    fw_case_free(before);
    return differences ? FW_BAD_INPUT : FW_OK;
}
