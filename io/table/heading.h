/* A column's heading: its name, and its unit in any of the ways that people attach one. */
#ifndef FW_IO_TABLE_HEADING_H
#define FW_IO_TABLE_HEADING_H

#include "io/table/record.h"
#include "io/units/units.h"

typedef struct {
    char text[120]; /* as written; empty if there is none */
    fw_word unit;   /* from a row of units below it */
} fw_heading;

typedef struct {
    char name[120];
    fw_word unit; /* empty if it states none */
} fw_column_label;

/* "x [mm]" and "x (mm)" state a unit whatever it is. "x/mm", "x_mm", "x in mm" and the like do so
 * only if it measures `quantity`. */
fw_column_label fw_heading_label(const fw_heading *heading, fw_quantity quantity);

/* Cuts a line into `least` to `most` headings, by whichever separator gives that many. Returns how
 * many, or 0. */
int fw_split_headings(const char *line, int least, int most, fw_heading *headings);

/* Whether a cell in a row of its own can only be a unit. */
bool fw_looks_like_unit(const char *cell);

/* Without its brackets. */
fw_word fw_bare_unit(const char *cell);

#endif
