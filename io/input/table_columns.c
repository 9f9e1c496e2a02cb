/* Which of a table's columns are which axis and field. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/input/table_input.h"

enum { ALIASES = 20, SIGNAL = FW_AXES };

#define COORDINATE(axis, index)                                                    \
    axis, axis " coordinate", axis " position", "position " axis, "points " index, \
        "centroid " axis, "coordinate " axis
#define SHEAR(axis, letter)                                                                \
    "shear " axis, "tau " axis, "t" axis, axis " wall shear", "wall shear " axis,          \
        axis " wall shear stress", "wall shear stress " axis, "wall shear stress " letter, \
        "shear stress " axis, axis " shear", "tau w" axis

/* These imply seconds. */
#define SECONDS "seconds", "second", "flow time", "x value"

static const char *const axis_headings[FW_AXES][ALIASES] = {
    {COORDINATE("x", "0"), "position", "distance"},
    {COORDINATE("z", "2"), "span"},
    {"time", "t", SECONDS, "elapsed time", "elapsed", "physical time", "solution time", "x axis",
     "timestamp", "unix time", "epoch"}};
static const char *const field_headings[FW_INPUTS][FW_INPUT_FIELDS][ALIASES] = {
    {{"h", "thickness", "film thickness"}, {"qx"}, {"qz"}},
    {{"pressure", "p", "static pressure", "gauge pressure", "wall pressure", "absolute pressure"},
     {SHEAR("x", "i"), "shear", "tau", "shear stress"},
     {SHEAR("z", "k")}},
    {{"signal", "s"}}};

static const char *const *names_of(fw_input_kind kind, int role) {
    return role < FW_AXES ? axis_headings[role] : field_headings[kind][role - FW_AXES];
}

static bool is_named(const fw_table *table, int column, const char *const *names,
                     fw_quantity quantity) {
    const fw_column_label label = fw_heading_label(&table->heading[column], quantity);
    while (*names && !fw_label_is(&label, *names))
        names++;
    return *names;
}

bool fw_has_role(const fw_table_input *in, int column) {
    for (int role = 0; role < FW_ROLES; role++)
        if (in->column[role] == column)
            return true;
    return false;
}

/* Numbers under a time's name come first, and then any column of times of day. */
static int time_column(const fw_table *table, int named) {
    for (int k = 0; k < table->columns && (named < 0 || !fw_is_numeric(table, named)); k++)
        if (table->kind[k] == FW_CELL_CLOCK || table->kind[k] == FW_CELL_STAMP)
            return k;
    return named;
}

static bool varies(const fw_table *table, int column) {
    for (int row = 1; row < table->rows; row++)
        if (strcmp(fw_table_cell(table, row, column), fw_table_cell(table, 0, column)) != 0)
            return true;
    return false;
}

/* The columns of numbers that have no role, less any that only number the rows. */
static int list_spares(const fw_table_input *in, int spares[2]) {
    const fw_table *table = &in->table;
    int count = 0;
    for (int k = 0; k < table->columns; k++)
        if (fw_is_numeric(table, k) && !fw_has_role(in, k) &&
            !(*table->heading[k].text && fw_is_counter(table, k)) &&
            !(k == 0 && table->heading_line && !*table->heading[k].text &&
              fw_is_counter(table, k)) &&
            !is_named(table, k, axis_headings[FW_ALONG_TIME], FW_TIME)) {
            spares[count > 0] = k;
            count++;
        }
    return count;
}

static void guess_inlet_columns(fw_table_input *in) {
    int spares[2];
    const int count = list_spares(in, spares);
    if (in->column[SIGNAL] >= 0)
        return;
    if (count == 2 && in->column[FW_ALONG_TIME] < 0 && !*in->table.heading[spares[0]].text) {
        in->column[FW_ALONG_TIME] = spares[0];
        in->column[SIGNAL] = spares[1];
    } else if (count == 1) {
        in->column[SIGNAL] = spares[0];
    }
}

static fw_status refuse_headings(const fw_table_input *in, const char *missing, fw_error *error) {
    static const char *const examples[FW_INPUTS] = {
        "x [mm], h [um]", "x [mm], pressure [Pa], shear_x [Pa]", "time [s], signal"};
    const fw_table *table = &in->table;
    if (table->heading_line == 0)
        return FW_REFUSE(error,
                         "%s: no line above the numbers has a heading for each of their %d "
                         "columns; add one such as: %s",
                         table->path, table->columns, examples[in->kind]);
    fw_error_set(error, "%s:%d: no column is headed %s, among", table->path, table->heading_line,
                 missing);
    for (int k = 0; k < table->columns && k < 8; k++)
        fw_error_append(error, "%s '%.40s'", k ? "," : "", table->heading[k].text);
    fw_error_append(error, "%s; head the columns as in: %s", table->columns > 8 ? " and more" : "",
                    examples[in->kind]);
    return FW_BAD_INPUT;
}

static fw_status choose_columns(fw_table_input *in, fw_error *error) {
    const bool inlet = in->kind == FW_INLET_INPUT;
    int *column = in->column;
    for (int role = 0; role < FW_ROLES; role++)
        column[role] = fw_table_column(&in->table, names_of(in->kind, role),
                                       fw_quantity_of_role(in->kind, role));
    /* A profile's rows may each bear the time at which they were measured. */
    if (inlet || column[FW_ALONG_TIME] >= 0 || column[FW_ALONG_X] < 0)
        column[FW_ALONG_TIME] = time_column(&in->table, column[FW_ALONG_TIME]);
    if (inlet)
        guess_inlet_columns(in);
    if (column[FW_AXES] < 0 && column[FW_AXES + 1] < 0 && column[FW_AXES + 2] < 0)
        return refuse_headings(in, field_headings[in->kind][0][0], error);
    if (column[FW_ALONG_TIME] >= 0 ||
        (inlet ? !isnan(fw_stated_interval(&in->table)) : column[FW_ALONG_X] >= 0))
        return FW_OK;
    return refuse_headings(in, inlet ? "time" : "x", error);
}

/* It writes SI, and does not say so. */
static bool is_fluents(const fw_table *table) {
    static const char *const names[] = {"x coordinate", NULL};
    return fw_table_column(table, names, FW_LENGTH) >= 0 ||
           strstr(table->preamble, "(xy/key/label");
}

static fw_word unit_of(const fw_table_input *in, int role) {
    static const char *const seconds[] = {SECONDS, NULL};
    const fw_quantity quantity = fw_quantity_of_role(in->kind, role);
    fw_word unit = fw_table_label(&in->table, in->column[role], quantity).unit;
    if (!*unit.chars &&
        (is_fluents(&in->table) || is_named(&in->table, in->column[role], seconds, quantity)))
        snprintf(unit.chars, sizeof unit.chars, "%s", fw_quantities[quantity].si);
    return unit;
}

/* No run starts so late: these are seconds, or a finer unit, since 1970. */
static void count_from_first(double *times, int count, fw_word *unit) {
    double first = INFINITY;
    for (int row = 0; row < count; row++)
        first = fmin(first, times[row]);
    for (int row = 0; row < count && first > 1e9; row++)
        times[row] -= first;
    if (first > 1e9 && !*unit->chars)
        snprintf(unit->chars, sizeof unit->chars, "%ss",
                 first > 1e18   ? "n"
                 : first > 1e15 ? "u"
                 : first > 1e12 ? "m"
                                : "");
}

static fw_status read_role(fw_table_input *in, int role, fw_error *error) {
    const fw_table *table = &in->table;
    const int column = in->column[role];
    const bool is_time = role == FW_ALONG_TIME;
    if (column < 0 && !(is_time && in->kind == FW_INLET_INPUT))
        return FW_OK;
    FW_TRY(FW_NEW(in->values[role], table->rows, error));
    double *values = in->values[role];
    in->unit[role] = (fw_word){"s"};
    if (column < 0) {
        const double interval = fw_stated_interval(table);
        for (int row = 0; row < table->rows; row++)
            values[row] = row * interval;
        return FW_OK;
    }
    if (is_time && table->kind[column] >= FW_CELL_DATE)
        return fw_table_seconds(table, column, values, error);
    for (int row = 0; row < table->rows; row++)
        FW_TRY(fw_table_number(table, row, column, &values[row], error));
    const int bare = fw_row_without(table, column, '%');
    if (bare >= 0)
        return FW_REFUSE(error, "%s:%d: %s has a %% sign in other rows, but not in this one",
                         table->path, table->lines[bare], fw_column_name(table, column).chars);
    in->unit[role] = unit_of(in, role);
    if (is_time)
        count_from_first(values, table->rows, &in->unit[role]);
    return FW_OK;
}

fw_status fw_read_table_columns(fw_table_input *in, const char *path, const char *text,
                                fw_error *error) {
    const char *names[FW_ROLES * ALIASES], **next = names;
    for (int role = 0; role < FW_ROLES; role++)
        for (const char *const *name = names_of(in->kind, role); *name; name++)
            *next++ = *name;
    *next = NULL;
    FW_TRY(fw_table_parse(&in->table, path, text, names, error));
    FW_TRY(choose_columns(in, error));
    for (int role = 0; role < FW_ROLES; role++) {
        const fw_status status = read_role(in, role, error);
        if (status == FW_BAD_INPUT)
            fw_error_append(error, "; correct the row, or delete it");
        FW_TRY(status);
    }
    const char *unit = in->unit[SIGNAL].chars;
    if (in->kind == FW_INLET_INPUT && *unit && !fw_means_no_unit(unit) &&
        !fw_unit_fits(unit, FW_PURE))
        return FW_REFUSE(error,
                         "%s: %s is in %s, but the signal is a relative change; divide it by its "
                         "mean, subtract 1, and give it the unit 1",
                         path, fw_column_name(&in->table, in->column[SIGNAL]).chars, unit);
    return FW_OK;
}

/* By its name; or else by varying, with a unit that would do or with none. */
static bool looks_like_input(const fw_table_input *in, int column) {
    static const char *const others[] = {COORDINATE("y", "1"), "nodenumber", "cellnumber", NULL};
    const fw_table *table = &in->table;
    const fw_input_form *form = &fw_input_forms[in->kind];
    const fw_column_label label = fw_heading_label(&table->heading[column], FW_PURE);
    if (in->kind == FW_INLET_INPUT)
        return is_named(table, column, names_of(in->kind, SIGNAL), FW_PURE);
    if (!varies(table, column) && fw_cell_number(fw_table_cell(table, 0, column)) == 0)
        return false;
    for (const char *const *clue = form->clues; *clue; clue++)
        if (strcasestr(label.name, *clue))
            return true;
    bool fits = !*label.unit.chars || fw_means_no_unit(label.unit.chars);
    for (int field = 0; field < FW_INPUT_FIELDS; field++)
        fits |= fw_unit_fits(label.unit.chars, form->quantities[field]);
    return fits && !fw_is_counter(table, column) && !is_named(table, column, others, FW_LENGTH);
}

fw_error fw_unused_columns(const fw_table_input *in) {
    enum { MOST_NAMED = 8 };
    fw_error list = {""};
    int count = 0;
    for (int k = 0; k < in->table.columns; k++)
        if (fw_is_numeric(&in->table, k) && !fw_has_role(in, k) && looks_like_input(in, k) &&
            count++ < MOST_NAMED)
            fw_error_append(&list, "%s%s", count > 1 ? ", " : "",
                            fw_column_name(&in->table, k).chars);
    if (count > MOST_NAMED)
        fw_error_append(&list, " and %d more", count - MOST_NAMED);
    return list;
}
