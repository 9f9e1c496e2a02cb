#include "io/case/kinds.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/list.h"
#include "io/case/settings.h"
#include "io/case/usage.h"
#include "io/files/files.h"

enum { MOST_PROBES = 1000 };

static fw_status check_range(const fw_key_reader *reader, const fw_key *key, double value,
                             fw_error *error) {
    const fw_message_unit *unit = &reader->setup->usages[key - fw_keys].unit;
    if ((key->sign == FW_POSITIVE && value <= 0) || (key->sign == FW_NOT_NEGATIVE && value < 0))
        return FW_REFUSE(error, "%s is out of range; it must be %s", fw_say_in(unit, value).chars,
                         key->sign == FW_POSITIVE ? "greater than 0" : "0 or more");
    if (key->most > 0 && value > key->most)
        return FW_REFUSE(
            error, "%s is out of range; it must be at most %s", fw_say_in(unit, value).chars,
            *unit->name ? fw_say_in(unit, key->most).chars : fw_exact(key->most).chars);
    return FW_OK;
}

static fw_status read_number(const fw_key_reader *reader, const fw_key *key, const char *written,
                             double *number, fw_error *error) {
    fw_expression value;
    FW_TRY(reader->evaluate(reader->context, key, written, &value, error));
    free(value.text);
    *number = value.value;
    return check_range(reader, key, *number, error);
}

static fw_status read_integer(const fw_key_reader *reader, const fw_key *key, const char *written,
                              int *integer, fw_error *error) {
    double number = 0;
    if (!key->may_be_automatic ||
        !(fw_same_word(written, "automatic") || fw_same_word(written, "auto")))
        FW_TRY(read_number(reader, key, written, &number, error));
    if (fabs(number - round(number)) > 1e-12 * fabs(number))
        return FW_REFUSE(error, "%.12g is not a whole number; round it, in a formula with floor()",
                         number);
    *integer = (int)round(number);
    return FW_OK;
}

/* [days-]hh:mm:ss, as SLURM prints it. */
static fw_status read_clock(const char *written, double *seconds, fw_error *error) {
    const char *separators = strchr(written, '-') ? "-::" : "::", *at = written;
    *seconds = 0;
    for (const char *separator = separators;; separator++) {
        double part = 0;
        const size_t length = fw_scan_number(at, &part);
        if (length == 0 || at[length] != *separator)
            return FW_REFUSE(error,
                             "'%.40s' is not a duration; write hh:mm:ss in full, or a number with "
                             "a unit such as 90 min",
                             written);
        *seconds += part;
        if (!*separator)
            return FW_OK;
        *seconds *= *separator == '-' ? 24 : 60;
        at += length + 1;
    }
}

static fw_status read_duration(const fw_key_reader *reader, const fw_key *key, const char *written,
                               double *seconds, fw_error *error) {
    static const char *const endless[] = {"never", "off", "none", "unlimited", NULL};
    *seconds = INFINITY;
    if (fw_find_word(endless, written) >= 0)
        return FW_OK;
    if (!strchr(written, ':'))
        return read_number(reader, key, written, seconds, error);
    FW_TRY(read_clock(written, seconds, error));
    return check_range(reader, key, *seconds, error);
}

static fw_status read_choice(const char *const *choices, const char *written, int *choice,
                             fw_error *error) {
    for (*choice = 0; choices[*choice]; ++*choice)
        if (fw_same_word(choices[*choice], written))
            return FW_OK;
    fw_error_set(error, "'%.60s' is not a choice; use one of ", written);
    fw_error_list(error, choices);
    return FW_BAD_INPUT;
}

static fw_status read_switch(const char *written, int *on, fw_error *error) {
    static const char *const words[] = {"off", "on", "false",   "true",   "no", "yes",
                                        "0",   "1",  ".false.", ".true.", NULL};
    *on = fw_find_word(words, written) % 2;
    return *on >= 0 ? FW_OK : FW_REFUSE(error, "'%.60s' is not a switch; use on or off", written);
}

static fw_status read_choices(const fw_key *key, const char *written, int *bits, fw_error *error) {
    static const char separators[] = " \t,;\"'";
    for (const char *at = written + strspn(written, separators); *at;
         at += strspn(at, separators)) {
        char word[64];
        int choice;
        const size_t length = strcspn(at, separators);
        snprintf(word, sizeof word, "%.*s", (int)length, at);
        FW_TRY(read_choice(key->choices, word, &choice, error));
        *bits |= 1 << choice;
        at += length;
    }
    return *bits ? FW_OK : FW_REFUSE(error, "the list is empty; name at least one field");
}

/* "x" or "(x, z)". */
static fw_status read_point(const fw_key_reader *reader, const fw_key *key, char *item, double *x,
                            double *z, fw_error *error) {
    const size_t length = strlen(item);
    *z = NAN;
    if (key->kind != FW_POINTS || item[0] != '(' || item[length - 1] != ')' || !strchr(item, ','))
        return read_number(reader, key, item, x, error);
    item[length - 1] = '\0';
    fw_list pair = {0};
    fw_status status = fw_list_split(&pair, item + 1, FW_ITEMS_OF_TEXT, error);
    if (status == FW_OK && pair.count != 2)
        status =
            FW_REFUSE(error, "a point is (x, z), but one has %d parts; write decimals with a point",
                      pair.count);
    for (int k = 0; k < 2 && status == FW_OK; k++)
        status = read_number(reader, key, pair.items[k], k == 0 ? x : z, error);
    fw_list_free(&pair);
    return status;
}

static fw_status read_points(const fw_key_reader *reader, const fw_key *key, const char *written,
                             fw_points *points, fw_error *error) {
    fw_list list = {0};
    fw_status status = fw_list_split(
        &list, written, key->kind == FW_RANGE ? FW_ITEMS_OF_TEXT : FW_ITEMS_OF_NUMBERS, error);
    if (status == FW_OK)
        status =
            list.count <= MOST_PROBES
                ? FW_NEW(points->at, list.count, error)
                : FW_REFUSE(error, "%d points are more than the limit of %d; use records instead",
                            list.count, MOST_PROBES);
    for (int k = 0; k < list.count && status == FW_OK; k++) {
        fw_list_item length = fw_item_with_unit(&list, k);
        status = read_point(reader, key, key->kind == FW_POINTS ? list.items[k] : length.chars,
                            &points->at[k].x, &points->at[k].z, error);
        if (status != FW_OK && key->kind == FW_POINTS)
            fw_error_append(error, " (points are written x, x, ... or (x, z), (x, z), ...)");
    }
    points->count = status == FW_OK ? list.count : 0;
    fw_list_free(&list);
    return status;
}

static fw_status read_range(const fw_key_reader *reader, const fw_key *key, const char *written,
                            fw_points *ends, fw_error *error) {
    FW_TRY(read_points(reader, key, written, ends, error));
    if (ends->count != 2 || ends->at[0].x == ends->at[1].x)
        return FW_REFUSE(error, "'%.60s' is not a range; give its two ends, with a comma between",
                         written);
    const double low = fmin(ends->at[0].x, ends->at[1].x);
    ends->at[1].x = fmax(ends->at[0].x, ends->at[1].x);
    ends->at[0].x = low;
    return FW_OK;
}

static fw_status read_field(const fw_key_reader *reader, const fw_key *key, const char *written,
                            fw_expression *field, fw_error *error) {
    FW_TRY(reader->evaluate(reader->context, key, written, field, error));
    FW_TRY(field->uses ? FW_OK : check_range(reader, key, field->value, error));
    return fw_format(&field->origin, error, "%s",
                     fw_settings_origin(reader->setup->settings, key->name).chars);
}

static fw_status read_input_path(const fw_settings *settings, const fw_key *key,
                                 const char *written, char **path, fw_error *error) {
    const bool beside_case = settings->path && fw_settings_find(settings, key->name)->from_file;
    return fw_absolute_path(beside_case ? fw_folder_of(settings->path).chars : ".", written, path,
                            error);
}

fw_status fw_read_key(const fw_key_reader *reader, const fw_key *key, const char *written,
                      fw_error *error) {
    void *member = fw_key_member(key, reader->setup);
    if (!written) {
        if (key->kind == FW_NUMBER)
            *(double *)member = NAN;
        if (key->kind == FW_CHOICE)
            *(int *)member = -1;
        return FW_OK;
    }
    switch (key->kind) {
    case FW_NUMBER:
        return read_number(reader, key, written, member, error);
    case FW_INTEGER:
        return read_integer(reader, key, written, member, error);
    case FW_DURATION:
        return read_duration(reader, key, written, member, error);
    case FW_FIELD:
        return read_field(reader, key, written, member, error);
    case FW_CHOICE:
        return read_choice(key->choices, written, member, error);
    case FW_SWITCH:
        return read_switch(written, member, error);
    case FW_CHOICES:
        return read_choices(key, written, member, error);
    case FW_POINTS:
    case FW_LENGTHS:
        return read_points(reader, key, written, member, error);
    case FW_RANGE:
        return read_range(reader, key, written, member, error);
    case FW_INPUT_PATH:
        return read_input_path(reader->setup->settings, key, written, member, error);
    default:
        return fw_format(member, error, "%s", written);
    }
}
