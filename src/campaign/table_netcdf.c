/* A table as arrays, with the swept keys for coordinates. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "campaign/table.h"
#include "io/result/dataset.h"

/* What the dataset points at. */
typedef struct {
    fw_dataset set;
    int axes[FW_MOST_SWEPT + 1]; /* the keys, and then the stations */
    double *coordinates[FW_MOST_SWEPT], *scales, station_numbers[FW_MOST_STATIONS];
    fw_word units[FW_MOST_SWEPT], names_in_si[FW_DATASET_ARRAYS];
} arrays;

/* Numbers if all values are plain and share a unit, else text. */
static fw_status add_coordinate(arrays *a, const fw_swept_key *swept, int key, fw_error *error) {
    bool plain = true;
    FW_TRY(FW_NEW(a->coordinates[key], swept->count, error));
    for (int k = swept->count - 1; k >= 0 && plain; k--) {
        fw_word unit;
        plain = fw_plain_value(swept->values[k], &a->coordinates[key][k], &unit);
        if (plain && k == swept->count - 1)
            a->units[key] = unit;
        plain =
            plain && (strcmp(unit.chars, a->units[key].chars) == 0 || a->coordinates[key][k] == 0);
    }
    a->axes[key] =
        fw_dataset_axis(&a->set, swept->key, swept->key, a->coordinates[key], (size_t)swept->count);
    fw_array *axis = &a->set.arrays[a->axes[key]];
    axis->unit = *a->units[key].chars ? a->units[key].chars : "1";
    axis->texts = plain ? NULL : (const char *const *)swept->values;
    return FW_OK;
}

/* Each row has scales of its own. They are attributes too only if all rows agree on them. */
static fw_status add_scales(arrays *a, const fw_figure_table *table, fw_error *error) {
    static const struct {
        const char *name;
        fw_quantity quantity;
    } scales[] = {{"scale_h", FW_THICKNESS},
                  {"scale_x", FW_LENGTH},
                  {"scale_t", FW_TIME},
                  {"scale_u", FW_VELOCITY}};
    const fw_scales *common = NULL;
    bool alike = true;
    FW_TRY(FW_NEW(a->scales, (size_t)table->rows * FW_COUNT(scales), error));
    for (const fw_scales *own = table->scales; own < table->scales + table->rows; own++) {
        common = own->known && !common ? own : common;
        alike &= !own->known || (own->h == common->h && own->x == common->x);
    }
    for (ptrdiff_t k = 0; k < FW_COUNT(scales); k++) {
        double *values = a->scales + k * table->rows;
        for (int row = 0; row < table->rows; row++)
            values[row] = fw_scale_of(&table->scales[row], scales[k].quantity);
        fw_dataset_array(&a->set, scales[k].name, "what a dimensionless 1 stands for", values,
                         table->key_count, a->axes)
            ->unit = fw_quantities[scales[k].quantity].si;
        fw_dataset_number(&a->set, scales[k].name,
                          common && alike ? fw_scale_of(common, scales[k].quantity) : NAN);
    }
    return FW_OK;
}

static void add_column(arrays *a, const fw_figure_table *table, int which) {
    const fw_column *column = &table->columns[which];
    const int rank = table->key_count + column->at_stations;
    const bool in_unit = column->with_units && (table->wants_si || !column->values);
    fw_dataset_array(&a->set, column->name.chars, column->meaning,
                     in_unit ? column->with_units : column->values, rank, a->axes)
        ->unit = in_unit                        ? column->unit
                 : column->quantity == FW_ANGLE ? "degree"
                                                : "1";
    if (!column->with_units || !column->values)
        return;
    char *name = a->names_in_si[which].chars;
    snprintf(name, sizeof(fw_word), "%.36s_si", column->name.chars);
    fw_dataset_array(&a->set, name, column->meaning, column->with_units, rank, a->axes)->unit =
        column->unit;
}

static void add_texts(arrays *a, const fw_figure_table *table, const fw_text_column *column) {
    if (column->texts)
        fw_dataset_array(&a->set, column->name, column->meaning, NULL, table->key_count, a->axes)
            ->texts = (const char *const *)column->texts;
}

static fw_status write_with(arrays *a, const fw_figure_table *table, const char *path,
                            fw_error *error) {
    a->set.content = table->content;
    for (int k = 0; k < table->key_count; k++)
        FW_TRY(add_coordinate(a, &table->sweep->keys[table->keys[k]], k, error));
    for (int k = 0; k < table->stations; k++)
        a->station_numbers[k] = k + 1;
    if (table->stations > 0)
        a->axes[table->key_count] = fw_dataset_axis(&a->set, "station", "number of a station",
                                                    a->station_numbers, (size_t)table->stations);
    add_texts(a, table, &table->status);
    add_texts(a, table, &table->retried_with);
    for (int k = 0; k < table->count; k++)
        add_column(a, table, k);
    FW_TRY(table->has_fluid ? add_scales(a, table, error) : FW_OK);
    if (table->has_fluid && table->wants_si)
        a->set.attributes[a->set.attribute_count++] = (fw_attribute){"output_units", "si"};
    return fw_dataset_write(&a->set, path, error);
}

fw_status fw_write_table_netcdf(const fw_figure_table *table, const char *path, fw_error *error) {
    arrays *a = NULL;
    FW_TRY(FW_NEW(a, 1, error));
    const fw_status status = write_with(a, table, path, error);
    for (int k = 0; k < FW_MOST_SWEPT; k++)
        free(a->coordinates[k]);
    free(a->scales);
    free(a);
    return status;
}
