#include "io/table/cell.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "io/table/timestamp.h"

fw_cell_kind fw_kind_of_cell(const char *cell) {
    fw_timestamp stamp;
    if (!isnan(fw_cell_number(cell)))
        return FW_CELL_NUMBER;
    if (!fw_read_timestamp(cell, &stamp))
        return FW_CELL_TEXT;
    return !stamp.has_date ? FW_CELL_CLOCK : stamp.has_clock ? FW_CELL_STAMP : FW_CELL_DATE;
}

double fw_cell_number(const char *cell) {
    char copy[80];
    const size_t size = strlen(cell) + 1;
    if (size > sizeof copy)
        return NAN;
    memcpy(copy, cell, size);
    char *comma = strchr(copy, ',');
    if (comma && isdigit((unsigned char)comma[1]))
        *comma = '.';
    double number = NAN;
    const bool opens = *copy == '(';
    const size_t length = fw_scan_signed(copy + opens, &number);
    const char *rest = copy + opens + length;
    const bool whole =
        !*rest || (!opens && (strcmp(rest, ")") == 0 || strcmp(rest + (*rest == ' '), "%") == 0));
    return length > 0 && whole && isfinite(number) ? number : NAN;
}

int fw_error_mark_length(const char *text) {
    if (*text != '#' || isdigit((unsigned char)text[1]))
        return 0;
    const size_t length = 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ#/0!?\u00a1\u00bf");
    return length > 2 && strchr(",;|\t \n", text[length]) ? (int)length : 0;
}

bool fw_cell_is_error(const char *cell) {
    static const char *const words[] = {"nan",  "-nan", "na",   "n/a", "n.a.",  "inf",
                                        "-inf", "null", "none", "err", "error", NULL};
    return fw_error_mark_length(cell) > 0 || fw_find_word(words, cell) >= 0 ||
           fw_starts_with(cell, "Err:");
}

bool fw_cell_is_summary(const char *cell) {
    static const char *const words[] = {
        "total",  "totals",  "subtotal", "grand",      "overall", "sum",
        "mean",   "average", "avg",      "median",     "min",     "minimum",
        "max",    "maximum", "std",      "stdev",      "stddev",  "standard deviation",
        "count",  "summe",   "gesamt",   "mittelwert", "somme",   "moyenne",
        "totale", "totaal",  NULL};
    char first[32];
    snprintf(first, sizeof first, "%.*s", (int)strcspn(cell, " :.("), cell);
    return fw_find_word(words, cell) >= 0 || fw_find_word(words, first) >= 0;
}
