#include "io/table/record.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

static bool starts_comment(const char *line) {
    line += strspn(line, " \t\"");
    const int error = fw_error_mark_length(line);
    const char *rest = line + error + strspn(line + error, " \t,;|\"");
    if (error > 0 && (strchr("!?", line[error - 1]) || fw_starts_with(line, "#N/") ||
                      (*rest && strchr("0123456789-.#", *rest))))
        return false;
    return *line == '#' || *line == '%' || *line == '!' || *line == '@' ||
           fw_starts_with(line, "//");
}

/* The quote that closes the one at `open` and ends a cell; NULL if there is none. */
static const char *closing_quote(const char *open, char separator) {
    const char *at = strchr(open + 1, '"');
    while (at && at[1] == '"')
        at = strchr(at + 2, '"');
    if (!at)
        return NULL;
    const char next = at[1 + (separator == ' ' ? 0 : strspn(at + 1, " "))];
    return !next || next == '\n' || next == separator || (separator == ' ' && next == '\t') ? at
                                                                                            : NULL;
}

static bool ends_cell(char letter, char separator) {
    return !letter || letter == '\n' || letter == separator || (separator == ' ' && letter == '\t');
}

/* A '#' starts a remark where a number could end, and is text anywhere else. */
static bool starts_remark(const char *at, char *cell, const char *end, char separator) {
    char so_far[80];
    if (*at != '#' || fw_error_mark_length(at) > 0)
        return false;
    snprintf(so_far, sizeof so_far, "%.*s", (int)(end - cell), cell);
    return end == cell ? separator == ' ' : !isnan(fw_cell_number(fw_trim(so_far)));
}

static char *read_cell(fw_record_reader *reader, bool in_comment) {
    const char separator = reader->separator,
               *at = reader->at + strspn(reader->at, separator == '\t' ? " " : " \t");
    const char *closing = *at == '"' ? closing_quote(at, separator) : NULL;
    char *cell = reader->storage, *end = cell;
    for (at += closing != NULL; closing && at < closing; at += 1 + (*at == '"')) {
        reader->line += *at == '\n';
        *end++ = *at;
    }
    for (at += closing != NULL; !ends_cell(*at, separator); at++) {
        if (!in_comment && starts_remark(at, cell, end, separator)) {
            at += strcspn(at, "\n");
            break;
        }
        *end++ = *at;
    }
    *end = '\0';
    reader->storage = end + 1;
    reader->at = at;
    return fw_trim(cell);
}

/* Nothing but separators and brackets, or a rule under the headings. */
static bool is_blank(const char *line) {
    const size_t length = strcspn(line, "\n");
    return strspn(line, " \t,;|\"()[]{}&") >= length ||
           (strspn(line, " \t,;|-=+:_") >= length &&
            (memmem(line, length, "--", 2) || memmem(line, length, "==", 2)));
}

/* Spaces do not part a date, its time of day and its AM or PM. The cells lie one after the other.
 */
static bool joins_last_cell(fw_record *record, char *cell) {
    const int last = record->count - 1;
    if (last < 0 || record->kinds[last] < FW_CELL_DATE || cell[-1] != '\0' || !strpbrk(cell, ":Mm"))
        return false;
    cell[-1] = ' ';
    const fw_cell_kind kind = fw_kind_of_cell(record->cells[last]);
    if (kind == FW_CELL_TEXT)
        cell[-1] = '\0';
    else
        record->kinds[last] = (unsigned char)kind;
    return kind != FW_CELL_TEXT;
}

static void add_cell(fw_record *record, char *cell, char separator) {
    if (separator == ' ' && joins_last_cell(record, cell))
        return;
    const fw_cell_kind kind = fw_kind_of_cell(cell);
    record->values += kind != FW_CELL_TEXT;
    record->kinds[record->count] = (unsigned char)kind;
    record->cells[record->count++] = cell;
}

bool fw_next_record(fw_record_reader *reader, fw_record *record) {
    if (!reader->at)
        return false;
    record->start = reader->at;
    record->line = ++reader->line;
    record->count = 0;
    record->values = 0;
    record->is_blank = is_blank(reader->at);
    record->is_comment = starts_comment(reader->at);
    if (record->is_comment)
        reader->at += strspn(reader->at, " \t#%!@/");
    for (;; reader->at++) {
        char *cell = read_cell(reader, record->is_comment);
        if (record->count <= FW_TABLE_COLUMNS && (*cell || reader->separator != ' '))
            add_cell(record, cell, reader->separator);
        if (!*reader->at || *reader->at == '\n')
            break;
    }
    reader->at = *reader->at ? reader->at + 1 : NULL;
    return true;
}
