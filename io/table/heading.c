#include "io/table/heading.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char openers[] = "[({<", closers[] = "])}>";

fw_word fw_bare_unit(const char *cell) {
    fw_word unit, trimmed;
    const size_t length = strlen(cell);
    const bool bracketed =
        length > 1 && strchr(openers, *cell) && strchr(closers, cell[length - 1]);
    snprintf(unit.chars, sizeof unit.chars, "%.*s", (int)length - 2 * bracketed, cell + bracketed);
    const char *text = fw_trim(unit.chars);
    snprintf(trimmed.chars, sizeof trimmed.chars, "%s",
             text + (strncasecmp(text, "in ", 3) == 0 ? 3 : 0));
    return trimmed;
}

/* The bracket that the heading's last one closes, or NULL. */
static char *last_group(char *text) {
    int depth = 0;
    for (char *at = text + strlen(text); at-- > text;) {
        depth += (strchr(closers, *at) != NULL) - (strchr(openers, *at) != NULL);
        if (depth <= 0)
            return strchr(openers, *at) ? at : NULL;
    }
    return NULL;
}

static void end_name_at(fw_column_label *label, char *end) {
    while (end > label->name && strchr(" \n/_,:", end[-1]))
        end--;
    if (end - label->name > 3 && strncasecmp(end - 3, " in", 3) == 0)
        end -= 3;
    *end = '\0';
}

fw_column_label fw_heading_label(const fw_heading *heading, fw_quantity quantity) {
    fw_column_label label = {.unit = heading->unit};
    memcpy(label.name, heading->text, sizeof label.name);
    if (*label.unit.chars)
        return label;
    char *group = last_group(label.name), *square = strchr(label.name, '[');
    if (square && strchr(square, ']')) { /* "h [mm] (probe 2)" */
        strchr(square, ']')[1] = '\0';
        group = square;
    }
    /* "h(x)" and "x (measured)" state no unit, but "x (m/s)" states a wrong one. */
    if (group && (*group == '[' || fw_looks_like_unit(fw_bare_unit(group).chars))) {
        label.unit = fw_bare_unit(group);
        end_name_at(&label, group);
        return label;
    }
    for (char *at = strpbrk(label.name, " \n/_,:-("); at && at[1];
         at = strpbrk(at + 1, " \n/_,:-(")) {
        fw_word unit;
        snprintf(unit.chars, sizeof unit.chars, "%.*s", (int)strcspn(at + 1, ")"), at + 1);
        unit = fw_bare_unit(unit.chars);
        if (at > label.name && fw_unit_fits(unit.chars, quantity)) {
            label.unit = unit;
            end_name_at(&label, at);
            break;
        }
    }
    return label;
}

bool fw_looks_like_unit(const char *cell) {
    /* UDUNITS knows most letters as something, so these are taken for the names that they also are.
     */
    static const char *const names[] = {"h", "t", "d", "y", "a", "l", "p", NULL};
    if (fw_means_no_unit(cell) || strcmp(cell, "%") == 0)
        return true;
    for (int quantity = FW_THICKNESS; quantity <= FW_AREAL_MASS && fw_find_word(names, cell) < 0;
         quantity++)
        if (fw_unit_fits(cell, quantity))
            return true;
    return false;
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

static bool cuts_at(const char *at, cut how) {
    if (how <= AT_COMMAS)
        return *at == "|;,"[how];
    if (*at != ' ' && *at != '\t')
        return false;
    const char next = at[strspn(at, " \t")];
    if (how == AT_WIDE_GAPS)
        return (*at == '\t' || at[1] == ' ') && !strchr(openers, next);
    return how == AT_WORDS ? !strchr("[({</", next) && at[-1] != '/'
                           : strchr(closers, at[-1]) != NULL;
}

static int split_by(const char *line, cut how, int most, fw_heading *headings) {
    int count = 0;
    for (const char *at = line + strspn(line, " \t#%!/"); *at && *at != '\n'; count++) {
        const char *start = at;
        for (int depth = 0, quoted = 0;
             *at && *at != '\n' && (depth > 0 || quoted || at == start || !cuts_at(at, how));
             at++) {
            depth += (strchr(openers, *at) != NULL) - (strchr(closers, *at) != NULL);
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

int fw_split_headings(const char *line, int least, int most, fw_heading *headings) {
    for (cut how = 0; how < CUTS; how++) {
        const int count = split_by(line, how, most, headings);
        if (count >= least)
            return count;
    }
    return 0;
}
