#include "io/table/table.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/files/text_file.h"

enum { LARGEST_FILE = 256 << 20 };

typedef struct {
    fw_table *table;
    const char *const *names;
    fw_table_layout layout;
    int needed; /* cells, to reach a typical row's last number */
    int heading_count, heading_score;
    int heading_line;  /* the last of them, units included */
    int unusable_line; /* the last one with units in it that does not match the columns */
    bool previous_was_heading;
} reading;

static int lines_in(const char *text) {
    int lines = 1;
    for (const char *end = strchr(text, '\n'); end; end = strchr(end + 1, '\n'))
        lines++;
    return lines;
}

static bool is_typical(const reading *r, const fw_record *record) {
    return !record->is_comment && (record->numbers & r->layout.numbers) == r->layout.numbers;
}

/* Returns how many cells a line has as headings; 0 if it cannot be those of this table. */
static int headings_in(const reading *r, const fw_record *record, fw_heading *found) {
    const bool separated = r->layout.separator != ' ' && record->count > 1;
    int count = record->count, named = 0;
    for (int k = 0; separated && k < count; k++)
        snprintf(found[k].text, sizeof found->text, "%s", record->cells[k]);
    if (!separated)
        count = fw_split_headings(record->start, r->needed, r->layout.count, found);
    if (!separated && count == 0 &&
        r->layout.separator == ' ') /* a last column that is empty, or has words */
        count = fw_split_headings(record->start, r->needed, r->needed + 1, found);
    for (int k = 0; k < count; k++) {
        if (!(r->layout.numbers >> k & 1) || !*found[k].text)
            continue;
        if ((!isnan(fw_cell_number(found[k].text)) && strcmp(found[k].text, "1") != 0) ||
            fw_cell_is_error(found[k].text))
            return 0;
        named++;
    }
    return 2 * named >= __builtin_popcountll(r->layout.numbers) && (count >= r->needed || separated)
               ? count
               : 0;
}

static bool are_units(const reading *r, const fw_heading *found, int count) {
    int units = 0, others = 0;
    for (int k = 0; k < count; k++) {
        const char *text = found[k].text;
        const bool unit = *text && (strchr("[(", *text) || fw_looks_like_unit(text));
        units += unit && strcmp(text, "1") != 0 && strcmp(text, "-") != 0;
        others += *text && !unit && r->layout.numbers >> k & 1;
    }
    return units > 0 && units >= others;
}

static int score_of(const reading *r, const fw_heading *found, int count) {
    int score = count >= r->needed;
    for (int k = 0; k < count; k++) {
        const char *text = found[k].text;
        score += strpbrk(text, "[(") != NULL;
        for (const char *const *name = r->names; *name; name++)
            if (strncasecmp(text, *name, strlen(*name)) == 0 &&
                !isalnum((unsigned char)text[strlen(*name)])) {
                score += 2;
                break;
            }
    }
    return score;
}

static void consider_as_headings(reading *r, const fw_record *record) {
    fw_heading found[FW_TABLE_COLUMNS] = {0};
    const int count = headings_in(r, record, found);
    const bool after_heading = r->previous_was_heading;
    r->previous_was_heading = false;
    if (count == 0) {
        if (memchr(record->start, '[', strcspn(record->start, "\n")) && !record->numbers)
            r->unusable_line = record->line;
        return;
    }
    if (are_units(r, found, count) && (after_heading || r->heading_count == 0)) {
        for (int k = 0; k < count; k++)
            r->table->heading[k].unit = fw_bare_unit(found[k].text);
    } else if (score_of(r, found, count) >= r->heading_score &&
               !(record->numbers & r->layout.numbers && !record->is_comment &&
                 r->layout.separator != ' ')) {
        memcpy(r->table->heading, found, sizeof found);
        r->heading_score = score_of(r, found, count);
        r->heading_count = count;
        r->previous_was_heading = true;
    } else {
        return;
    }
    r->heading_line = record->line;
}

/* Returns the line at which the rows start. Without headings, that is the first of those just
 * before a typical row that have some of its numbers. */
static int read_preamble(reading *r, const char *text) {
    fw_record record;
    int damaged = 0;
    for (fw_record_reader reader = {text, 0, r->layout.separator, r->table->storage};
         fw_next_record(&reader, &record) && !is_typical(r, &record);) {
        if (record.is_blank)
            continue;
        consider_as_headings(r, &record);
        const bool row_like =
            record.count > 1 && record.count <= r->layout.count &&
            (record.numbers & r->layout.numbers || fw_cell_is_error(record.cells[0]));
        if (!record.is_comment)
            damaged = !row_like ? 0 : damaged ? damaged : record.line;
    }
    if (r->heading_line > 0 && (r->heading_score > 1 || damaged == 0 || damaged > r->heading_line))
        return r->heading_line + 1;
    return damaged ? damaged : record.line;
}

static bool is_misaligned(const reading *r, const fw_record *record) {
    const int expected = r->heading_count > r->layout.count ? r->heading_count : r->layout.count;
    if (r->layout.separator == ' ')
        return record->count < r->needed ||
               (r->needed == expected && record->count > expected &&
                record->numbers >> expected & 1 && !is_typical(r, record));
    return record->count > expected && record->numbers >> expected != 0;
}

static fw_status read_rows(reading *r, const char *text, int first_line, fw_error *error) {
    fw_table *table = r->table;
    const int most = lines_in(text);
    int balance[FW_TABLE_COLUMNS] = {0};
    table->columns = r->heading_count > r->layout.count ? r->heading_count : r->layout.count;
    FW_TRY(FW_NEW(table->cells, (size_t)most * (size_t)table->columns, error));
    FW_TRY(FW_NEW(table->lines, most, error));
    FW_TRY(FW_NEW(table->misaligned, most, error));
    fw_record record;
    for (fw_record_reader reader = {text, 0, r->layout.separator, table->storage};
         fw_next_record(&reader, &record);) {
        if (record.line < first_line || record.is_blank || record.is_comment)
            continue;
        for (int k = 0; k < table->columns; k++) {
            const char *cell = k < record.count ? record.cells[k] : "";
            table->cells[(ptrdiff_t)table->rows * table->columns + k] = cell;
            balance[k] += record.numbers >> k & 1 ? 1 : -(*cell && !fw_cell_is_error(cell));
        }
        table->misaligned[table->rows] = is_misaligned(r, &record);
        table->lines[table->rows++] = record.line;
    }
    for (int k = 0; k < table->columns; k++)
        table->numeric[k] = balance[k] > 0 || r->layout.numbers >> k & 1;

    return FW_OK;
}

static bool may_be_thousands(const char *cell, const char *comma) {
    cell += strspn(cell, "+-");
    return strlen(comma) == 4 && comma - cell <= 3 && *cell != '0';
}

static fw_status check_decimal_signs(const reading *r, fw_error *error) {
    const fw_table *table = r->table;
    int commas = 0, thousands = 0, points = 0;
    for (int row = 0; row < table->rows; row++) {
        for (int k = 0; k < table->columns; k++) {
            const char *cell = fw_table_cell(table, row, k), *comma = strchr(cell, ',');
            if (!(r->layout.numbers >> k & 1) || isnan(fw_cell_number(cell)))
                continue;
            commas += comma != NULL;
            thousands += comma && may_be_thousands(cell, comma);
            points += strchr(cell, '.') != NULL;
        }
        if (commas && points)
            return FW_REFUSE(error,
                             "%s:%d: numbers hold both commas and points, so one may separate "
                             "thousands; use only decimal points",
                             table->path, table->lines[row]);
    }
    if (r->layout.separator == ',' && commas > 0 && thousands == commas)
        return FW_REFUSE(
            error,
            "%s: the commas in its numbers may separate thousands; save it with decimal points "
            "and no such separator",
            table->path);
    const bool headed = r->heading_count >= r->needed;
    if (r->layout.separator == ',' && !points && !commas && !headed && r->needed > 2)
        return FW_REFUSE(error,
                         "%s:%d: commas may be both separators and decimal commas; use "
                         "decimal points, or separate with semicolons",
                         table->path, table->lines[0]);
    return FW_OK;
}

static fw_status parse(reading *r, const char *text, fw_error *error) {
    fw_table *table = r->table;
    FW_TRY(FW_NEW(table->storage, strlen(text) + 1, error));
    r->layout = fw_find_table_layout(text, table->storage);
    if (!r->layout.numbers)
        return FW_REFUSE(error,
                         "%s: no rows of numbers; give columns of numbers under a line of headings",
                         table->path);
    r->needed = FW_TABLE_COLUMNS - __builtin_clzll(r->layout.numbers);
    FW_TRY(read_rows(r, text, read_preamble(r, text), error));
    FW_TRY(check_decimal_signs(r, error));
    if (r->unusable_line > r->heading_line && r->heading_score < 2 &&
        r->unusable_line + 1 == table->lines[0])
        return FW_REFUSE(
            error,
            "%s:%d: cannot match these headings to the %d columns below; give each column "
            "one, and separate them as the numbers are",
            table->path, r->unusable_line, r->layout.count);
    return FW_OK;
}

fw_status fw_table_text(const char *path, char **text, fw_error *error) {
    FW_TRY(fw_read_text(path, LARGEST_FILE, text, error));
    fw_plain_signs(*text);
    return FW_OK;
}

fw_status fw_table_parse(fw_table *table, const char *path, const char *text,
                         const char *const *names, fw_error *error) {
    char *own = NULL;
    *table = (fw_table){.path = path};
    FW_TRY(text ? FW_OK : fw_table_text(path, &own, error));
    const fw_status status =
        parse(&(reading){.table = table, .names = names}, text ? text : own, error);
    free(own);
    return status;
}

fw_status fw_table_read(fw_table *table, const char *path, const char *const *names,
                        fw_error *error) {
    return fw_table_parse(table, path, NULL, names, error);
}

void fw_table_free(fw_table *table) {
    free(table->cells);
    free(table->lines);
    free(table->misaligned);
    free(table->storage);
    *table = (fw_table){0};
}

int fw_table_column(const fw_table *table, const char *const *names, fw_quantity quantity) {
    for (; *names; names++)
        for (int k = 0; k < table->columns; k++)
            if (fw_same_word(*names, fw_heading_label(&table->heading[k], quantity).name))
                return k;
    return -1;
}

fw_status fw_table_number(const fw_table *table, int row, int column, double *number,
                          fw_error *error) {
    const char *cell = fw_table_cell(table, row, column), *heading = table->heading[column].text;
    *number = table->misaligned[row] ? NAN : fw_cell_number(cell);
    if (!isnan(*number))
        return FW_OK;
    fw_error_set(error, "%s:%d: ", table->path, table->lines[row]);
    if (table->misaligned[row]) {
        fw_error_append(error,
                        "the row that starts with '%.40s' does not have the %d cells of the others",
                        fw_table_cell(table, row, 0), table->columns);
        return FW_BAD_INPUT;
    }
    fw_error_append(error, "column %d%s%s%s ", column + 1, *heading ? " (" : "", heading,
                    *heading ? ")" : "");
    fw_error_append(error, *cell ? "holds '%.40s', which is not a number" : "is empty", cell);
    return FW_BAD_INPUT;
}
