/* Means over the seeds, with their scatter. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "campaign/table.h"

static bool is_seed(const fw_swept_key *swept) {
    return strcmp(strchr(swept->key, '.') + 1, "seed") == 0;
}

bool fw_sweeps_seed(const fw_sweep_plan *sweep) {
    bool any = false;
    for (int key = 0; key < sweep->count; key++)
        any |= is_seed(&sweep->keys[key]);
    return any;
}

static int row_of(const fw_sweep_plan *sweep, int member) {
    int row = 0;
    for (int key = sweep->count - 1, step = 1; key >= 0; member /= sweep->keys[key--].count)
        if (!is_seed(&sweep->keys[key])) {
            row += step * (member % sweep->keys[key].count);
            step *= sweep->keys[key].count;
        }
    return row;
}

/* The row of a member that has finished, and else -1. */
static int row_if_finished(const fw_figure_table *summary, int member) {
    return strcmp(summary->status.texts[member], "finished") == 0 ? row_of(summary->sweep, member)
                                                                  : -1;
}

enum { MEAN, DEVIATION, ERROR, STATISTICS };

/* A figure that any finished member lacks has no mean: those that have it are no fair sample. */
static void average(const fw_figure_table *summary, const double *values, ptrdiff_t each,
                    const fw_figure_table *ensemble, double *const of[STATISTICS]) {
    const double *counts = ensemble->columns[0].values;
    for (ptrdiff_t k = 0; k < ensemble->rows * each; k++)
        of[MEAN][k] = of[DEVIATION][k] = of[ERROR][k] = 0;
    for (int member = 0; member < summary->rows; member++) {
        const ptrdiff_t row = row_if_finished(summary, member);
        for (ptrdiff_t k = 0; k < each && row >= 0;
             k++) { /* Welford's, counting in the error's place */
            const ptrdiff_t at = row * each + k;
            const double value = values[member * each + k], surprise = value - of[MEAN][at];
            of[MEAN][at] += surprise / ++of[ERROR][at];
            of[DEVIATION][at] += surprise * (value - of[MEAN][at]);
        }
    }
    for (ptrdiff_t k = 0; k < ensemble->rows * each; k++) {
        const double count = counts[k / each];
        of[MEAN][k] = count > 0 ? of[MEAN][k] : NAN;
        of[DEVIATION][k] = count > 1 ? sqrt(of[DEVIATION][k] / (count - 1)) : NAN;
        of[ERROR][k] = of[DEVIATION][k] / sqrt(count);
    }
}

static fw_status add_figure(const fw_figure_table *summary, const fw_column *figure,
                            fw_figure_table *ensemble, fw_error *error) {
    static const char *const suffixes[STATISTICS] = {"", "_deviation", "_error"},
                             *const meanings[STATISTICS] = {NULL,
                                                            "standard deviation between the seeds",
                                                            "standard error of the mean"};
    double *values[STATISTICS], *with_units[STATISTICS];
    for (int k = 0; k < STATISTICS; k++) {
        fw_column form = *figure, *added = NULL;
        snprintf(form.name.chars, sizeof form.name.chars, "%.28s%s", figure->name.chars,
                 suffixes[k]);
        form.meaning = k == MEAN ? figure->meaning : meanings[k];
        FW_TRY(fw_add_column(ensemble, form, figure->values != NULL, &added, error));
        values[k] = added->values;
        with_units[k] = added->with_units;
    }
    if (figure->values)
        average(summary, figure->values, fw_values_in_row(summary, figure), ensemble, values);
    if (figure->with_units)
        average(summary, figure->with_units, fw_values_in_row(summary, figure), ensemble,
                with_units);
    return FW_OK;
}

static fw_status add_counts(const fw_figure_table *summary, fw_figure_table *ensemble,
                            fw_error *error) {
    fw_column *count = NULL, *retried = NULL;
    FW_TRY(fw_add_column(ensemble, (fw_column){{"count"}, "members that have finished"}, true,
                         &count, error));
    FW_TRY(fw_add_column(ensemble, (fw_column){{"retried"}, "those of them that were retried"},
                         true, &retried, error));
    for (int row = 0; row < ensemble->rows; row++)
        count->values[row] = retried->values[row] = 0;
    for (int member = 0; member < summary->rows; member++) {
        const int row = row_of(summary->sweep, member);
        const bool finished = row_if_finished(summary, member) >= 0;
        ensemble->members[row] = member;
        if (!ensemble->scales[row].known)
            ensemble->scales[row] = summary->scales[member];
        count->values[row] += finished;
        retried->values[row] += finished && *summary->retried_with.texts[member];
    }
    return FW_OK;
}

/* One member's own error gives way to the ensemble's, which has its name. */
static bool is_an_error(const char *name) {
    return strlen(name) > 6 && strcmp(name + strlen(name) - 6, "_error") == 0;
}

fw_status fw_make_ensemble(const fw_figure_table *summary, fw_figure_table *ensemble,
                           fw_error *error) {
    const fw_sweep_plan *sweep = summary->sweep;
    *ensemble = (fw_figure_table){"ensemble",
                                  sweep,
                                  .rows = row_of(sweep, sweep->members - 1) + 1,
                                  .stations = summary->stations,
                                  .has_fluid = summary->has_fluid,
                                  .wants_si = summary->wants_si};
    for (int key = 0; key < sweep->count; key++)
        if (!is_seed(&sweep->keys[key]))
            ensemble->keys[ensemble->key_count++] = key;
    FW_TRY(FW_NEW(ensemble->members, ensemble->rows, error));
    FW_TRY(FW_NEW(ensemble->scales, ensemble->rows, error));
    FW_TRY(add_counts(summary, ensemble, error));
    for (const fw_column *figure = summary->columns; figure < summary->columns + summary->count;
         figure++)
        FW_TRY(is_an_error(figure->name.chars) ? FW_OK
                                               : add_figure(summary, figure, ensemble, error));
    return FW_OK;
}
