/* INI text to settings, through inih.
 *
 * Most builds of inih cut lines at 200 bytes, take an indented line for a continuation and keep an
 * inline '#'. So the reader hands it each line trimmed and without its comment, and the value is
 * taken from our own, whole copy of the line. */
#include "io/case/ini.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decomposition/collective.h"
#include "io/text_file.h"

enum { LARGEST_FILE = 4 << 20 };

typedef struct {
    fw_settings *settings;
    const char *source;
    char *rest, *line;
    int number;
    fw_status status;
    fw_error *error;
} reading;

static bool holds_a_path(const char *line) {
    const size_t length = strcspn(line, " \t=:");
    return (length >= 4 && strncasecmp(line + length - 4, "file", 4) == 0) ||
           (length >= 9 && strncasecmp(line + length - 9, "directory", 9) == 0);
}

/* '#' starts a comment outside quotes; ';', and '#' in a path, only after a space. */
static char *find_comment(char *line, bool path) {
    char quote = 0, previous = 0;
    for (char *at = line; *at; at++) {
        const bool spaced = at == line || isspace((unsigned char)at[-1]);
        if (quote && *at == quote)
            quote = 0;
        else if (!quote && (*at == '"' || *at == '\'') && previous && strchr("=:,", previous))
            quote = *at;
        else if (!quote && ((*at == '#' && (spaced || !path)) || (*at == ';' && spaced)))
            return at;
        if (!isspace((unsigned char)*at))
            previous = *at;
    }
    return NULL;
}

static char *next_line(char *buffer, int size, void *context) {
    reading *r = context;
    char *line = r->status == FW_OK ? strsep(&r->rest, "\n") : NULL;
    if (!line)
        return NULL;
    r->number++;
    const bool path = holds_a_path(fw_trim(line));
    if (!path)
        fw_plain_signs(line);
    line = fw_trim(line);
    char *comment = find_comment(line, path);
    if (comment && comment > line && *comment == ';' && strpbrk(comment, "0123456789") &&
        !comment[strspn(comment, "0123456789.,;()-e \t")] &&
        (strcasestr(line, "probes") == line || memchr(line, '.', strcspn(line, "="))))
        r->status = FW_REFUSE(r->error,
                              "%s:%d: ' ;' starts a comment, which would drop '%.40s'; separate "
                              "the items of a list with commas, or comment with #",
                              r->source, r->number, comment);
    if (comment)
        *comment = '\0';
    r->line = fw_trim(line);
    const size_t length = strlen(r->line);
    if (*r->line == '[' && strchr(r->line, ']') && r->line[length - 1] != ']')
        r->status = FW_REFUSE(r->error, "%s:%d: text after the section's name; start a new line",
                              r->source, r->number);
    snprintf(buffer, (size_t)size, "%.*s\n", size < 150 ? size - 2 : 148, r->line);
    return buffer;
}

static char *unquote(char *value) {
    const size_t length = strlen(value);
    if (length < 2 || !strchr("\"'", value[0]) || strchr(value + 1, value[0]) != value + length - 1)
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

static int take_key(void *context, const char *section, const char *name, const char *cut_value) {
    (void)cut_value;
    reading *r = context;
    char group[64], key[256];
    fw_origin place;
    snprintf(group, sizeof group, "%s", section);
    const char *trimmed = fw_trim(group);
    snprintf(key, sizeof key, "%s%s%s", trimmed, *trimmed ? "." : "", name);
    snprintf(place.chars, sizeof place.chars, "%.600s:%d", r->source, r->number);
    char *separator = strpbrk(r->line, "=:");
    if (r->status == FW_OK && separator)
        r->status = fw_settings_add(r->settings, key, unquote(fw_trim(separator + 1)), place.chars,
                                    r->error);
    return separator != NULL;
}

fw_status fw_settings_parse(fw_settings *settings, char *text, const char *source,
                            fw_error *error) {
    reading r = {.settings = settings, .source = source, .error = error};
    r.rest = text;
    const int bad_line = ini_parse_stream(next_line, &r, take_key, &r);
    if (bad_line != 0)
        return FW_REFUSE(error,
                         "%s:%d: neither '[section]' nor 'key = value'; a value stays on one line, "
                         "and a comment starts with #",
                         source, bad_line);
    return r.status;
}

fw_status fw_settings_load(fw_settings *settings, MPI_Comm comm, const char *path,
                           const char *const *overrides, fw_error *error) {
    fw_status status = FW_OK;
    if (path) {
        char *text = NULL;
        status = FW_ON_ROOT(comm, fw_read_text(path, LARGEST_FILE, &text, error), error);
        if (status == FW_OK)
            status = fw_share_string(comm, &text, error);
        if (status == FW_OK)
            status = fw_format(&settings->path, error, "%s", path);
        if (status == FW_OK)
            status = fw_settings_parse(settings, text, path, error);
        free(text);
    }
    for (; status == FW_OK && overrides && *overrides; overrides++)
        status = fw_settings_override(settings, *overrides, error);
    return fw_agree(comm, status, error);
}
