/* The operating points of a line: the rows of a table whose headings are case keys, or the members
 * of a [sweep]. Not collective. */
#ifndef FW_CAMPAIGN_POINTS_H
#define FW_CAMPAIGN_POINTS_H

#include "base/warning.h"
#include "campaign/sweep.h"
#include "io/case/keys.h"
#include "io/table/table.h"

typedef struct {
    const fw_settings *settings;
    fw_table table;      /* unused for a sweep */
    fw_sweep_plan sweep; /* unused for a table */
    int count, columns;
    const fw_key **keys; /* that a table's columns set; NULL for the others */
    fw_word *unit;
    int measured;           /* the column of measured coat weights, or -1 */
    double measured_factor; /* to g/m2 */
} fw_operating_points;

/* From the table at `path`, or if that is NULL from the sweep. Without either, the case is the one
 * point. Close them also after a failure. */
fw_status fw_points_open(fw_operating_points *points, const char *path, const fw_settings *settings,
                         fw_adviser adviser, fw_error *error);
void fw_points_close(fw_operating_points *points);

fw_status fw_point_case(const fw_operating_points *points, int point, fw_purpose purpose,
                        fw_case **setup, fw_error *error);

/* "table.csv:12", or a member's values. */
fw_origin fw_point_name(const fw_operating_points *points, int point);

/* In g/m2; NaN if there is none. */
double fw_point_measured(const fw_operating_points *points, int point);

/* The points' own columns, each with a comma after it. */
void fw_add_point_headings(fw_text *csv, const fw_operating_points *points);
void fw_add_point_cells(fw_text *csv, const fw_operating_points *points, int point);

#endif
