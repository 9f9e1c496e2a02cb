#include "io/table/heading_line.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

fw_line_label fw_skip_line_label(const char **line) {
    static const char *const labels[] = {
        "units",           "unit",     "variables", "columns", "column names",
        "column headings", "labels",   "names",     "fields",  "header",
        "headers",         "headings", "format",    "data",    NULL};
    *line += strspn(*line, " \t#%!@/");
    const bool listed = **line == '(';
    const char *start = *line + listed, *end = start + strcspn(start, listed ? " \n" : ":=,;\t\n");
    char word[24];
    snprintf(word, sizeof word, "%.*s", (int)(end - start), start);
    const int found = fw_find_word(labels, fw_trim(word));
    const bool of_units = found == 0 || found == 1;
    if (found < 0 || !*end || !strchr(of_units ? ":=,;\t " : ":= ", *end))
        return FW_NO_LABEL;
    *line = end + 1;
    return of_units ? FW_LABEL_OF_UNITS : FW_LABEL_OF_NAMES;
}

typedef enum {
    AT_BARS,
    AT_SEMICOLONS,
    AT_COMMAS,
    AT_WIDE_GAPS,
    AT_WORDS,
    AFTER_BRACKETS,
    CUTS
} cut;

static bool cuts_at(const char *start, const char *at, cut how) {
    if (how <= AT_COMMAS)
        return *at == "|;,"[how];
    if (*at != ' ' && *at != '\t')
        return false;
    const char next = at[strspn(at, " \t")];
    if (how == AT_WIDE_GAPS)
        return (*at == '\t' || at[1] == ' ') && !strchr(FW_OPENERS, next);
    if (strncasecmp(at, " time", 5) == 0 && at - start >= 4 && strncasecmp(at - 4, "date", 4) == 0)
        return false; /* as in the rows, where a date and its time are one cell */
    return how == AT_WORDS ? !strchr("[({</", next) && at[-1] != '/'
                           : strchr(FW_CLOSERS, at[-1]) != NULL;
}

static int split_by(const char *line, cut how, int most, fw_heading *headings) {
    int count = 0;
    for (const char *at = line + strspn(line, " \t"); *at && *at != '\n'; count++) {
        const char *start = at;
        for (int depth = 0, quoted = 0;
             *at && *at != '\n' && (depth > 0 || quoted || at == start || !cuts_at(start, at, how));
             at++) {
            depth += (strchr(FW_OPENERS, *at) != NULL) - (strchr(FW_CLOSERS, *at) != NULL);
            quoted ^= *at == '"';
        }
        if (count == most)
            return 0;
        const char *end = at;
        start += *start == '"';
        while (end > start && strchr(" \t\"", end[-1]))
            end--;
        snprintf(headings[count].text, sizeof headings->text, "%.*s", (int)(end - start), start);
        at += *at && *at != '\n';
        at += strspn(at, " \t");
    }
    return count;
}

static int split_quoted(const char *at, int most, fw_heading *headings) {
    int count = 0;
    at += strspn(at, " \t(");
    for (; *at == '"' && count <= most; count++) {
        const size_t length = strcspn(at + 1, "\"\n");
        if (at[1 + length] != '"' || count == most)
            return 0;
        snprintf(headings[count].text, sizeof headings->text, "%.*s", (int)length, at + 1);
        if (isdigit((unsigned char)at[1]) && count > 0 && at[-1] == '\n') /* a row's name */
            break;
        at += length + 2;
        at += strspn(at, count + 1 < most ? " \t,\n" : " \t,");
    }
    return count;
}

static bool is_sentence(const fw_heading *words, int count) {
    static const char *const links[] = {"in", "is", "of", "at", "=", NULL};
    for (int k = 0; k < count; k++) {
        const char *colon = strrchr(words[k].text, ':');
        if ((colon && !colon[1]) || fw_find_word(links, words[k].text) >= 0)
            return true;
    }
    return false;
}

int fw_split_headings(const char *line, int least, int most, fw_heading *headings) {
    const int quoted = split_quoted(line, most, headings);
    if (quoted >= least)
        return quoted;
    for (cut how = 0; how < CUTS; how++) {
        const int count = split_by(line, how, most, headings);
        if (count >= least && !(how == AT_WORDS && is_sentence(headings, count)))
            return count;
    }
    return 0;
}
