#include "campaign/sweep.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/keys.h"
#include "io/case/list.h"
#include "io/case/value.h"

bool fw_plain_value(const char *text, double *number, fw_word *unit) {
    text += strspn(text, " \t");
    const size_t length = fw_scan_signed(text, number);
    if (length == 0)
        return false;
    const char *rest = text + length;
    rest += strspn(rest, " \t");
    snprintf(unit->chars, sizeof unit->chars, "%s", rest);
    fw_trim(unit->chars);
    return strlen(rest) < sizeof unit->chars && (!*rest || isalpha((unsigned char)*rest) ||
                                                 (unsigned char)*rest >= 0x80 || *rest == '%');
}

static fw_status add_value(fw_swept_key *swept, const char *value, const char *unit,
                           fw_error *error) {
    if (swept->count == FW_MOST_MEMBERS)
        return FW_REFUSE(error, "more than the limit of %d members; sweep fewer values",
                         FW_MOST_MEMBERS);
    char **grown = realloc(swept->values, ((size_t)swept->count + 1) * sizeof *grown);
    if (!grown)
        return FW_NO_MEMORY(error);
    swept->values = grown;
    char *text = NULL;
    FW_TRY(fw_format(&text, error, "%s%s%s", value, *unit ? " " : "", unit));
    grown[swept->count++] = text;
    return FW_OK;
}

static fw_status add_range(fw_swept_key *swept, char *item, fw_error *error) {
    double bound[3] = {0};
    fw_word unit[3] = {0};
    bool plain = true;
    for (int k = 0; k < 3; k++) {
        const char *part = strsep(&item, ":");
        plain = plain && part && fw_plain_value(part, &bound[k], &unit[k]);
    }
    for (int k = 0; k < 2; k++)
        plain = plain && (!*unit[k].chars || strcmp(unit[k].chars, unit[2].chars) == 0);
    if (!plain || item)
        return FW_REFUSE(error, "a range is first:step:last, in plain numbers, with one unit at "
                                "the end or the same on all three");
    const double steps = floor((bound[2] - bound[0]) / bound[1] + 1e-9);
    if (!(steps >= 0) || bound[1] == 0)
        return FW_REFUSE(error, "steps of %g never get from %g to %g; write first:step:last",
                         bound[1], bound[0], bound[2]);
    if (steps >= FW_MOST_MEMBERS)
        return FW_REFUSE(error,
                         "%.3g values are more than the limit of %d members; take larger steps",
                         steps + 1, FW_MOST_MEMBERS);
    for (int k = 0; k <= (int)steps; k++) {
        const double value = bound[0] + k * bound[1];
        char digits[32];
        snprintf(digits, sizeof digits, "%.13g", fabs(value) < 1e-10 * fabs(bound[1]) ? 0 : value);
        FW_TRY(add_value(swept, fw_exact(strtod(digits, NULL)).chars, unit[2].chars, error));
    }
    return FW_OK;
}

static int by_text(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* As in "1, 2, 3 m/s". A bare 0 beside values with units is left as it is. */
static fw_status share_last_unit(fw_swept_key *swept, fw_error *error) {
    double number;
    fw_word unit, last_unit;
    const char *bare = NULL;
    bool only_last = true;
    if (!fw_plain_value(swept->values[swept->count - 1], &number, &last_unit) || !*last_unit.chars)
        return FW_OK;
    for (int k = 0; k < swept->count - 1; k++) {
        const bool is_bare = fw_plain_value(swept->values[k], &number, &unit) && !*unit.chars;
        bare = is_bare && number != 0 ? swept->values[k] : bare;
        only_last &= is_bare;
    }
    if (bare && !only_last)
        return FW_REFUSE(
            error, "is %s in %s, or dimensionless? Give every value its unit, or only the last",
            bare, last_unit.chars);
    for (int k = 0; bare && k < swept->count - 1; k++) {
        fw_plain_value(swept->values[k], &number, &unit);
        FW_TRY(
            fw_format(&swept->values[k], error, "%s %s", fw_exact(number).chars, last_unit.chars));
    }
    return FW_OK;
}

static fw_status check_values(const fw_swept_key *swept, fw_error *error) {
    char **sorted = NULL;
    FW_TRY(FW_NEW(sorted, swept->count, error));
    memcpy(sorted, swept->values, (size_t)swept->count * sizeof *sorted);
    qsort(sorted, (size_t)swept->count, sizeof *sorted, by_text);
    fw_status status = FW_OK;
    for (int k = 1; k < swept->count && status == FW_OK; k++)
        if (strcmp(sorted[k - 1], sorted[k]) == 0)
            status =
                FW_REFUSE(error, "%.60s is there twice; keep one, and write decimals with a point",
                          sorted[k]);
    free(sorted);
    return status;
}

static fw_status read_values(fw_swept_key *swept, const char *written, fw_list *list,
                             fw_error *error) {
    const fw_key *key = fw_key_find(swept->key);
    const bool numeric =
        !key || key->kind == FW_NUMBER || key->kind == FW_INTEGER || key->kind == FW_FIELD;
    if (key && (strcmp(key->name, "output.file") == 0 || fw_starts_with(key->name, "campaign.") ||
                key->kind == FW_DURATION))
        return FW_REFUSE(error,
                         "this key belongs to the whole campaign; move it to its own section");
    FW_TRY(fw_list_split(list, written,
                         !numeric                         ? FW_ITEMS_OF_TEXT
                         : key && key->kind == FW_INTEGER ? FW_ITEMS_OF_INTEGERS
                                                          : FW_ITEMS_OF_NUMBERS,
                         error));
    for (int k = 0; k < list->count; k++) {
        char *item = list->items[k];
        double number;
        fw_word unit;
        if (numeric && strchr(item, ':') && !strchr(item, '?'))
            FW_TRY(add_range(swept, item, error));
        else if (numeric && fw_plain_value(item, &number, &unit))
            FW_TRY(add_value(swept, fw_exact(number).chars, unit.chars, error));
        else
            FW_TRY(add_value(swept, item, "", error));
    }
    if (swept->count == 0)
        return FW_REFUSE(error, "no values; give some");
    FW_TRY(numeric ? share_last_unit(swept, error) : FW_OK);
    return check_values(swept, error);
}

fw_status fw_swept_key_read(fw_swept_key *swept, const char *written, fw_error *error) {
    fw_list list = {0};
    const fw_status status = read_values(swept, written, &list, error);
    fw_list_free(&list);
    return status;
}

void fw_swept_key_free(fw_swept_key *swept) {
    for (int n = 0; n < swept->count; n++)
        free(swept->values[n]);
    free(swept->values);
}

static fw_status add_key(fw_sweep_plan *plan, const fw_setting *setting, fw_error *error) {
    if (plan->count == FW_MOST_SWEPT)
        return FW_REFUSE(error, "more than the limit of %d swept keys; sweep fewer", FW_MOST_SWEPT);
    fw_swept_key *swept = &plan->keys[plan->count++];
    swept->setting = setting;
    swept->key = setting->key + strlen(FW_SWEEP_PREFIX);
    FW_TRY(fw_swept_key_read(swept, setting->value, error));
    if ((double)plan->members * swept->count > FW_MOST_MEMBERS)
        return FW_REFUSE(error, "%.0f members are more than the limit of %d; sweep fewer values",
                         (double)plan->members * swept->count, FW_MOST_MEMBERS);
    plan->members *= swept->count;
    return FW_OK;
}

fw_status fw_sweep_read(fw_sweep_plan *plan, const fw_settings *settings, fw_error *error) {
    *plan = (fw_sweep_plan){.settings = settings, .members = 1};
    for (int k = 0; k < settings->count; k++)
        if (fw_starts_with(settings->list[k].key, FW_SWEEP_PREFIX))
            FW_TRY(fw_error_locate(error, add_key(plan, &settings->list[k], error),
                                   fw_settings_origin(settings, settings->list[k].key).chars));
    if (plan->count == 0)
        return FW_REFUSE(error,
                         "%s: nothing is swept; add a [sweep] with lines such as film.h0 = 0.1, "
                         "0.2, or use `filmwave run`",
                         settings->path ? settings->path : "command line");
    return FW_OK;
}

void fw_sweep_free(fw_sweep_plan *plan) {
    for (int k = 0; k < plan->count; k++)
        fw_swept_key_free(&plan->keys[k]);
    plan->count = 0;
}

fw_word fw_shared_unit(const fw_swept_key *swept) {
    fw_word first, unit;
    double number;
    bool alike = fw_plain_value(swept->values[0], &number, &first);
    for (int k = 1; alike && k < swept->count; k++)
        alike = fw_plain_value(swept->values[k], &number, &unit) &&
                strcmp(unit.chars, first.chars) == 0;
    return alike ? first : (fw_word){""};
}
