/* A table for a spreadsheet. A figure at stations has a column for each, numbered from 1. */
#include <stdlib.h>

#include "campaign/table.h"
#include "io/files/text_file.h"
#include "io/table/csv.h"

enum { HEADINGS = -1 };

typedef struct {
    const fw_figure_table *table;
    fw_word shared_units[FW_MOST_SWEPT];
    fw_text text;
    int row;
    bool is_begun; /* the row has a cell */
} sheet;

static void next_cell(sheet *s) {
    fw_text_add(&s->text, "%s", s->is_begun ? "," : "");
    s->is_begun = true;
}

static void add_number(sheet *s, double value) {
    next_cell(s);
    if (isfinite(value))
        fw_text_add(&s->text, "%.12g", value);
}

static void add_heading(sheet *s, const char *name, int station, const char *unit) {
    next_cell(s);
    fw_text_add(&s->text, "%s", name);
    if (station > 0)
        fw_text_add(&s->text, "_%d", station);
    if (unit)
        fw_text_add(&s->text, " [%s]", unit);
}

static void add_text(sheet *s, const char *name, const char *text) {
    if (s->row == HEADINGS) {
        add_heading(s, name, 0, NULL);
        return;
    }
    next_cell(s);
    fw_add_csv_text(&s->text, text);
}

static void add_texts(sheet *s, const fw_text_column *column) {
    if (column->texts)
        add_text(s, column->name, s->row == HEADINGS ? NULL : column->texts[s->row]);
}

static void add_figures(sheet *s, bool with_units) {
    for (const fw_column *column = s->table->columns; column < s->table->columns + s->table->count;
         column++) {
        const double *values = with_units ? column->with_units : column->values;
        const ptrdiff_t count = fw_values_in_row(s->table, column);
        for (int k = 0; k < count && values && !column->is_timing; k++)
            if (s->row == HEADINGS)
                add_heading(s, column->name.chars, column->at_stations ? k + 1 : 0,
                            with_units ? column->unit : NULL);
            else
                add_number(s, values[s->row * count + k]);
    }
}

static const char *value_of(const sheet *s, int key) {
    return fw_member_value(s->table->sweep, s->table->members[s->row == HEADINGS ? 0 : s->row],
                           key);
}

/* Swept values that share a unit come as plain numbers too. */
static void add_key_in_unit(sheet *s, int key) {
    double number = NAN;
    fw_word unit;
    if (s->row == HEADINGS)
        add_heading(s, s->table->sweep->keys[key].key, 0, s->shared_units[key].chars);
    else
        add_number(s, fw_plain_value(value_of(s, key), &number, &unit) ? number : NAN);
}

static void add_row(sheet *s) {
    const fw_figure_table *table = s->table;
    s->is_begun = false;
    for (int k = 0; k < table->key_count; k++)
        add_text(s, table->sweep->keys[table->keys[k]].key, value_of(s, table->keys[k]));
    add_texts(s, &table->status);
    add_figures(s, false);
    add_texts(s, &table->file);
    for (int k = 0; k < table->key_count && table->has_fluid; k++)
        if (*s->shared_units[table->keys[k]].chars)
            add_key_in_unit(s, table->keys[k]);
    add_figures(s, true);
    add_texts(s, &table->retried_with);
    fw_text_add(&s->text, "\n");
}

fw_status fw_write_table_csv(const fw_figure_table *table, const char *path, fw_error *error) {
    sheet s = {table};
    char *text = NULL;
    for (int key = 0; key < table->sweep->count; key++)
        s.shared_units[key] = fw_shared_unit(&table->sweep->keys[key]);
    for (s.row = HEADINGS; s.row < table->rows; s.row++)
        add_row(&s);
    FW_TRY(fw_text_take(&s.text, &text, error));
    const fw_status status = fw_write_text(path, text, error);
    free(text);
    return status;
}
