#include "campaign/points.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/table/csv.h"

static bool is_sweep(const fw_operating_points *points) {
    return points->sweep.count > 0;
}

static bool is_numeric(const fw_key *key) {
    return key->kind == FW_NUMBER || key->kind == FW_INTEGER || key->kind == FW_FIELD;
}

/* The heading of a column that is meant as a key must be one, or its values would go unused. */
static bool looks_like_key(const char *name) {
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        if (strncasecmp(name, key->name, strcspn(key->name, ".") + 1) == 0 ||
            (strpbrk(name, "._ -") && fw_is_slip(name, key->name)))
            return true;
    return false;
}

static fw_status read_heading(fw_operating_points *points, int column, fw_error *unused,
                              fw_error *error) {
    const fw_table *table = &points->table;
    const fw_heading *heading = &table->heading[column];
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        if (strncasecmp(heading->text, key->name, strcspn(key->name, ".") + 2) != 0)
            continue;
        const fw_column_label label = fw_table_label(table, column, key->quantity);
        if (!fw_same_word(label.name, key->name))
            continue;
        for (int other = 0; other < column; other++)
            if (points->keys[other] == key)
                return FW_REFUSE(error, "two columns set %s; remove one", key->name);
        if (is_numeric(key) && fw_is_numeric(table, column) && fw_is_scaled(key->quantity) &&
            !*label.unit.chars)
            return FW_REFUSE(
                error,
                "column %d (%s) has no unit; add one in brackets, such as %s, or [dimensionless]",
                column + 1, heading->text, fw_quantities[key->quantity].examples);
        points->keys[column] = key;
        points->unit[column] = strcmp(label.unit.chars, "-") == 0 ? (fw_word){""} : label.unit;
        return FW_OK;
    }
    const fw_column_label label = fw_table_label(table, column, FW_AREAL_MASS);
    if (looks_like_key(label.name))
        return FW_REFUSE(error, "column %d: unknown key '%s'; %s", column + 1, label.name,
                         fw_key_hint(label.name).chars);
    if (!fw_same_word(label.name, "measured")) {
        if (fw_is_numeric(table, column) && strlen(unused->message) < 300)
            fw_error_append(unused, "%s'%s'", *unused->message ? ", " : "", heading->text);
        return FW_OK;
    }
    if (!*label.unit.chars)
        return FW_REFUSE(error, "column %d has no unit; head it measured [g/m2]", column + 1);
    if (points->measured >= 0)
        return FW_REFUSE(error, "two columns are headed measured; rename one");
    points->measured = column;
    FW_TRY(fw_unit_in_si(label.unit.chars, FW_AREAL_MASS, &points->measured_factor, error));
    points->measured_factor *= 1e3;
    return FW_OK;
}

/* A last row that has no label may still be the sum of the others, to its rounding. So is the third
 * of 50, 100 and 150, by chance. */
static bool ends_with_sums(const fw_table *table) {
    const int last = table->rows - 1;
    int sums = 0;
    for (int k = 0; k < table->columns && last > 2; k++) {
        const double given = fw_cell_number(fw_table_cell(table, last, k));
        double sum = 0;
        for (int row = 0; row < last && !isnan(given); row++)
            sum += fw_cell_number(fw_table_cell(table, row, k));
        if (!isnan(given) && !(fabs(sum - given) <= 1e-4 * fabs(given)))
            return false;
        sums += !isnan(given);
    }
    return sums > 1;
}

static fw_status make_room(fw_operating_points *points, int columns, fw_error *error) {
    points->columns = columns;
    FW_TRY(FW_NEW(points->keys, columns, error));
    return FW_NEW(points->unit, columns, error);
}

static fw_status read_table(fw_operating_points *points, const char *path, fw_adviser adviser,
                            fw_error *error) {
    const char *names[FW_MOST_KEYS + 2] = {"measured"};
    for (int k = 0; k < fw_key_count; k++)
        names[k + 1] = fw_keys[k].name;
    fw_error unused = {""};
    bool any = false;
    if (fw_settings_sweep(points->settings))
        return FW_REFUSE(error, "%s: the case has a [sweep] too; remove that, or --table", path);
    FW_TRY(fw_table_read(&points->table, path, names, error));
    fw_advise_on_table(adviser, &points->table);
    if (ends_with_sums(&points->table))
        fw_warn(adviser, "%s: line %d is left out, since it holds the sums of the rows above", path,
                points->table.lines[--points->table.rows]);
    points->count = points->table.rows;
    FW_TRY(make_room(points, points->table.columns, error));
    for (int column = 0; column < points->columns; column++) {
        FW_TRY(fw_error_locate(error, read_heading(points, column, &unused, error), path));
        any |= points->keys[column] != NULL;
    }
    if (!any)
        return FW_REFUSE(
            error, "%s: no heading is a case key; head the columns as in film.speed [m/min]", path);
    if (*unused.message)
        fw_warn(adviser, "%s: columns that are not case keys are copied, and set nothing: %s", path,
                unused.message);
    return FW_OK;
}

fw_status fw_points_open(fw_operating_points *points, const char *path, const fw_settings *settings,
                         fw_adviser adviser, fw_error *error) {
    *points = (fw_operating_points){.settings = settings, .count = 1, .measured = -1};
    if (path)
        return read_table(points, path, adviser, error);
    if (!fw_settings_sweep(settings))
        return FW_OK;
    FW_TRY(fw_sweep_read(&points->sweep, settings, error));
    points->count = points->sweep.members;
    FW_TRY(make_room(points, points->sweep.count, error));
    for (int column = 0; column < points->columns; column++)
        points->unit[column] = fw_shared_unit(&points->sweep.keys[column]);
    return FW_OK;
}

void fw_points_close(fw_operating_points *points) {
    free(points->keys);
    free(points->unit);
    fw_table_free(&points->table);
    fw_sweep_free(&points->sweep);
}

fw_origin fw_point_name(const fw_operating_points *points, int point) {
    fw_origin name = {""};
    if (is_sweep(points))
        snprintf(name.chars, sizeof name.chars, "%s", fw_member_label(&points->sweep, point).chars);
    else if (points->columns > 0)
        snprintf(name.chars, sizeof name.chars, "%s:%d", points->table.path,
                 points->table.lines[point]);
    return name;
}

static fw_status put_cell(const fw_operating_points *points, int point, int column,
                          fw_settings *settings, fw_error *error) {
    const fw_key *key = points->keys[column];
    const char *cell = fw_table_cell(&points->table, point, column);
    const fw_origin name = fw_point_name(points, point);
    double number;
    if (*cell && !points->table.misaligned[point] &&
        !(is_numeric(key) && *points->unit[column].chars) && isnan(fw_cell_number(cell)))
        return fw_settings_put(settings, key->name, cell, name.chars, false, error);
    FW_TRY(fw_table_number(&points->table, point, column, &number, error));
    char value[2 * sizeof(fw_word) + 1];
    snprintf(value, sizeof value, "%s%s%s", fw_exact(number).chars,
             *points->unit[column].chars ? " " : "", points->unit[column].chars);
    return fw_settings_put(settings, key->name, value, name.chars, false, error);
}

fw_status fw_point_case(const fw_operating_points *points, int point, fw_purpose purpose,
                        fw_case **setup, fw_error *error) {
    fw_settings settings = {0};
    *setup = NULL;
    fw_status status = fw_settings_copy(&settings, points->settings, error);
    for (int column = 0; column < points->columns && status == FW_OK; column++)
        if (is_sweep(points))
            status = fw_settings_put(&settings, points->sweep.keys[column].key,
                                     fw_member_value(&points->sweep, point, column),
                                     points->sweep.keys[column].setting->place,
                                     points->sweep.keys[column].setting->from_file, error);
        else if (points->keys[column])
            status = put_cell(points, point, column, &settings, error);
    if (status == FW_OK)
        status = fw_case_resolve(&settings, purpose, setup, error);
    fw_settings_free(&settings);
    return status;
}

double fw_point_measured(const fw_operating_points *points, int point) {
    return points->measured < 0
               ? NAN
               : points->measured_factor *
                     fw_cell_number(fw_table_cell(&points->table, point, points->measured));
}

void fw_add_point_headings(fw_text *csv, const fw_operating_points *points) {
    for (int column = 0; column < points->columns; column++) {
        const fw_heading *heading = is_sweep(points) ? NULL : &points->table.heading[column];
        const char *unit = heading ? heading->unit.chars : points->unit[column].chars;
        char text[256];
        snprintf(text, sizeof text, *unit ? "%s [%s]" : "%s",
                 heading ? heading->text : points->sweep.keys[column].key, unit);
        fw_add_csv_text(csv, text);
        fw_text_add(csv, ",");
    }
}

void fw_add_point_cells(fw_text *csv, const fw_operating_points *points, int point) {
    for (int column = 0; column < points->columns; column++) {
        const char *cell = is_sweep(points) ? fw_member_value(&points->sweep, point, column)
                                            : fw_table_cell(&points->table, point, column);
        double number =
            !is_sweep(points) && strchr(cell, ',') && fw_is_numeric(&points->table, column)
                ? fw_cell_number(cell)
                : NAN;
        fw_word unit;
        if (is_sweep(points) && *points->unit[column].chars)
            fw_plain_value(cell, &number, &unit);
        fw_add_csv_text(csv, isnan(number) ? cell : fw_exact(number).chars);
        fw_text_add(csv, ",");
    }
}
