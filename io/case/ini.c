#include "io/case/ini.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "decomposition/collective.h"
#include "io/files/text_file.h"

enum { LARGEST_FILE = 4 << 20 };

typedef struct {
    fw_settings *settings;
    const char *source;
    char section[50];
    int number; /* of the line */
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

/* Leaves `line` trimmed and without its comment. */
static fw_status clean(const reading *r, char **line, fw_error *error) {
    const bool path = holds_a_path(fw_trim(*line));
    if (!path)
        fw_plain_signs(*line);
    char *text = fw_trim(*line), *comment = find_comment(text, path);
    if (comment && comment > text && *comment == ';' && strpbrk(comment, "0123456789") &&
        !comment[strspn(comment, "0123456789.,;()-e \t")] &&
        (strcasestr(text, "probes") == text || memchr(text, '.', strcspn(text, "="))))
        return FW_REFUSE(error,
                         "%s:%d: ' ;' starts a comment, which would drop '%.40s'; separate "
                         "the items of a list with commas, or comment with #",
                         r->source, r->number, comment);
    if (comment)
        *comment = '\0';
    *line = fw_trim(text);
    return FW_OK;
}

static char *unquote(char *value) {
    const size_t length = strlen(value);
    if (length < 2 || !strchr("\"'", value[0]) || strchr(value + 1, value[0]) != value + length - 1)
        return value;
    value[length - 1] = '\0';
    return value + 1;
}

static fw_status take_line(reading *r, char *line, fw_error *error) {
    FW_TRY(clean(r, &line, error));
    char *mark = strpbrk(line, *line == '[' ? "]" : "=:");
    if (!*line)
        return FW_OK;
    if (!mark)
        return FW_REFUSE(error,
                         "%s:%d: neither '[section]' nor 'key = value'; a value stays on one line, "
                         "and a comment starts with #",
                         r->source, r->number);
    if (*line == '[' && line[strlen(line) - 1] != ']')
        return FW_REFUSE(error, "%s:%d: text after the section's name; start a new line", r->source,
                         r->number);
    *mark = '\0';
    if (*line == '[') {
        snprintf(r->section, sizeof r->section, "%s", fw_trim(line + 1));
        return FW_OK;
    }
    char key[256];
    fw_origin place;
    snprintf(key, sizeof key, "%s%s%s", r->section, *r->section ? "." : "", fw_trim(line));
    snprintf(place.chars, sizeof place.chars, "%.600s:%d", r->source, r->number);
    return fw_settings_add(r->settings, key, unquote(fw_trim(mark + 1)), place.chars, error);
}

fw_status fw_settings_parse(fw_settings *settings, const char *text, const char *source,
                            fw_error *error) {
    reading r = {.settings = settings, .source = source, .number = 1};
    char *copy = NULL;
    fw_status status = fw_format(&copy, error, "%s", text);
    for (char *rest = copy; rest && status == FW_OK; r.number++)
        status = take_line(&r, strsep(&rest, "\n"), error);
    free(copy);
    return status;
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
