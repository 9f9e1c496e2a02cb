/* One call per figure serves both readers: people, and scripts with --json. */
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"

void say(const invocation *call, const char *format, ...) {
    if (!call->speaks || call->json)
        return;
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
}

static void print_warning(void *call, const char *message) {
    const invocation *caller = call;
    if (!caller->speaks)
        return;
    fprintf(stderr, "filmwave: warning: %s\n", message);
    append_item(caller, "warnings", json_text(message));
}

fw_adviser adviser_of(const invocation *call) {
    return (fw_adviser){print_warning, (void *)call};
}

fw_word figure(double value, int digits) {
    fw_word text = {"-"};
    if (isfinite(value))
        snprintf(text.chars, sizeof text.chars, "%.*g", digits, value);
    return text;
}

json_t *json_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_numbers(const double *values, int count) {
    json_t *list = json_array();
    for (int k = 0; k < count; k++)
        json_array_append_new(list, json_number(values[k]));
    return list;
}

/* A path need not be UTF-8, but JSON must. */
json_t *json_text(const char *text) {
    json_t *string = json_string(text);
    char *ascii = string ? NULL : strdup(text);
    for (char *letter = ascii; letter && *letter; letter++)
        if ((unsigned char)*letter >= 0x80)
            *letter = '?';
    string = ascii ? json_string(ascii) : string;
    free(ascii);
    return string;
}

static void report(const invocation *call, const char *name, json_t *value, const char *text,
                   const char *remark) {
    json_object_set_new(call->report, name, value);
    if (remark && *remark)
        say(call, "%-26s %-13s %s\n", name, text, remark);
    else
        say(call, "%-26s %s\n", name, text);
}

void report_number(const invocation *call, const char *name, double value, const char *remark) {
    report(call, name, json_number(value), figure(value, 6).chars, isfinite(value) ? remark : NULL);
}

void report_count(const invocation *call, const char *name, double count, const char *remark) {
    fw_word text;
    snprintf(text.chars, sizeof text.chars, "%.15g", round(count));
    report(call, name, count < 9e18 ? json_integer(llround(count)) : json_number(count), text.chars,
           remark);
}

void report_text(const invocation *call, const char *name, const char *text) {
    report(call, name, json_text(text), text, NULL);
}

void report_flag(const invocation *call, const char *name, bool value) {
    report(call, name, json_boolean(value), value ? "yes" : "no", NULL);
}

void report_scaled(const invocation *call, const char *name, double value, double scale,
                   const char *unit) {
    char text[64] = "";
    if (isfinite(value * scale) && scale != 0)
        snprintf(text, sizeof text, "%.6g %s", value * scale, unit);
    report_number(call, name, value, text);
    if (isfinite(scale) && scale != 0) {
        snprintf(text, sizeof text, "%s_si", name);
        json_object_set_new(call->report, text, json_number(value * scale));
    }
}

void report_pair(const invocation *call, const char *name, double first, double second,
                 double scale, const char *unit) {
    char text[64] = "";
    if (!isfinite(first + second)) {
        report_scaled(call, name, NAN, scale, unit);
        return;
    }
    if (isfinite(scale) && scale != 0)
        snprintf(text, sizeof text, "   %.6g, %.6g %s", first * scale, second * scale, unit);
    append_scaled(call, name, first, scale);
    append_scaled(call, name, second, scale);
    say(call, "%-26s %.6g, %.6g%s\n", name, first, second, text);
}

void append_item(const invocation *call, const char *name, json_t *item) {
    if (!json_object_get(call->report, name))
        json_object_set_new(call->report, name, json_array());
    json_array_append_new(json_object_get(call->report, name), item);
}

void append_scaled(const invocation *call, const char *name, double value, double scale) {
    char in_si[64];
    snprintf(in_si, sizeof in_si, "%s_si", name);
    append_item(call, name, json_number(value));
    if (isfinite(scale) && scale != 0)
        append_item(call, in_si, json_number(value * scale));
}
