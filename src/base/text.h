/* Building and comparing strings. */
#ifndef FW_BASE_TEXT_H
#define FW_BASE_TEXT_H

#include <stdbool.h>

#include "base/error.h"

/* A growing string. Start it zeroed; running out of memory is reported once, by fw_text_take. */
typedef struct {
    char *chars;
    size_t length, capacity;
    bool failed;
} fw_text;

void fw_text_add(fw_text *text, const char *format, ...) FW_PRINTF(2);

/* Hands the string to the caller, who frees it, and empties `text`. */
fw_status fw_text_take(fw_text *text, char **string, fw_error *error);

/* Replaces *string, which is NULL or allocated, with a newly formatted one. */
fw_status fw_format(char **string, fw_error *error, const char *format, ...) FW_PRINTF(3);

/* A short string returned by value, for use within one expression. */
typedef struct {
    char chars[40];
} fw_word;

/* The shortest decimal form that reads back as exactly `value`. */
fw_word fw_exact(double value);
fw_word fw_readable_bytes(double bytes);
fw_word fw_readable_seconds(double seconds);

/* Strips white space in place. */
char *fw_trim(char *string);
bool fw_starts_with(const char *string, const char *prefix);

/* The position of `word` in a NULL-terminated list, ignoring letter case, or -1. */
int fw_find_word(const char *const *words, const char *word);

/* Appends "a, b, c" to the message. */
void fw_error_list(fw_error *error, const char *const *words);

/* Insertions, deletions and substitutions between two names, ignoring letter case. */
int fw_edit_distance(const char *a, const char *b);

/* Whether `typed` is near enough to be a slip for `meant`. */
bool fw_is_slip(const char *typed, const char *meant);

/* Ignores letter case, spaces, - and _, so that "Van Leer" and "van_leer" are van-leer. */
bool fw_same_word(const char *a, const char *b);

#define FW_DIGITS "0123456789"

/* The length of the number at `text`, or 0; Fortran's 1d-3 counts. */
size_t fw_scan_number(const char *text, double *number);

/* The same, with an optional + or - before it. */
size_t fw_scan_signed(const char *text, double *number);

#endif
