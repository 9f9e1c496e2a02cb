/* A campaign's tables, from the outcomes on disk. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "campaign/campaign.h"
#include "campaign/retry.h"
#include "campaign/table.h"

static const char *const state_names[] = {"pending", "finished", "failed"};

/* As overrides are typed, on one line. */
static fw_status describe_retry(const char *result, char **text, fw_error *error) {
    char *changes = fw_retry_read(result).changes;
    for (char *letter = changes; letter && *letter; letter++)
        *letter = (char)(*letter == '\n' ? ' ' : *letter);
    const fw_status status = fw_format(text, error, "%s",
                                       !changes   ? ""
                                       : *changes ? fw_trim(changes)
                                                  : "no change");
    free(changes);
    return status;
}

static fw_status add_figure(fw_figure_table *table, const char *name, const char *meaning,
                            fw_quantity quantity, bool at_stations, fw_error *error) {
    fw_column form = {.meaning = meaning,
                      .quantity = quantity,
                      .at_stations = at_stations,
                      .is_timing = strcmp(name, "core_seconds") == 0,
                      .unit = fw_is_scaled(quantity) ? fw_quantities[quantity].si : NULL},
              *added = NULL;
    snprintf(form.name.chars, sizeof form.name.chars, "%s", name);
    return fw_add_column(table, form, true, &added, error);
}

/* The members' figures, then those at stations, and last the coat weight. */
static fw_status lay_out(fw_figure_table *table, fw_error *error) {
    const fw_column weight = {{"coating_weight"}, "coat weight", .unit = "g/m2"};
    fw_text_column *texts[] = {&table->status, &table->file, &table->retried_with};
    fw_column *added = NULL;
    for (; table->key_count < table->sweep->count; table->key_count++)
        table->keys[table->key_count] = table->key_count;
    for (int k = 0; k < FW_COUNT(texts); k++)
        FW_TRY(FW_NEW(texts[k]->texts, table->rows, error));
    FW_TRY(FW_NEW(table->members, table->rows, error));
    FW_TRY(FW_NEW(table->scales, table->rows, error));
    for (const fw_figure *f = fw_figures; f < fw_figures + FW_FIGURES; f++)
        FW_TRY(add_figure(table, f->name, f->meaning, f->quantity, false, error));
    for (int k = 0; k < FW_STATION_FIGURES && table->stations > 0; k++)
        FW_TRY(add_figure(table, fw_station_figures[k].name, fw_station_figures[k].meaning,
                          fw_station_figures[k].quantity, true, error));
    return table->has_fluid ? fw_add_column(table, weight, false, &added, error) : FW_OK;
}

static void set_value(const fw_column *column, ptrdiff_t at, double value,
                      const fw_scales *scales) {
    column->values[at] = value;
    if (column->with_units)
        column->with_units[at] = value * fw_scale_of(scales, column->quantity);
}

static void add_outcome(fw_figure_table *table, ptrdiff_t member, const fw_outcome *outcome) {
    table->members[member] = (int)member;
    table->scales[member] = outcome->scales;
    for (int k = 0; k < FW_FIGURES; k++)
        set_value(&table->columns[k], member, outcome->figures[k], &outcome->scales);
    for (int station = 0; station < outcome->stations && station < table->stations; station++)
        for (int k = 0; k < FW_STATION_FIGURES; k++)
            set_value(&table->columns[FW_FIGURES + k], member * table->stations + station,
                      outcome->at_stations[k][station], &outcome->scales);
    if (table->has_fluid)
        table->columns[table->count - 1].with_units[member] =
            fw_coat_weight(&outcome->scales, outcome->figures[fw_figure_index("coating_mean")]);
}

static fw_status gather(const fw_campaign *campaign, fw_figure_table *table, bool *complete,
                        int *foreign, fw_error *error) {
    *table = (fw_figure_table){"campaign",
                               &campaign->sweep,
                               .rows = campaign->sweep.members,
                               .stations = campaign->most_stations,
                               .has_fluid = campaign->first->scales.known,
                               .wants_si = campaign->first->output.si,
                               .status = {"status", "finished, failed or pending"},
                               .file = {"file"},
                               .retried_with = {"retried_with", "the settings of a retry"}};
    FW_TRY(lay_out(table, error));
    *complete = true;
    for (int member = 0; member < table->rows; member++) {
        fw_path path;
        FW_TRY(fw_member_path(campaign, member, &path, error));
        const fw_outcome outcome = fw_outcome_read(path.chars, campaign->physics[member]);
        *foreign += outcome.is_foreign;
        *complete &= outcome.state != FW_MEMBER_PENDING;
        add_outcome(table, member, &outcome);
        FW_TRY(fw_format(&table->status.texts[member], error, "%s", state_names[outcome.state]));
        FW_TRY(fw_format(&table->file.texts[member], error, "%s",
                         fw_member_file(&campaign->sweep, member).chars));
        FW_TRY(describe_retry(path.chars, &table->retried_with.texts[member], error));
    }
    return FW_OK;
}

static fw_status write_both(const fw_figure_table *table, const char *directory, const char *name,
                            fw_error *error) {
    fw_path stem, path;
    FW_TRY(fw_path_with(&stem, directory, name, error));
    FW_TRY(fw_path_with(&path, stem.chars, ".csv", error));
    FW_TRY(fw_write_table_csv(table, path.chars, error));
    FW_TRY(fw_path_with(&path, stem.chars, ".nc", error));
    return fw_write_table_netcdf(table, path.chars, error);
}

typedef struct {
    fw_figure_table summary, ensemble;
    fw_lock lock;
} tables;

static fw_status summarise(const fw_campaign *campaign, tables *t, bool only_if_complete,
                           fw_campaign_tally *tally, fw_error *error) {
    fw_path csv;
    bool complete;
    FW_TRY(fw_path_with(&csv, campaign->directory, "/summary.csv", error));
    FW_TRY(gather(campaign, &t->summary, &complete, &tally->foreign, error));
    if (only_if_complete && !complete)
        return FW_OK;
    /* Shards that end together all find the campaign complete; one writing it is enough. */
    const fw_status locked = fw_lock_take(&t->lock, csv.chars, error);
    if (locked != FW_OK)
        return locked == FW_BAD_INPUT ? FW_OK : locked;
    FW_TRY(write_both(&t->summary, campaign->directory, "/summary", error));
    tally->summarised = true;
    if (!fw_sweeps_seed(&campaign->sweep))
        return FW_OK;
    FW_TRY(fw_make_ensemble(&t->summary, &t->ensemble, error));
    return write_both(&t->ensemble, campaign->directory, "/ensemble", error);
}

fw_status fw_campaign_summarise(fw_campaign *campaign, bool only_if_complete,
                                fw_campaign_tally *tally, fw_error *error) {
    tables t = {0};
    const fw_status status = summarise(campaign, &t, only_if_complete, tally, error);
    fw_lock_release(&t.lock);
    fw_figure_table_free(&t.summary);
    fw_figure_table_free(&t.ensemble);
    return status;
}
