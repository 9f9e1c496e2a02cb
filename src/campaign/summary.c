/* A campaign's table, as CSV and as NetCDF with the swept keys for coordinates. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "campaign/campaign.h"
#include "io/files/text_file.h"
#include "io/result/dataset.h"
#include "io/table/csv.h"

static const char *const state_names[] = {"pending", "finished", "failed"};

typedef struct {
    fw_campaign *campaign;
    const char **states;
    double *figures; /* one figure after another */
    fw_scales *scales;
    double *coordinates[FW_MOST_SWEPT];
    fw_word units[FW_MOST_SWEPT], shared_units[FW_MOST_SWEPT];
    fw_case *first;
    char *csv;
    fw_lock lock;
} table;

static fw_status gather(table *t, bool *complete, fw_error *error) {
    const int members = t->campaign->sweep.members;
    FW_TRY(FW_NEW(t->states, members, error));
    FW_TRY(FW_NEW(t->figures, (size_t)members * FW_FIGURES, error));
    FW_TRY(FW_NEW(t->scales, members, error));
    *complete = true;
    for (int member = 0; member < members; member++) {
        fw_path path;
        FW_TRY(fw_member_path(t->campaign, member, &path, error));
        const fw_outcome outcome = fw_outcome_read(path.chars, NULL);
        t->states[member] = state_names[outcome.state];
        t->scales[member] = outcome.scales;
        *complete &= outcome.state != FW_MEMBER_PENDING;
        for (int k = 0; k < FW_FIGURES; k++)
            t->figures[(ptrdiff_t)k * members + member] = outcome.figures[k];
    }
    return FW_OK;
}

/* With a fluid, figures again in units: times powers of the scales, or as a coat weight. */
static const struct {
    const char *heading, *figure;
    int h, x, t;
    bool weight;
} with_units[] = {{"decay_rate [1/m]", "decay_rate", .x = -1},
                  {"linear_decay_rate [1/m]", "linear_decay_rate", .x = -1},
                  {"phase_speed [m/s]", "phase_speed", .x = 1, .t = -1},
                  {"dominant_frequency [Hz]", "dominant_frequency", .t = -1},
                  {"amplitude [m]", "amplitude", .h = 1},
                  {"spanwise_wavenumber [1/m]", "spanwise_wavenumber", .x = -1},
                  {"coating_mean [m]", "coating_mean", .h = 1},
                  {"coating_weight [g/m2]", "coating_mean", .weight = true},
                  {"coating_deviation [m]", "coating_deviation", .h = 1},
                  {"ripple_amplitude [m]", "ripple_amplitude", .h = 1},
                  {"ripple_wavelength [m]", "ripple_wavelength", .x = 1}};

static double in_units(const table *t, int member, int column) {
    const fw_scales *si = &t->scales[member];
    ptrdiff_t k = 0;
    while (strcmp(fw_figures[k].name, with_units[column].figure) != 0)
        k++;
    const double figure = t->figures[k * t->campaign->sweep.members + member];
    if (with_units[column].weight)
        return fw_coat_weight(si, figure);
    return figure * pow(si->h, with_units[column].h) * pow(si->x, with_units[column].x) *
           pow(si->t, with_units[column].t);
}

/* The headings if `member` is -1. Swept values that share a unit come as plain numbers too. */
static void add_columns_with_units(const table *t, int member, fw_text *csv) {
    const fw_sweep_plan *sweep = &t->campaign->sweep;
    for (int key = 0; key < sweep->count; key++) {
        double number;
        fw_word unit;
        if (!*t->shared_units[key].chars)
            continue;
        if (member < 0)
            fw_text_add(csv, ",%s [%s]", sweep->keys[key].key, t->shared_units[key].chars);
        else if (fw_plain_value(fw_member_value(sweep, member, key), &number, &unit))
            fw_text_add(csv, ",%.12g", number);
    }
    for (int column = 0; column < FW_COUNT(with_units); column++)
        if (member < 0)
            fw_text_add(csv, ",%s", with_units[column].heading);
        else
            fw_text_add(csv, isfinite(in_units(t, member, column)) ? ",%.12g" : ",",
                        in_units(t, member, column));
}

/* Without the seconds, so that the same campaign always gives the same file. */
static fw_status write_csv(table *t, const char *path, fw_error *error) {
    const fw_sweep_plan *sweep = &t->campaign->sweep;
    fw_text csv = {0};
    for (int key = 0; key < sweep->count; key++)
        fw_text_add(&csv, "%s,", sweep->keys[key].key);
    fw_text_add(&csv, "status");
    for (int k = 0; k < FW_FIGURES - 1; k++)
        fw_text_add(&csv, ",%s", fw_figures[k].name);
    fw_text_add(&csv, ",file");
    bool has_fluid = false;
    for (int member = 0; member < sweep->members; member++)
        has_fluid |= t->scales[member].h > 0;
    for (int key = 0; key < sweep->count; key++)
        t->shared_units[key] = fw_shared_unit(&sweep->keys[key]);
    if (has_fluid)
        add_columns_with_units(t, -1, &csv);
    fw_text_add(&csv, "\n");
    for (int member = 0; member < sweep->members; member++) {
        for (int key = 0; key < sweep->count; key++) {
            fw_add_csv_text(&csv, fw_member_value(sweep, member, key));
            fw_text_add(&csv, ",");
        }
        fw_text_add(&csv, "%s", t->states[member]);
        for (int k = 0; k < FW_FIGURES - 1; k++) {
            const double figure = t->figures[(ptrdiff_t)k * sweep->members + member];
            fw_text_add(&csv, isfinite(figure) ? ",%.12g" : ",", figure);
        }
        fw_text_add(&csv, ",%s", fw_member_file(sweep, member).chars);
        if (has_fluid)
            add_columns_with_units(t, member, &csv);
        fw_text_add(&csv, "\n");
    }
    FW_TRY(fw_text_take(&csv, &t->csv, error));
    return fw_write_text(path, t->csv, error);
}

/* Numbers if all values are plain and share a unit, else text. */
static fw_status add_coordinate(table *t, int key, fw_dataset *set, int *axis, fw_error *error) {
    const fw_swept_key *swept = &t->campaign->sweep.keys[key];
    bool plain = true;
    FW_TRY(FW_NEW(t->coordinates[key], swept->count, error));
    for (int k = swept->count - 1; k >= 0 && plain; k--) {
        fw_word unit;
        plain = fw_plain_value(swept->values[k], &t->coordinates[key][k], &unit);
        if (plain && k == swept->count - 1)
            t->units[key] = unit;
        plain =
            plain && (strcmp(unit.chars, t->units[key].chars) == 0 || t->coordinates[key][k] == 0);
    }
    *axis = fw_dataset_axis(set, swept->key, swept->key, t->coordinates[key], (size_t)swept->count);
    set->arrays[*axis].unit = *t->units[key].chars ? t->units[key].chars : "1";
    set->arrays[*axis].texts = plain ? NULL : (const char *const *)swept->values;
    return FW_OK;
}

/* Figures in SI make sense only if every member has the same scales. */
static fw_status add_scales(table *t, fw_dataset *set, fw_error *error) {
    fw_campaign *campaign = t->campaign;
    FW_TRY(fw_member_case(&campaign->sweep, 0, NULL, &t->first, error));
    bool alike = t->first->scales.known;
    for (int key = campaign->sweep.count - 1, stride = 1; key >= 0 && alike;
         stride *= campaign->sweep.keys[key--].count) {
        fw_case *other = NULL;
        FW_TRY(fw_member_case(&campaign->sweep, stride * (campaign->sweep.keys[key].count - 1),
                              NULL, &other, error));
        alike = other->scales.h == t->first->scales.h && other->scales.x == t->first->scales.x;
        fw_case_free(other);
    }
    fw_dataset_number(set, "scale_h", alike ? t->first->scales.h : NAN);
    fw_dataset_number(set, "scale_x", alike ? t->first->scales.x : NAN);
    fw_dataset_number(set, "scale_t", alike ? t->first->scales.t : NAN);
    fw_dataset_number(set, "scale_u", alike ? t->first->scales.u : NAN);
    return FW_OK;
}

static fw_status write_netcdf(table *t, const char *path, fw_error *error) {
    const fw_sweep_plan *sweep = &t->campaign->sweep;
    fw_dataset set = {.content = "campaign"};
    int axes[FW_MOST_SWEPT] = {0};
    for (int key = 0; key < sweep->count; key++)
        FW_TRY(add_coordinate(t, key, &set, &axes[key], error));
    FW_TRY(add_scales(t, &set, error));
    fw_dataset_array(&set, "status", "finished, failed or pending", NULL, sweep->count, axes)
        ->texts = t->states;
    for (int k = 0; k < FW_FIGURES; k++)
        fw_dataset_array(&set, fw_figures[k].name, fw_figures[k].meaning,
                         t->figures + (ptrdiff_t)k * sweep->members, sweep->count, axes)
            ->unit = fw_figures[k].unit;
    return fw_dataset_write(&set, path, error);
}

static fw_status summarise(table *t, bool only_if_complete, bool *written, fw_error *error) {
    fw_path csv, netcdf;
    bool complete;
    FW_TRY(fw_path_with(&csv, t->campaign->directory, "/summary.csv", error));
    FW_TRY(fw_path_with(&netcdf, t->campaign->directory, "/summary.nc", error));
    FW_TRY(gather(t, &complete, error));
    if (only_if_complete && !complete)
        return FW_OK;
    /* Shards that end together all find the campaign complete; one writing it is enough. */
    const fw_status locked = fw_lock_take(&t->lock, csv.chars, error);
    if (locked != FW_OK)
        return locked == FW_BAD_INPUT ? FW_OK : locked;
    FW_TRY(write_csv(t, csv.chars, error));
    FW_TRY(write_netcdf(t, netcdf.chars, error));
    *written = true;
    return FW_OK;
}

fw_status fw_campaign_summarise(fw_campaign *campaign, bool only_if_complete, bool *written,
                                fw_error *error) {
    table t = {.campaign = campaign};
    const fw_status status = summarise(&t, only_if_complete, written, error);
    fw_lock_release(&t.lock);
    for (int key = 0; key < FW_MOST_SWEPT; key++)
        free(t.coordinates[key]);
    fw_case_free(t.first);
    free(t.states);
    free(t.scales);
    free(t.figures);
    free(t.csv);
    return status;
}
