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

/* The same where the word is what its clause speaks of: "pressure" is not in "nozzle pressure". */
static const char *after_subject(const char *text, const char *word) {
    static const char *const leads[] = {"and",   "the",  "all",    "of",    "for",   "with",
                                        "where", "wall", "static", "gauge", "units", NULL};
    const char *after = after_word(text, word);
    if (!after)
        return NULL;
    const char *end = after - strlen(word);
    while (end > text && end[-1] == ' ')
        end--;
    const char *start = end;
    while (start > text && isalpha((unsigned char)start[-1]))
        start--;
    fw_word lead;
    snprintf(lead.chars, sizeof lead.chars, "%.*s", (int)(end - start), start);
    return start == end || fw_find_word(leads, lead.chars) >= 0 ? after : NULL;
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
        (strcasestr(line, "unit") || after_word(line, "in SI")) && !after_word(line, "not"))
        snprintf(unit.chars, sizeof unit.chars, "%s", fw_quantities[quantity].si);
    else if (after_start(line, subjects) && !strpbrk(line, ",;"))
        unit = unit_after(line, quantity);
    return unit;
}

/* As in "pressure [kPa]: 25" and "pressure,kPa,25". */
static bool is_setting(const char *mention) {
    const char *number = mention + strcspn(mention, FW_DIGITS), *before = number;
    while (before > mention && strchr(" +-.", before[-1]))
        before--;
    return *number && before > mention && strchr(":=,;\t])", before[-1]);
}

/* From the most particular way to speak of a column to the most general. */
typedef enum { BY_NAME, BY_AXIS, BY_QUANTITY, BY_ALL, WAYS } way;

static fw_word unit_in_line(const char *line, way how, int column, const char *name,
                            fw_quantity quantity) {
    if (how == BY_AXIS)
        return unit_of_axis(line, column, quantity);
    if (how == BY_ALL)
        return unit_of_all(line, quantity);
    const char *mention =
        after_subject(line, how == BY_NAME         ? name
                            : quantity == FW_SHEAR ? "shear"
                                                   : fw_quantities[quantity].noun);
    return mention && !is_setting(mention) ? unit_after(mention, quantity) : (fw_word){""};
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

/* From what follows a setting's name, such as " (ms): 4" or ",4,ms". NaN unless that is clear. */
static double setting_in_si(const char *text, fw_quantity quantity, fw_word unit) {
    const fw_word before = unit_after(text, quantity);
    const char *at = strpbrk(text, ")]") ? strpbrk(text, ")]") : text;
    at += strcspn(at, FW_DIGITS);
    at -= at > text && at[-1] == '.';
    size_t length = strspn(at, FW_DIGITS ".");
    const bool separated = memchr(text, ',', (size_t)(at - text));
    if (at[length] == ',' && !separated && isdigit((unsigned char)at[length + 1])) {
        const size_t decimals = strspn(at + length + 1, FW_DIGITS);
        if (decimals == 3 && *at != '0') /* or thousands */
            return NAN;
        length += 1 + decimals;
    }
    if (at[length] && strchr("eE", at[length]))
        length += 1 + strspn(at + length + 1, FW_DIGITS "+-");
    fw_word number;
    snprintf(number.chars, sizeof number.chars, "%.*s", (int)length, at);
    const fw_word after = clause_at(at + length + strspn(at + length, " ,;\t"));
    unit = *before.chars                                                               ? before
           : isalpha((unsigned char)*after.chars) || (unsigned char)*after.chars > 127 ? after
                                                                                       : unit;
    double si = 1;
    fw_error unknown;
    if (*unit.chars && fw_unit_in_si(unit.chars, quantity, &si, &unknown) != FW_OK)
        return NAN;
    return fw_cell_number(number.chars) * si;
}

double fw_stated_interval(const fw_table *table) {
    static const char *const keys[][8] = {
        {"sample interval", "sampling interval", "sample period", "delta x", "delta t", "time step",
         "dt"},
        {"sample rate", "sampling rate", "sampling frequency", "sample frequency", "scan rate"}};
    for (const char *at = table->preamble; at; at = next_line(at))
        for (int is_rate = 0; is_rate < FW_COUNT(keys); is_rate++) {
            const line_text line = plain_line(at);
            const char *text = after_start(line.chars, keys[is_rate]);
            if (!text)
                continue;
            const double interval =
                is_rate ? 1 / setting_in_si(text, FW_FREQUENCY, (fw_word){""})
                        : setting_in_si(text, FW_TIME, fw_stated_unit(table, 0, "time", FW_TIME));
            if (interval > 0 && isfinite(interval))
                return interval;
        }
    return NAN;
}
