#include "io/case/list.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Whether the comma stands between two whole numbers with no space, as in "0,5". */
static bool may_be_decimal(const char *item, const char *comma) {
    const char *before = comma;
    while (before > item && isdigit((unsigned char)before[-1]))
        before--;
    const size_t after = strspn(comma + 1, "0123456789");
    return before < comma && (before == item || before[-1] != '.') && after > 0 &&
           comma[1 + after] != '.';
}

/* Only at the start of an item, and if it is closed: "it's.nc" is a name. */
static bool opens_quote(const char *item, const char *at) {
    return (*at == '"' || *at == '\'') && at == item + strspn(item, " \t") && strchr(at + 1, *at);
}

static fw_status add_item(fw_list *list, char *item, fw_error *error) {
    item = fw_trim(item);
    const size_t length = strlen(item);
    if (length >= 2 && strchr("\"'", *item) && item[length - 1] == *item) {
        item[length - 1] = '\0';
        item++;
    }
    if (!*item)
        return FW_REFUSE(error, "item %d of the list is empty; remove the extra comma",
                         list->count + 1);
    list->items[list->count++] = item;
    return FW_OK;
}

/* "1,2,3" can only be three numbers, but "0,5" and "0,5, 1,5" can be read in two ways. Whole
 * numbers have no decimals, though "1,024" has thousands. */
static bool is_ambiguous(const fw_list *list, const char *written, fw_item_kind items, int tight) {
    for (int k = 1; k < list->count && items != FW_ITEMS_OF_TEXT; k++)
        if (list->items[k][0] == '0' && isdigit((unsigned char)list->items[k][1]))
            return true;
    bool has_point = false;
    for (const char *at = strchr(written, '.'); at; at = strchr(at + 1, '.'))
        has_point |= isdigit((unsigned char)at[1]) != 0;
    return items == FW_ITEMS_OF_NUMBERS &&
           (strstr(written, ", ") ||
            (!has_point && (tight < list->count - 1 || list->count < 3 || strchr(written, ':'))));
}

fw_status fw_list_split(fw_list *list, const char *written, fw_item_kind items, fw_error *error) {
    FW_TRY(fw_format(&list->storage, error, "%s", written));
    FW_TRY(FW_NEW(list->items, strlen(written) / 2 + 2, error));
    char *item = list->storage, quote = 0;
    int depth = 0, tight = 0;
    for (char *at = item; *at; at++) {
        if (*at == quote)
            quote = 0;
        else if (!quote && opens_quote(item, at))
            quote = *at;
        depth += quote ? 0 : (*at == '(') - (*at == ')');
        if (*at == ';' && !quote)
            return FW_REFUSE(
                error, "';' does not separate a list; use commas, and write decimals with a point");
        if (*at != ',' || depth > 0 || quote)
            continue;
        tight += may_be_decimal(item, at);
        *at = '\0';
        FW_TRY(add_item(list, item, error));
        item = at + 1;
    }
    if (depth != 0)
        return FW_REFUSE(
            error, "a parenthesis of the list has no partner; add it, or put the item in quotes");
    if (*fw_trim(item) || list->count == 0) /* a comma may end the list */
        FW_TRY(add_item(list, item, error));
    if (tight > 0 && is_ambiguous(list, written, items, tight))
        return FW_REFUSE(error,
                         "'%.60s' is ambiguous: a comma between digits may be a decimal comma; "
                         "write decimals with a point, and a space after each comma of the list",
                         written);
    return FW_OK;
}

void fw_list_free(fw_list *list) {
    free(list->items);
    free(list->storage);
    *list = (fw_list){0};
}

static bool is_bare(const char *item) {
    double number;
    const size_t length = fw_scan_signed(item, &number);
    return length > 0 && !item[length];
}

fw_list_item fw_item_with_unit(const fw_list *list, int k) {
    const char *last = list->items[list->count - 1];
    double number;
    const size_t digits = fw_scan_signed(last, &number);
    bool shares = digits > 0 && k + 1 < list->count && !strpbrk(last + digits, "+-*/^(");
    for (int other = 0; other + 1 < list->count; other++)
        shares &= is_bare(list->items[other]);
    fw_list_item item;
    snprintf(item.chars, sizeof item.chars, "%s%s", list->items[k], shares ? last + digits : "");
    return item;
}
