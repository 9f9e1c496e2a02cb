/* The figures that a campaign keeps of each member. */
#ifndef FW_CAMPAIGN_FIGURES_H
#define FW_CAMPAIGN_FIGURES_H

#include "analysis/analysis.h"

/* All that they are taken from. */
typedef struct {
    fw_analysis analysis;
    double low_order_share, resolution_warning, grid_error_x, grid_error_z;
    double steps, cell_steps, core_seconds;
} fw_member_record;

typedef struct {
    const char *name, *meaning;
    size_t offset; /* in the record */
    fw_quantity quantity;
} fw_figure;

/* The last three are a member's cost. Only the very last differs from run to run. */
enum { FW_FIGURES = 29, FW_FIRST_COST = FW_FIGURES - 3 };
extern const fw_figure fw_figures[FW_FIGURES];

int fw_figure_index(const char *name);

#endif
