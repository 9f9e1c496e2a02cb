#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

__attribute__((format(printf, 2, 0))) static void add_formatted(fw_text *text, const char *format,
                                                                va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int added = vsnprintf(NULL, 0, format, again);
    va_end(again);
    text->failed |= added < 0;
    if (text->failed)
        return;
    const size_t needed = text->length + (size_t)added + 1;
    if (needed > text->capacity) {
        char *grown = realloc(text->chars, needed + text->capacity);
        if (!grown) {
            text->failed = true;
            return;
        }
        text->chars = grown;
        text->capacity += needed;
    }
    vsnprintf(text->chars + text->length, (size_t)added + 1, format, arguments);
    text->length += (size_t)added;
}

void fw_text_add(fw_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_formatted(text, format, arguments);
    va_end(arguments);
}

fw_status fw_text_take(fw_text *text, char **string, fw_error *error) {
    fw_text_add(text, "%s", ""); /* so that an empty text is a string too */
    const fw_text taken = *text;
    *text = (fw_text){0};
    if (taken.failed) {
        free(taken.chars);
        return FW_NO_MEMORY(error);
    }
    *string = taken.chars;
    return FW_OK;
}

fw_status fw_format(char **string, fw_error *error, const char *format, ...) {
    fw_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&text, format, arguments);
    va_end(arguments);
    free(*string);
    *string = NULL;
    return fw_text_take(&text, string, error);
}

fw_word fw_exact(double value) {
    fw_word word;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(word.chars, sizeof word.chars, "%.*g", digits, value);
        if (strtod(word.chars, NULL) == value)
            break;
    }
    return word;
}

fw_word fw_readable_bytes(double bytes) {
    static const char *const units[] = {"B", "kB", "MB", "GB", "TB", "PB"};
    int unit = 0;
    for (; bytes >= 999.5 && unit + 1 < FW_COUNT(units); unit++)
        bytes /= 1000;
    fw_word word;
    snprintf(word.chars, sizeof word.chars, "%.3g %s", bytes, units[unit]);
    return word;
}

fw_word fw_readable_seconds(double seconds) {
    fw_word word;
    if (seconds < 100)
        snprintf(word.chars, sizeof word.chars, "%.2g s", seconds < 10 ? seconds : floor(seconds));
    else if (seconds < 6000)
        snprintf(word.chars, sizeof word.chars, "%.1f min", seconds / 60);
    else
        snprintf(word.chars, sizeof word.chars, "%.4g h", round(seconds / 360) / 10);
    return word;
}

char *fw_trim(char *string) {
    while (isspace((unsigned char)*string))
        string++;
    size_t length = strlen(string);
    while (length > 0 && isspace((unsigned char)string[length - 1]))
        length--;
    string[length] = '\0';
    return string;
}

bool fw_starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

int fw_find_word(const char *const *words, const char *word) {
    for (int k = 0; words[k]; k++)
        if (strcasecmp(words[k], word) == 0)
            return k;
    return -1;
}

void fw_error_list(fw_error *error, const char *const *words) {
    for (int k = 0; words[k]; k++)
        fw_error_append(error, "%s%s", k > 0 ? ", " : "", words[k]);
}

int fw_edit_distance(const char *a, const char *b) {
    enum { LONGEST = 64 };
    const int columns = (int)strnlen(b, LONGEST);
    int row[LONGEST + 1] = {0};
    for (int j = 0; j <= columns; j++)
        row[j] = j;
    for (int i = 0; a[i] && i < LONGEST; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= columns; j++) {
            const int substituted =
                diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
            const int shifted = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = substituted < shifted ? substituted : shifted;
        }
    }
    return row[columns];
}

bool fw_is_slip(const char *typed, const char *meant) {
    return 3 * (size_t)fw_edit_distance(typed, meant) <= strlen(meant) + (strlen(meant) > 4);
}

bool fw_same_word(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " -_");
        b += strspn(b, " -_");
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return !*a && !*b;
    }
}

size_t fw_scan_number(const char *text, double *number) {
    size_t length = strspn(text, FW_DIGITS), digits = length;
    if (text[length] == '.') {
        digits += strspn(text + length + 1, FW_DIGITS);
        length = digits + 1;
    }
    char copy[400];
    if (digits == 0 || length > 360)
        return 0;
    const size_t mark = length;
    if (text[mark] && strchr("eEdD", text[mark])) {
        const size_t sign = text[mark + 1] == '+' || text[mark + 1] == '-',
                     power = strspn(text + mark + 1 + sign, FW_DIGITS);
        length += power > 0 && power < 30 ? 1 + sign + power : 0;
    }
    memcpy(copy, text, length);
    copy[mark] = 'e';
    copy[length] = '\0';
    *number = strtod(copy, NULL);
    return length;
}

size_t fw_scan_signed(const char *text, double *number) {
    const size_t sign = *text == '-' || *text == '+', length = fw_scan_number(text + sign, number);
    if (length == 0)
        return 0;
    *number = *text == '-' ? -*number : *number;
    return sign + length;
}
