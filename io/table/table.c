#include "io/table/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/files/text_file.h"
#include "io/table/preamble.h"

enum { LARGEST_FILE = 256 << 20, MOST_NAMED = 5 };

typedef struct {
    fw_table *table;
    fw_table_layout layout;
    int headings; /* how many there are */
    int left_out;
} reading;

static int lines_in(const char *text) {
    int lines = 1;
    for (const char *end = strchr(text, '\n'); end; end = strchr(end + 1, '\n'))
        lines++;
    return lines;
}

static bool is_misaligned(const reading *r, const fw_record *record) {
    const int expected = r->table->columns;
    if (r->layout.separator == ' ')
        return record->count < r->layout.needed ||
               (r->layout.needed == expected && fw_kind_in(record, expected) != FW_CELL_TEXT &&
                fw_values_in_place(&r->layout, record) < r->layout.values);
    for (int k = expected; k < record->count; k++)
        if (record->kinds[k] == FW_CELL_NUMBER)
            return true;
    return false;
}

/* As where two files have been joined. */
static bool repeats_preamble(const fw_table *table, const fw_record *record) {
    const size_t length = strcspn(record->start, "\n");
    for (const char *at = table->preamble; *at; at += strcspn(at, "\n") + 1)
        if (strncmp(at, record->start, length) == 0 && at[length] == '\n')
            return true;
    return false;
}

/* As "# x [mm] p [kPa]" does in a file of other units.  */
static bool heads_anew(const fw_table *table, const fw_record *record) {
    const char *line = record->start + strspn(record->start, " \t#%"),
               *first = table->heading->text;
    const size_t name = strcspn(first, " " FW_OPENERS),
                 gap = strncmp(line, first, name) == 0 ? strspn(line + name, " ") : 0;
    return table->rows > 0 && name > 0 && strncmp(line, first, name) == 0 && line[name + gap] &&
           strchr("[(", line[name + gap]);
}

/* Its label stands before any of its values. Among the rows, "STD" or "Max" may be a name. */
static bool is_summary(const reading *r, int row, bool closes) {
    for (int k = 0; k < r->table->columns; k++) {
        const char *label = fw_table_cell(r->table, row, k);
        if (*label)
            return row > 0 && fw_cell_is_summary(label) &&
                   (closes || strcasestr(label, "total") ||
                    (k < r->layout.needed && r->layout.kinds[k] != FW_CELL_TEXT));
    }
    return false;
}

static void leave_out(reading *r, int line, const char *start) {
    if (r->left_out++ < MOST_NAMED)
        fw_error_append(&r->table->left_out, "%sline %d ('%.30s')", r->left_out > 1 ? ", " : "",
                        line, start);
    else if (r->left_out == MOST_NAMED + 1)
        fw_error_append(&r->table->left_out, " and more");
}

static void add_row(const reading *r, const fw_record *record) {
    fw_table *table = r->table;
    for (int k = 0; k < table->columns; k++)
        table->cells[(ptrdiff_t)table->rows * table->columns + k] =
            k < record->count ? record->cells[k] : "";
    table->misaligned[table->rows] = is_misaligned(r, record);
    table->lines[table->rows++] = record->line;
}

/* Also the rows from `end` on, which hold no values. */
static void leave_out_summaries(reading *r, int end) {
    fw_table *table = r->table;
    const int rows = table->rows;
    while (end > 0 && is_summary(r, end - 1, true))
        end--;
    table->rows = 0;
    for (int row = 0; row < rows; row++) {
        if (row >= end || is_summary(r, row, false)) {
            leave_out(r, table->lines[row], fw_table_cell(table, row, 0));
            continue;
        }
        memmove(table->cells + (ptrdiff_t)table->rows * table->columns,
                table->cells + (ptrdiff_t)row * table->columns,
                (size_t)table->columns * sizeof *table->cells);
        table->misaligned[table->rows] = table->misaligned[row];
        table->lines[table->rows++] = table->lines[row];
    }
}

static fw_status read_rows(reading *r, const char *text, int first_line, fw_error *error) {
    fw_table *table = r->table;
    const int most = lines_in(text);
    int rows_with_values = 0;
    FW_TRY(FW_NEW(table->cells, (size_t)most * (size_t)table->columns, error));
    FW_TRY(FW_NEW(table->lines, most, error));
    FW_TRY(FW_NEW(table->misaligned, most, error));
    fw_record record;
    for (fw_record_reader reader = {text, 0, r->layout.separator, table->storage};
         fw_next_record(&reader, &record);) {
        if (record.line < first_line)
            continue;
        if (!table->preamble)
            FW_TRY(fw_format(&table->preamble, error, "%.*s", (int)(record.start - text), text));
        const int values = fw_values_in_place(&r->layout, &record);
        if (record.is_blank || (record.is_comment && !heads_anew(table, &record)) ||
            ((record.is_comment || values < r->layout.values) && repeats_preamble(table, &record)))
            continue;
        if (record.is_comment)
            return FW_REFUSE(error,
                             "%s:%d: these headings differ from those above; put the two parts in "
                             "the same units, under one line of headings",
                             table->path, record.line);
        add_row(r, &record);
        if (values > 0 || fw_cell_is_error(record.cells[0]))
            rows_with_values = table->rows;
    }
    leave_out_summaries(r, rows_with_values);
    return table->rows > 0 ? FW_OK : FW_REFUSE(error, "%s: no rows of numbers", table->path);
}

/* A column that is mostly empty holds numbers if its few cells do. */
static fw_status find_kinds(const reading *r, fw_error *error) {
    fw_table *table = r->table;
    FW_TRY(FW_NEW(table->kind, table->columns, error));
    for (int k = 0; k < table->columns; k++) {
        int balance = 0;
        table->kind[k] = k < r->layout.needed ? r->layout.kinds[k] : FW_CELL_TEXT;
        for (int row = 0; row < table->rows && table->kind[k] == FW_CELL_TEXT; row++) {
            const char *cell = fw_table_cell(table, row, k);
            balance += !isnan(fw_cell_number(cell)) ? 1 : -(*cell && !fw_cell_is_error(cell));
        }
        table->kind[k] = balance > 0 ? FW_CELL_NUMBER : table->kind[k];
    }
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
            if (k >= r->layout.needed || r->layout.kinds[k] != FW_CELL_NUMBER ||
                isnan(fw_cell_number(cell)))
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
    bool may_group = r->layout.separator == ',';
    for (int k = 0; k < table->columns && commas > 0 && thousands == commas; k++)
        may_group |= fw_row_without(table, k, ',') >= 0;
    if (may_group && commas > 0 && thousands == commas)
        return FW_REFUSE(
            error,
            "%s: the commas in its numbers may separate thousands; save it with decimal points "
            "and no such separator",
            table->path);
    const bool headed = r->headings >= r->layout.needed;
    if (r->layout.separator == ',' && !points && !commas && !headed && r->layout.needed > 2)
        return FW_REFUSE(error,
                         "%s:%d: commas may be both separators and decimal commas; use "
                         "decimal points, or separate with semicolons",
                         table->path, table->lines[0]);
    return FW_OK;
}

static fw_status parse(reading *r, const char *text, const char *const *names, fw_error *error) {
    fw_table *table = r->table;
    int first_row = 0;
    FW_TRY(FW_NEW(table->storage, strlen(text) + 1, error));
    r->layout = fw_find_table_layout(text, table->storage);
    if (r->layout.values == 0)
        return FW_REFUSE(error,
                         "%s: no rows of numbers; give columns of numbers under a line of headings",
                         table->path);
    if (r->layout.count > FW_TABLE_COLUMNS)
        return FW_REFUSE(error, "%s: it has more than %d columns; save only those that are needed",
                         table->path, FW_TABLE_COLUMNS);
    FW_TRY(fw_find_headings(table, &r->layout, text, names, &first_row, error));
    r->headings = table->columns;
    table->columns = r->headings > r->layout.count ? r->headings : r->layout.count;
    FW_TRY(read_rows(r, text, first_row, error));
    FW_TRY(find_kinds(r, error));
    return check_decimal_signs(r, error);
}

void fw_advise_on_table(fw_adviser to, const fw_table *table) {
    if (*table->left_out.message)
        fw_warn(to,
                "%s: left out as a summary or a closing remark: %s; if that is data, relabel or "
                "correct it",
                table->path, table->left_out.message);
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
    const fw_status status = parse(&(reading){.table = table}, text ? text : own, names, error);
    free(own);
    return status;
}

fw_status fw_table_read(fw_table *table, const char *path, const char *const *names,
                        fw_error *error) {
    return fw_table_parse(table, path, NULL, names, error);
}

void fw_table_free(fw_table *table) {
    free(table->kind);
    free(table->heading);
    free(table->preamble);
    free(table->cells);
    free(table->lines);
    free(table->misaligned);
    free(table->storage);
    *table = (fw_table){0};
}
