/* Lines that speak of the columns in words. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/table/preamble.h"

typedef struct {
    char chars[400];
} line_text;

/* Without a comment's mark and any quotes, and with spaces for underscores. */
static line_text plain_line(const char *start) {
    line_text line;
    size_t length = 0;
    for (const char *at = start + strspn(start, " \t#%!@/");
         *at && *at != '\n' && length + 1 < sizeof line.chars; at++)
        if (*at != '"')
            line.chars[length++] = (char)(*at == '_' ? ' ' : *at);
    line.chars[length] = '\0';
    return line;
}

static const char *next_line(const char *at) {
    const char *end = strchr(at, '\n');
    return end && end[1] ? end + 1 : NULL;
}

/* What follows the first place where the text has this word whole; or NULL. */
static const char *after_word(const char *text, const char *word) {
    const size_t length = strlen(word);
    for (const char *at = strcasestr(text, word); at && length; at = strcasestr(at + 1, word))
        if ((at == text || !isalnum((unsigned char)at[-1])) && !isalnum((unsigned char)at[length]))
            return at + length;
    return NULL;
}

static const char *after_start(const char *text, const char *const *words) {
    for (; *words; words++)
        if (after_word(text, *words) == text + strlen(*words))
            return text + strlen(*words);
    return NULL;
}

int fw_stated_headings(const char *line, int columns, fw_heading *headings) {
    static const char *const axes[][3] = {{"xaxis label", "x label"}, {"yaxis label", "y label"}};
    line_text text = plain_line(line);
    char *gap = strstr(text.chars, "  ");
    if (gap && gap - text.chars == 5) /* as after "xaxis" */
        memmove(gap, gap + 1, strlen(gap));
    const char *at = text.chars, *name = NULL;
    long column = 0;
    for (int k = 0; k < FW_COUNT(axes) && !name; k++) {
        name = after_start(at, axes[k]);
        column = k + 1;
    }
    if (!name) {
        const size_t word = strncasecmp(at, "column", 6) == 0 ? 6
                            : strncasecmp(at, "col", 3) == 0  ? 3
                                                              : 0;
        char *end = NULL;
        column = strtol(at + word + (word > 0 && at[word] == '.'), &end, 10);
        name = word > 0 || (end[strspn(end, " ")] && strchr(":)=", end[strspn(end, " ")])) ? end
                                                                                           : NULL;
    }
    if (!name || column < 1 || column > columns)
        return 0;
    name += strspn(name, " \t:=)-.,;");
    snprintf(headings[column - 1].text, sizeof headings->text, "%.119s", name);
    return isalpha((unsigned char)*name) != 0;
}

/* The text up to the end of its clause or its brackets. */
static fw_word clause_at(const char *at) {
    fw_word clause;
    at += strspn(at, " \t");
    size_t length = 0;
    for (int depth = 0;
         at[length] && !strchr(",;\t", at[length]) && strncmp(at + length, " and ", 5) != 0;
         length++) {
        depth += (strchr("[(", at[length]) != NULL) - (strchr("])", at[length]) != NULL);
        if (depth < 0)
            break;
    }
    while (length > 0 && strchr(" .", at[length - 1]))
        length--;
    snprintf(clause.chars, sizeof clause.chars, "%.*s", (int)length, at);
    return fw_bare_unit(clause.chars);
}

/* "25 kPa" is a setting and no unit, though UDUNITS would take it for one. */
static bool states_unit(fw_word clause, fw_quantity quantity) {
    if (quantity == FW_PURE && (fw_means_no_unit(clause.chars) || fw_is_foreign_unit(clause.chars)))
        return true;
    return !strchr("0123456789.+-", *clause.chars) && fw_unit_fits(clause.chars, quantity);
}

/* The first unit in the clause that starts here: after "in", a bracket, a colon or the like. */
static fw_word unit_after(const char *mention, fw_quantity quantity) {
    for (const char *at = mention; *at && !isdigit((unsigned char)*at); at++) {
        const bool delimits = strchr(",;\t", *at), after_unit = after_word(mention, "unit") == at ||
                                                                after_word(mention, "units") == at;
        if (delimits && !after_unit && at != mention)
            break;
        const bool in = strncasecmp(at, " in ", 4) == 0;
        if (!in && !delimits && !after_unit && !strchr("[(:=/", *at))
            continue;
        const fw_word clause = clause_at(at + (in ? 4 : 1));
        if (states_unit(clause, quantity))
            return clause;
    }
    return (fw_word){""};
}

/* An instrument speaks of its axes. The first column is horizontal, and a list gives the others. */
static fw_word unit_of_axis(const char *line, int column, fw_quantity quantity) {
    static const char *const axes[][7] = {
        {"horizontal units", "horizontal unit", "x unit label", "x units", "x unit", "xunits"},
        {"vertical units", "vertical unit", "y unit label", "y units", "y unit", "yunits"}};
    const char *at = after_start(line, axes[column > 0]);
    if (!at)
        return (fw_word){""};
    at += strspn(at, " :=");
    at += *at && strchr(",;\t", *at);
    const char *own = at;
    for (int k = 1; k < column && own; k++)
        own = strpbrk(own, ",;\t") ? strpbrk(own, ",;\t") + 1 : NULL;
    const fw_word clause = clause_at(own && !strchr(",;\t", *own) ? own : at);
    return states_unit(clause, quantity) ? clause : (fw_word){""};
}

static fw_word unit_of_all(const char *line, fw_quantity quantity) {
    static const char *const subjects[] = {"units", "unit", "all", "values", "dimensions", NULL};
    fw_word unit = {""};
    if (quantity != FW_PURE && after_word(line, "SI") && strstr(line, "SI") &&
        !after_word(line, "not"))
        snprintf(unit.chars, sizeof unit.chars, "%s", fw_quantities[quantity].si);
    else if (after_start(line, subjects) && !strpbrk(line, ",;"))
        unit = unit_after(line, quantity);
    return unit;
}

/* From the most particular way to speak of a column to the most general. */
typedef enum { BY_NAME, BY_AXIS, BY_QUANTITY, BY_ALL, WAYS } way;

static fw_word unit_in_line(const char *line, way how, int column, const char *name,
                            fw_quantity quantity) {
    if (how == BY_AXIS)
        return unit_of_axis(line, column, quantity);
    if (how == BY_ALL)
        return unit_of_all(line, quantity);
    const char *mention = after_word(line, how == BY_NAME         ? name
                                           : quantity == FW_SHEAR ? "shear"
                                                                  : fw_quantities[quantity].noun);
    return mention ? unit_after(mention, quantity) : (fw_word){""};
}

fw_word fw_stated_unit(const fw_table *table, int column, const char *name, fw_quantity quantity) {
    const line_text plain_name = plain_line(name);
    fw_word found = {""};
    for (way how = 0; how < WAYS && !*found.chars; how++) {
        int line = 1;
        for (const char *at = table->preamble; at; at = next_line(at), line++) {
            const fw_word unit =
                unit_in_line(plain_line(at).chars, how, column, plain_name.chars, quantity);
            if (line == table->heading_line || !*unit.chars)
                continue;
            if (*found.chars && strcmp(found.chars, unit.chars) != 0)
                return (fw_word){""};
            found = unit;
        }
    }
    return found;
}

double fw_stated_interval(const fw_table *table) {
    static const char *const keys[][8] = {
        {"sample interval", "sampling interval", "sample period", "delta x", "delta t", "time step",
         "dt"},
        {"sample rate", "sampling rate", "sampling frequency", "sample frequency", "scan rate"}};
    for (const char *at = table->preamble; at; at = next_line(at))
        for (int is_rate = 0; is_rate < FW_COUNT(keys); is_rate++) {
            const line_text line = plain_line(at);
            const char *value = after_start(line.chars, keys[is_rate]);
            const fw_quantity quantity = is_rate ? FW_FREQUENCY : FW_TIME;
            double number = 0, si = 1;
            fw_error unknown;
            if (!value)
                continue;
            fw_word unit = unit_after(value, quantity);
            value += strcspn(value, FW_DIGITS);
            value += fw_scan_number(value, &number);
            unit = *unit.chars || *value == '\t' ? unit : clause_at(value);
            if (number > 0 &&
                (!*unit.chars || fw_unit_in_si(unit.chars, quantity, &si, &unknown) == FW_OK))
                return is_rate ? 1 / (number * si) : number * si;
        }
    return NAN;
}
