/* Any line above the rows may be the headings, or part of them. Those that can be cut into the
 * table's columns compete, alone and stacked, by how many known names they have. */
#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/table/heading_line.h"
#include "io/table/preamble.h"

enum { STACKED = 4, KNOWN_NAME = 4 };

typedef struct {
    fw_heading *cells;
    int count, line;
    bool is_comment;
} heading_row;

typedef struct {
    fw_table *table;
    const fw_table_layout *layout;
    const char *const *names;
    int room;                    /* for the cells of a row */
    heading_row recent[STACKED]; /* lines of names, the last first */
    heading_row units, stated, trial;
    bool units_are_labelled; /* else they belong to the names above them */
    int score, last_line;    /* of the best headings; and the last line that belongs with them */
    int unusable_line;       /* the last one with units in it that does not match the columns */
} search;

static int known_name(const search *s, const fw_heading *heading) {
    const fw_column_label label = fw_heading_label(heading, FW_ANY_QUANTITY);
    fw_column_label as_written = {""};
    memcpy(as_written.name, heading->text, sizeof as_written.name);
    for (int k = 0; s->names[k] && *heading->text; k++)
        if (fw_label_is(&label, s->names[k]) || fw_label_is(&as_written, s->names[k]))
            return k;
    return -1;
}

static int score_of(const search *s, const heading_row *row) {
    int score = row->count >= s->layout->needed;
    uint64_t seen = 0;
    for (int k = 0; k < row->count; k++) {
        const int name = known_name(s, &row->cells[k]);
        score += strpbrk(row->cells[k].text, "[(") != NULL;
        if (name >= 0 && !(seen >> name % 64 & 1)) {
            score += KNOWN_NAME;
            seen |= (uint64_t)1 << name % 64;
        }
    }
    return score;
}

static bool is_value_column(const search *s, int column) {
    return column < s->layout->needed && s->layout->kinds[column] != FW_CELL_TEXT;
}

/* Channels and probes may be headed by their numbers, beside a column with a known name. */
static bool may_head(const search *s, const heading_row *row) {
    int named = 0, numbered = 0;
    if (strcasestr(row->cells[0].text, "unit")) /* a statement */
        return false;
    for (int k = 0; k < row->count; k++) {
        const char *text = row->cells[k].text;
        if (!is_value_column(s, k) || !*text)
            continue;
        const bool numeral = k > 0 && strlen(text) < 5 && !text[strspn(text, FW_DIGITS)];
        if (fw_cell_is_error(text) ||
            (fw_kind_of_cell(text) != FW_CELL_TEXT && !numeral && strcmp(text, "1") != 0))
            return false;
        numbered += numeral && strcmp(text, "1") != 0;
        named++;
    }
    return (2 * named >= s->layout->values ||
            (named > 0 && row->count >= s->layout->needed && !numbered)) &&
           (numbered == 0 || known_name(s, &row->cells[0]) >= 0);
}

static int cut_into_columns(const search *s, const fw_record *record, const char *line,
                            bool labelled, fw_heading *cells) {
    const fw_table_layout *layout = s->layout;
    memset(cells, 0, (size_t)s->room * sizeof *cells);
    const int unheaded = layout->has_row_names && record->count == layout->count - 1;
    if (unheaded || (layout->separator != ' ' && record->count > 1 && !labelled)) {
        const int count = record->count < s->room ? record->count : s->room;
        for (int k = 0; k < count; k++)
            snprintf(cells[unheaded + k].text, sizeof cells->text, "%s", record->cells[k]);
        return unheaded + count;
    }
    if (record->count == 1 && strcasecmp(record->cells[0], "time") == 0) { /* as of probes */
        snprintf(cells->text, sizeof cells->text, "%s", record->cells[0]);
        return layout->count;
    }
    const int count = fw_split_headings(line, layout->needed, layout->count, cells);
    if (count > 0 || layout->separator != ' ')
        return count;
    /* A last column that is empty, or has words. */
    return fw_split_headings(line, layout->needed, layout->needed + 1, cells);
}

static bool are_units(const search *s, const heading_row *row) {
    int units = 0, others = 0;
    for (int k = 0; k < row->count; k++) {
        const char *text = row->cells[k].text;
        const bool unit = *text && (strchr("[(", *text) || fw_looks_like_unit(text));
        units += unit && strcmp(text, "1") != 0 && strcmp(text, "-") != 0;
        others += *text && !unit && k < s->layout->needed &&
                  s->layout->kinds[k] == FW_CELL_NUMBER && !fw_is_foreign_unit(text) &&
                  strcmp(text, "RN") != 0;
    }
    return units + (s->last_line == row->line - 1 && others == 0) > 0 &&
           (row->is_comment ? others == 0 : units >= others);
}

static void offer(search *s, const heading_row *row, int bonus, bool wins_ties) {
    const int score = score_of(s, row) + bonus;
    if (score < s->score + !wins_ties)
        return;
    memset(s->table->heading, 0, (size_t)s->room * sizeof *row->cells);
    memcpy(s->table->heading, row->cells, (size_t)row->count * sizeof *row->cells);
    if (!s->units_are_labelled && row->cells != s->stated.cells)
        s->units.count = 0;
    s->table->columns = row->count;
    s->table->heading_line = s->last_line = row->line;
    s->score = score;
}

/* The last line alone, and then under ever more of the lines before it. */
static void offer_stacks(search *s, int bonus) {
    heading_row *stack = &s->trial;
    const heading_row *last = &s->recent[0];
    offer(s, last, bonus, true);
    memcpy(stack->cells, last->cells, (size_t)s->room * sizeof *last->cells);
    stack->count = last->count;
    stack->line = last->line;
    for (int n = 1; n < STACKED && s->recent[n].count > 0 && s->recent[n].line == last->line - n;
         n++) {
        for (int k = 0; k < stack->count; k++) {
            char joined[2 * sizeof stack->cells->text];
            snprintf(joined, sizeof joined, "%s %s", s->recent[n].cells[k].text,
                     stack->cells[k].text);
            snprintf(stack->cells[k].text, sizeof stack->cells->text, "%.119s", fw_trim(joined));
        }
        offer(s, stack, 0, false);
    }
}

static void swap_rows(heading_row *a, heading_row *b) {
    const heading_row first = *a;
    *a = *b;
    *b = first;
}

/* As under a logger's names and units, a line that says "Avg" of some columns. */
static bool goes_on_below_units(const search *s, const fw_record *record) {
    return s->units.line == record->line - 1 && s->last_line == s->units.line &&
           record->values == 0;
}

static void consider(search *s, const fw_record *record) {
    const char *line = record->start;
    const fw_line_label label = fw_skip_line_label(&line);
    heading_row *row = &s->trial;
    s->stated.count += fw_stated_headings(record->start, s->layout->count, s->stated.cells);
    *row = (heading_row){row->cells,
                         cut_into_columns(s, record, line, label != FW_NO_LABEL, row->cells),
                         record->line, record->is_comment};
    const bool damaged_row =
        !record->is_comment && s->score > KNOWN_NAME && fw_values_in_place(s->layout, record) > 0;
    if (row->count == 0 || damaged_row || !may_head(s, row)) {
        if (memchr(line, '[', strcspn(line, "\n")) && record->values == 0)
            s->unusable_line = record->line;
        return;
    }
    const bool beside_names = s->last_line == record->line - 1 || s->last_line == 0;
    if (label == FW_LABEL_OF_UNITS || (are_units(s, row) && (beside_names || row->is_comment) &&
                                       (s->score > 0 || score_of(s, row) <= KNOWN_NAME))) {
        s->last_line = record->line;
        s->units_are_labelled = label == FW_LABEL_OF_UNITS;
        swap_rows(row, &s->units);
        return;
    }
    const bool goes_on = goes_on_below_units(s, record);
    for (int n = STACKED - 1; n > 0; n--)
        swap_rows(&s->recent[n], &s->recent[n - 1]);
    swap_rows(row, &s->recent[0]);
    offer_stacks(s, label == FW_LABEL_OF_NAMES);
    s->last_line = goes_on ? record->line : s->last_line;
}

static bool is_typical(const fw_table_layout *layout, const fw_record *record) {
    return !record->is_comment && fw_values_in_place(layout, record) == layout->values;
}

/* Returns the line at which the rows start. A line before the first typical row is a damaged one if
 * it has some of its values; or none at all, but the same cells and no other part to play. */
static int read_preamble(search *s, const char *text) {
    fw_record record;
    int damaged = 0, wordy = 0;
    for (fw_record_reader reader = {text, 0, s->layout->separator, s->table->storage};
         fw_next_record(&reader, &record) && !is_typical(s->layout, &record);) {
        if (record.is_blank)
            continue;
        consider(s, &record);
        const bool row_like =
            record.count > 1 && record.count <= s->layout->count &&
            (fw_values_in_place(s->layout, &record) > 0 || fw_cell_is_error(record.cells[0]));
        if (record.is_comment)
            continue;
        damaged = !row_like || record.line == s->last_line ? 0 : damaged ? damaged : record.line;
        if (s->last_line == record.line)
            wordy = 0;
        else if (!wordy && s->score > KNOWN_NAME && s->layout->separator != ' ' &&
                 record.count == s->layout->count)
            wordy = record.line;
    }
    return wordy ? wordy : damaged ? damaged : record.line;
}

static void add_units(const search *s) {
    for (int k = 0; k < s->units.count; k++)
        s->table->heading[k].unit = fw_bare_unit(s->units.cells[k].text);
}

fw_status fw_find_headings(fw_table *table, const fw_table_layout *layout, const char *text,
                           const char *const *names, int *first_row, fw_error *error) {
    search s = {table, layout, names, .room = FW_TABLE_COLUMNS + 1};
    heading_row *rows[] = {&s.recent[0], &s.recent[1], &s.recent[2], &s.recent[3],
                           &s.units,     &s.stated,    &s.trial};
    fw_heading *memory = NULL;
    s.room = (int)fmin(s.room, 2 * layout->count + 64);
    FW_TRY(FW_NEW(table->heading, s.room, error));
    FW_TRY(FW_NEW(memory, (size_t)s.room * FW_COUNT(rows), error));
    for (ptrdiff_t k = 0; k < FW_COUNT(rows); k++)
        rows[k]->cells = memory + k * s.room;
    *first_row = read_preamble(&s, text);
    if (s.stated.count > 1)
        offer(&s, &(heading_row){s.stated.cells, layout->count, *first_row - 1}, 1, false);
    add_units(&s);
    free(memory);
    if (s.unusable_line > s.last_line && s.score <= KNOWN_NAME && s.unusable_line + 1 == *first_row)
        return FW_REFUSE(error,
                         "%s:%d: cannot match these headings to the %d columns below; give each "
                         "column one, and separate them as the numbers are",
                         table->path, s.unusable_line, layout->count);
    return FW_OK;
}
