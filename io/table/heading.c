#include "io/table/heading.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

fw_word fw_bare_unit(const char *cell) {
    fw_word unit, trimmed;
    const size_t length = strlen(cell);
    const bool bracketed =
        length > 1 && strchr(FW_OPENERS, *cell) && strchr(FW_CLOSERS, cell[length - 1]);
    snprintf(unit.chars, sizeof unit.chars, "%.*s", (int)length - 2 * bracketed, cell + bracketed);
    const char *text = fw_trim(unit.chars);
    static const char *const per_cent[] = {"percent", "per cent", "pct", "in percent", NULL};
    if (fw_find_word(per_cent, text) >= 0)
        return (fw_word){"%"};
    snprintf(trimmed.chars, sizeof trimmed.chars, "%s",
             text + (strncasecmp(text, "in ", 3) == 0 ? 3 : 0));
    return trimmed;
}

/* The bracket that closes the one at `open`, or NULL. */
static char *closer_of(char *open) {
    int depth = 0;
    for (char *at = open; *at; at++) {
        depth += (strchr(FW_OPENERS, *at) != NULL) - (strchr(FW_CLOSERS, *at) != NULL);
        if (depth == 0)
            return at;
    }
    return NULL;
}

/* As in "Position[X]", "Shear[i]" or "Direction [1,0,0]". */
static bool is_component(const char *text) {
    return strchr(text, ',') || (*text && !text[1] && strchr("xyzXYZijk02", *text));
}

/* The t of "s(t)" is no tonne. */
static bool is_instruments_unit(const char *text) {
    return fw_is_foreign_unit(text) ||
           (fw_is_any_unit(text) && (text[1] || isupper((unsigned char)*text)));
}

/* "h(x)" and "x (measured)" state no unit, but "x (m/s)" states a wrong one. */
static char *unit_in_brackets(char *text, fw_quantity quantity, fw_word *unit) {
    for (char *open = strpbrk(text, FW_OPENERS), *close; open && (close = closer_of(open));
         open = strpbrk(close, FW_OPENERS)) {
        fw_word group;
        snprintf(group.chars, sizeof group.chars, "%.*s", (int)(close + 1 - open), open);
        const fw_word bare = fw_bare_unit(group.chars);
        if (*open == '[' ? !is_component(bare.chars)
                         : fw_looks_like_unit(bare.chars) ||
                               (quantity == FW_PURE && is_instruments_unit(bare.chars))) {
            *unit = bare;
            return open;
        }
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
    fw_word own = {""};
    char *group = unit_in_brackets(label.name, quantity, &own);
    if (group) {
        end_name_at(&label, group);
        if (!*label.unit.chars || fw_means_no_unit(label.unit.chars))
            label.unit = own;
        else if (strcasecmp(own.chars, label.unit.chars) != 0) /* which no reader will take */
            snprintf(label.unit.chars, sizeof label.unit.chars, "%.16s or %.16s", own.chars,
                     heading->unit.chars);
    }
    if (*label.unit.chars)
        return label;
    for (char *at = strpbrk(label.name, " \n/_,:-("); at && at[1];
         at = strpbrk(at + 1, " \n/_,:-(")) {
        fw_word unit;
        snprintf(unit.chars, sizeof unit.chars, "%.*s", (int)strcspn(at + 1, ")"), at + 1);
        unit = fw_bare_unit(unit.chars);
        if (at > label.name &&
            (quantity == FW_ANY_QUANTITY
                 ? fw_looks_like_unit(unit.chars)
                 : fw_unit_fits(unit.chars, quantity) ||
                       (quantity == FW_PURE && fw_is_foreign_unit(unit.chars)))) {
            label.unit = unit;
            end_name_at(&label, at);
            break;
        }
    }
    return label;
}

bool fw_label_is(const fw_column_label *label, const char *name) {
    char plain[sizeof label->name];
    memcpy(plain, label->name, sizeof plain);
    for (char *at = strpbrk(plain, "[]\n"); at; at = strpbrk(at, "[]\n"))
        *at = ' ';
    plain[strcspn(plain, ",")] = '\0';
    char *colon = strrchr(plain, ':');
    if (colon)
        *colon = ' ';
    return fw_same_word(plain, name) || (colon && fw_same_word(colon, name));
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
