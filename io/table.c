#include "io/table.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/value.h"
#include "io/text_file.h"

enum { LARGEST_FILE = 256 << 20, LONGEST_CELL = 80 };

typedef struct {
    int count;
    char text[FW_TABLE_COLUMNS][LONGEST_CELL];
    double number[FW_TABLE_COLUMNS];
    uint64_t numeric;  /* a bit per cell */
    bool comma, point; /* which decimal signs it uses */
} row;

static bool is_comment(const char *line) {
    line += strspn(line, " \t\"");
    return *line == '#' || *line == '%' || *line == '!' || fw_starts_with(line, "//");
}

static bool is_blank(const char *line) {
    return !line[strspn(line, " \t,;|\"-=")];
}

static double number_in(const char *cell, row *cells) {
    char copy[LONGEST_CELL];
    snprintf(copy, sizeof copy, "%s", cell);
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    double number = NAN;
    const size_t length = fw_scan_signed(copy, &number);
    if (length == 0 || copy[length] || !isfinite(number))
        return NAN;
    cells->comma |= comma != NULL;
    cells->point |= strchr(cell, '.') != NULL;
    return number;
}

/* A separator of ' ' stands for any run of white space. */
static void split(const char *line, char separator, row *cells) {
    cells->count = 0;
    cells->numeric = 0;
    cells->comma = cells->point = false;
    for (const char *at = line; cells->count < FW_TABLE_COLUMNS; at++) {
        at += strspn(at, separator == '\t' ? " " : " \t");
        char *cell = cells->text[cells->count];
        size_t length = 0;
        for (bool quoted = false; *at && (quoted || (*at != separator && *at != '#' &&
                                                     !(separator == ' ' && *at == '\t')));
             at++) {
            quoted ^= *at == '"';
            if (*at != '"' && length + 1 < LONGEST_CELL)
                cell[length++] = *at;
        }
        cell[length] = '\0';
        cells->number[cells->count] = number_in(fw_trim(cell), cells);
        cells->numeric |= (uint64_t)!isnan(cells->number[cells->count]) << cells->count;
        cells->count++;
        if (!*at || *at == '#')
            break;
    }
    while (cells->count > 0 && !*cells->text[cells->count - 1])
        cells->count--;
}

/* The separator that leaves the most cells as numbers, less those that it leaves as text. */
static char separator_of(const char *line) {
    char best = ' ';
    int most = -FW_TABLE_COLUMNS;
    for (const char *separator = ";\t|, "; *separator; separator++) {
        row cells;
        split(line, *separator, &cells);
        int score = cells.count > 1;
        for (int k = 0; k < cells.count; k++)
            score += cells.numeric >> k & 1                                   ? 2
                     : *cells.text[k] && strpbrk(cells.text[k], "0123456789") ? -2
                                                                              : 0;
        if (score > most) {
            most = score;
            best = *separator;
        }
    }
    return best;
}

static void copy_unit(fw_word *unit, const char *bracket) {
    snprintf(unit->chars, sizeof unit->chars, "%.*s", (int)strcspn(bracket + 1, "])"), bracket + 1);
}

/* A line before the data that has a cell for each column holds their names, or their units. */
static void take_header(fw_table *table, const char *line, char separator) {
    row cells;
    line += is_comment(line) ? strspn(line, " \t#%!/") : 0;
    split(line, (char)(strchr(line, '|') ? '|' : separator), &cells);
    const bool of_units =
        *table->name[table->columns - 1].chars && cells.count == table->columns &&
        (strchr("[(", *cells.text[cells.count - 1]) ||
         fw_find_word((const char *const[]){"m", "mm", "um", "\u00b5m", "-", NULL},
                      cells.text[cells.count - 1]) >= 0);
    fw_word name[FW_TABLE_COLUMNS] = {0}, unit[FW_TABLE_COLUMNS] = {0};
    int count = 0;
    for (int k = 0; k < cells.count; k++) {
        char *cell = cells.text[k], *bracket = strpbrk(cell, "[(");
        if (of_units && bracket)
            copy_unit(&table->unit[k], bracket);
        else if (of_units)
            snprintf(table->unit[k].chars, sizeof unit->chars, "%.39s", cell);
        count += bracket != cell || count == 0; /* "x [m]" splits in two at its space */
        if (bracket) {
            copy_unit(&unit[count - 1], bracket);
            *bracket = '\0';
        }
        if (bracket != cell)
            snprintf(name[count - 1].chars, sizeof name->chars, "%.39s", fw_trim(cell));
    }
    if (!of_units && count == table->columns) {
        memcpy(table->name, name, sizeof name);
        memcpy(table->unit, unit, sizeof unit);
    }
}

typedef struct {
    const char *path;
    char **lines;
    int count;
} source;

static bool may_hold_data(const char *line) {
    return !is_comment(line) && strpbrk(line, "0123456789");
}

/* A line three quarters of the way down is past any title and before any footer. */
static const char *typical_line(const source *file) {
    int candidates = 0;
    for (int k = 0; k < file->count; k++)
        candidates += may_hold_data(file->lines[k]);
    for (int k = 0, seen = 0; k < file->count; k++)
        if (may_hold_data(file->lines[k]) && seen++ == candidates * 3 / 4)
            return file->lines[k];
    return "";
}

static fw_status take_rows(fw_table *table, const source *file, fw_error *error) {
    const char *typical = typical_line(file), separator = separator_of(typical);
    row model, cells;
    split(typical, separator, &model);
    if (!model.numeric)
        return FW_REFUSE(error, "%s: no rows of numbers%s%.60s; give columns of x and h",
                         file->path, *typical ? ", as in: " : "", typical);
    table->columns = model.count;
    for (int k = 0; k < model.count; k++)
        table->numeric[k] = model.numeric >> k & 1;
    FW_TRY(FW_NEW(table->values, (size_t)file->count * (size_t)model.count, error));
    bool comma = false, point = false;
    int suspect = -1;
    for (int k = 0; k < file->count; k++) {
        const char *line = file->lines[k];
        if (is_blank(line) || (is_comment(line) && table->rows > 0))
            continue;
        split(line, separator, &cells);
        const bool data = !is_comment(line) && cells.numeric == model.numeric;
        /* A line with some of the numbers is a title if a header follows it, and else a broken row.
         */
        if (!data && !is_comment(line))
            suspect =
                table->rows > 0 || (cells.count <= model.count && cells.numeric & model.numeric &&
                                    (cells.count > 1 || strchr(line, separator)))
                    ? k
                    : -1;
        if (suspect >= 0 && (data || table->rows > 0))
            return FW_REFUSE(error,
                             "%s:%d: '%.60s' is not a row of numbers like '%.60s'; fill in or "
                             "remove the line, or start it with #",
                             file->path, suspect + 1, file->lines[suspect], typical);
        if (!data) {
            take_header(table, line, separator);
            continue;
        }
        comma |= cells.comma;
        point |= cells.point;
        if (comma && point)
            return FW_REFUSE(error,
                             "%s:%d: numbers hold both commas and points, so one may separate "
                             "thousands; use only decimal points",
                             file->path, k + 1);
        for (int column = 0; column < model.count; column++)
            table->values[(ptrdiff_t)table->rows * model.count + column] =
                column < cells.count ? cells.number[column] : NAN;
        table->rows++;
    }
    if (separator == ',' && !point && !comma && model.count > 2 &&
        !*table->name[model.count - 1].chars)
        return FW_REFUSE(error,
                         "%s: in '%.60s' commas may be both separators and decimal commas; use "
                         "decimal points, or separate with semicolons",
                         file->path, typical);
    return FW_OK;
}

fw_status fw_table_read(fw_table *table, const char *path, fw_error *error) {
    char *text = NULL;
    *table = (fw_table){0};
    FW_TRY(fw_read_text(path, LARGEST_FILE, &text, error));
    fw_plain_signs(text);
    size_t lines = 1;
    for (const char *end = strchr(text, '\n'); end; end = strchr(end + 1, '\n'))
        lines++;
    source file = {.path = path};
    fw_status status = FW_NEW(file.lines, lines, error);
    for (char *rest = text; rest && status == FW_OK;)
        file.lines[file.count++] = strsep(&rest, "\n");
    if (status == FW_OK)
        status = take_rows(table, &file, error);
    free(file.lines);
    free(text);
    return status;
}

void fw_table_free(fw_table *table) {
    free(table->values);
    table->values = NULL;
}

int fw_table_column(const fw_table *table, const char *const *names) {
    for (int k = 0; k < table->columns; k++)
        if (table->numeric[k] && fw_find_word(names, table->name[k].chars) >= 0)
            return k;
    return -1;
}

void fw_add_csv_text(fw_text *csv, const char *cell) {
    double number;
    const size_t length = fw_scan_signed(cell, &number);
    const bool plain_number = length > 0 && !strpbrk(cell + length, "+-*(=|!");
    const bool quoted = strpbrk(cell, ",\"\n\r") != NULL;
    fw_text_add(csv, "%s%s", quoted ? "\"" : "",
                *cell && strchr("=+-@\t", *cell) && !plain_number ? "'" : "");
    for (; *cell; cell++)
        fw_text_add(csv, *cell == '"' ? "\"%c" : "%c", *cell);
    fw_text_add(csv, "%s", quoted ? "\"" : "");
}
