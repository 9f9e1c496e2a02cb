/* A campaign's table, as CSV and as NetCDF with the swept keys for coordinates. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "campaign/campaign.h"
#include "io/files/text_file.h"
#include "io/result/dataset.h"
#include "io/table/csv.h"
#include "io/units/units.h"

static const char *const state_names[] = {"pending", "finished", "failed"};

typedef struct {
    fw_campaign *campaign;
    const char **states;
    double *figures; /* one figure after another */
    fw_scales *scales;
    double *coordinates[FW_MOST_SWEPT];
    fw_word units[FW_MOST_SWEPT], shared_units[FW_MOST_SWEPT];
    bool has_fluid;
    double *in_si; /* the scales, and then the figures, of summary.nc */
    char *csv;
    fw_lock lock;
} table;

static fw_status gather(table *t, bool *complete, int *foreign, fw_error *error) {
    const int members = t->campaign->sweep.members;
    FW_TRY(FW_NEW(t->states, members, error));
    FW_TRY(FW_NEW(t->figures, (size_t)members * FW_FIGURES, error));
    FW_TRY(FW_NEW(t->scales, members, error));
    *complete = true;
    for (int member = 0; member < members; member++) {
        fw_path path;
        FW_TRY(fw_member_path(t->campaign, member, &path, error));
        const fw_outcome outcome = fw_outcome_read(path.chars, t->campaign->physics[member]);
        *foreign += outcome.is_foreign;
        t->states[member] = state_names[outcome.state];
        t->scales[member] = outcome.scales;
        t->has_fluid |= outcome.scales.known;
        *complete &= outcome.state != FW_MEMBER_PENDING;
        for (int k = 0; k < FW_FIGURES; k++)
            t->figures[(ptrdiff_t)k * members + member] = outcome.figures[k];
    }
    return FW_OK;
}

static double figure_of(const table *t, int member, int k) {
    return t->figures[(ptrdiff_t)k * t->campaign->sweep.members + member];
}

static double in_si(const table *t, int member, int k) {
    return figure_of(t, member, k) * fw_scale_of(&t->scales[member], fw_figures[k].quantity);
}

static void add_in_unit(fw_text *csv, int member, const char *name, const char *unit,
                        double value) {
    if (member < 0)
        fw_text_add(csv, ",%s [%s]", name, unit);
    else
        fw_text_add(csv, isfinite(value) ? ",%.12g" : ",", value);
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
    const int row = member < 0 ? 0 : member, coating = fw_figure_index("coating_mean");
    for (int k = 0; k < FW_FIGURES; k++) {
        if (fw_figures[k].name_in_si)
            add_in_unit(csv, member, fw_figures[k].name, fw_quantities[fw_figures[k].quantity].si,
                        in_si(t, row, k));
        if (k == coating)
            add_in_unit(csv, member, "coating_weight", "g/m2",
                        fw_coat_weight(&t->scales[row], figure_of(t, row, k)));
    }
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

    for (int key = 0; key < sweep->count; key++)
        t->shared_units[key] = fw_shared_unit(&sweep->keys[key]);
    if (t->has_fluid)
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
        if (t->has_fluid)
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

/* Each member has scales of its own. They are attributes too only if all members agree on them. */
static fw_status add_si(table *t, fw_dataset *set, const int *axes, fw_error *error) {
    static const struct {
        const char *name;
        fw_quantity quantity;
    } scales[] = {{"scale_h", FW_THICKNESS},
                  {"scale_x", FW_LENGTH},
                  {"scale_t", FW_TIME},
                  {"scale_u", FW_VELOCITY}};
    const int members = t->campaign->sweep.members, rank = t->campaign->sweep.count;
    const fw_scales *common = NULL;
    bool alike = true;
    FW_TRY(FW_NEW(t->in_si, (size_t)members * (FW_COUNT(scales) + FW_FIGURES), error));
    double *next = t->in_si;
    for (const fw_scales *own = t->scales; own < t->scales + members; own++) {
        common = own->known && !common ? own : common;
        alike &= !own->known || (own->h == common->h && own->x == common->x);
    }
    for (int k = 0; k < FW_COUNT(scales); k++, next += members) {
        for (int member = 0; member < members; member++)
            next[member] = fw_scale_of(&t->scales[member], scales[k].quantity);
        fw_dataset_array(set, scales[k].name, "what a dimensionless 1 stands for", next, rank, axes)
            ->unit = fw_quantities[scales[k].quantity].si;
        fw_dataset_number(set, scales[k].name,
                          common && alike ? fw_scale_of(common, scales[k].quantity) : NAN);
    }
    for (int k = 0; k < FW_FIGURES; k++, next += members) {
        if (!fw_figures[k].name_in_si)
            continue;
        for (int member = 0; member < members; member++)
            next[member] = in_si(t, member, k);
        fw_dataset_array(set, fw_figures[k].name_in_si, fw_figures[k].meaning, next, rank, axes)
            ->unit = fw_quantities[fw_figures[k].quantity].si;
    }
    return FW_OK;
}

static fw_status write_netcdf(table *t, const char *path, fw_error *error) {
    const fw_sweep_plan *sweep = &t->campaign->sweep;
    fw_dataset set = {.content = "campaign"};
    int axes[FW_MOST_SWEPT] = {0};
    for (int key = 0; key < sweep->count; key++)
        FW_TRY(add_coordinate(t, key, &set, &axes[key], error));

    fw_dataset_array(&set, "status", "finished, failed or pending", NULL, sweep->count, axes)
        ->texts = t->states;
    for (int k = 0; k < FW_FIGURES; k++)
        fw_dataset_array(&set, fw_figures[k].name, fw_figures[k].meaning,
                         t->figures + (ptrdiff_t)k * sweep->members, sweep->count, axes)
            ->unit = fw_figures[k].quantity == FW_ANGLE ? "degree" : "1";
    FW_TRY(t->has_fluid ? add_si(t, &set, axes, error) : FW_OK);
    return fw_dataset_write(&set, path, error);
}

static fw_status summarise(table *t, bool only_if_complete, fw_campaign_tally *tally,
                           fw_error *error) {
    fw_path csv, netcdf;
    bool complete;
    FW_TRY(fw_path_with(&csv, t->campaign->directory, "/summary.csv", error));
    FW_TRY(fw_path_with(&netcdf, t->campaign->directory, "/summary.nc", error));
    FW_TRY(gather(t, &complete, &tally->foreign, error));
    if (only_if_complete && !complete)
        return FW_OK;
    /* Shards that end together all find the campaign complete; one writing it is enough. */
    const fw_status locked = fw_lock_take(&t->lock, csv.chars, error);
    if (locked != FW_OK)
        return locked == FW_BAD_INPUT ? FW_OK : locked;
    FW_TRY(write_csv(t, csv.chars, error));
    FW_TRY(write_netcdf(t, netcdf.chars, error));
    tally->summarised = true;
    return FW_OK;
}

fw_status fw_campaign_summarise(fw_campaign *campaign, bool only_if_complete,
                                fw_campaign_tally *tally, fw_error *error) {
    table t = {.campaign = campaign};
    const fw_status status = summarise(&t, only_if_complete, tally, error);
    fw_lock_release(&t.lock);
    for (int key = 0; key < FW_MOST_SWEPT; key++)
        free(t.coordinates[key]);
    free(t.in_si);
    free(t.states);
    free(t.scales);
    free(t.figures);
    free(t.csv);
    return status;
}
