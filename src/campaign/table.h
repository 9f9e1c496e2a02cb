/* Figures over the swept keys: the summary, with a row for each member, or the ensemble, with one
 * for all the seeds of each. Not collective. */
#ifndef FW_CAMPAIGN_TABLE_H
#define FW_CAMPAIGN_TABLE_H

#include "campaign/figures.h"
#include "campaign/sweep.h"

typedef struct {
    fw_word name;
    const char *meaning;
    fw_quantity quantity;
    bool at_stations;   /* a row has a value for each */
    bool is_timing;     /* the CSV leaves it out, so that one campaign always gives the same file */
    double *values;     /* dimensionless; NULL if it has only a value in `unit` */
    const char *unit;   /* NULL if it has none */
    double *with_units; /* NULL without a fluid */
} fw_column;

typedef struct {
    const char *name, *meaning;
    char **texts;
} fw_text_column;

/* Free it also after a failure. */
typedef struct {
    const char *content;
    const fw_sweep_plan *sweep;
    int keys[FW_MOST_SWEPT], key_count; /* those of the sweep that tell its rows apart */
    int rows, stations;
    int *members;      /* one for each row, for those keys' values */
    fw_scales *scales; /* of each row */
    bool has_fluid, wants_si;
    fw_column columns[3 * (FW_FIGURES + FW_STATION_FIGURES) + 5];
    int count;
    fw_text_column status, file, retried_with; /* the summary's */
} fw_figure_table;

static inline int fw_values_in_row(const fw_figure_table *table, const fw_column *column) {
    return column->at_stations ? table->stations : 1;
}

/* Adds a column like `form`, full of NaN. It gets dimensionless values if `has_plain`. */
fw_status fw_add_column(fw_figure_table *table, fw_column form, bool has_plain, fw_column **added,
                        fw_error *error);
void fw_figure_table_free(fw_figure_table *table);

/* table_csv.c and table_netcdf.c */
fw_status fw_write_table_csv(const fw_figure_table *table, const char *path, fw_error *error);
fw_status fw_write_table_netcdf(const fw_figure_table *table, const char *path, fw_error *error);

/* ensemble.c */
bool fw_sweeps_seed(const fw_sweep_plan *sweep);
fw_status fw_make_ensemble(const fw_figure_table *summary, fw_figure_table *ensemble,
                           fw_error *error);

#endif
