/* A 2-D zone of one rank round a steady jet, on cells of its own. */
#ifndef FW_ZONE_JET_LINE_H
#define FW_ZONE_JET_LINE_H

#include "resolution/grid_choice.h"
#include "zone/steady.h"
#include "zone/zone.h"

/* Each grid in a search for one that is fine enough has so many times the cells of the last. */
#define FW_FINER_BY 1.7
enum { FW_MOST_GRIDS = 6, FW_MOST_FAILED_GRIDS = 3 };

/* The strip above the jet. */
typedef struct {
    double length, cell;
    double widening; /* if not 0, the cells grow by this share of their way past 12 half-widths */
} fw_upper_strip;

/* Its problem points into it, so it must not be moved. Start it zeroed, and close it also after a
 * failure. */
typedef struct {
    fw_grid_choice choice;
    fw_grid grid;
    fw_zone *zone;
} fw_jet_line;

/* With the knife model's film. */
fw_status fw_jet_line_open(fw_jet_line *line, const fw_steady_task *task, fw_upper_strip above,
                           double refinement, fw_error *error);
void fw_jet_line_close(fw_jet_line *line);

#endif
