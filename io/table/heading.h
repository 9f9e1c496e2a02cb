/* A column's heading: its name, and its unit in any of the ways that people attach one. */
#ifndef FW_IO_TABLE_HEADING_H
#define FW_IO_TABLE_HEADING_H

#include "io/units/units.h"

#define FW_ANY_QUANTITY ((fw_quantity)-1)
#define FW_OPENERS "[({<"
#define FW_CLOSERS "])}>"

typedef struct {
    char text[120]; /* as written; empty if there is none */
    fw_word unit;   /* from a row of units below it */
} fw_heading;

typedef struct {
    char name[120];
    fw_word unit; /* empty if it states none */
} fw_column_label;

/* "x [mm]" and "x (mm)" state a unit whatever it is. "x/mm", "x_mm", "x in mm" and the like do so
 * only if it measures `quantity`, which may be FW_ANY_QUANTITY. */
fw_column_label fw_heading_label(const fw_heading *heading, fw_quantity quantity);

/* Whether a heading's name is this one. A source before a colon, a remark after a comma, and the
 * brackets round a component do not count. */
bool fw_label_is(const fw_column_label *label, const char *name);

/* Whether a cell in a row of its own can only be a unit. */
bool fw_looks_like_unit(const char *cell);

/* Without its brackets. */
fw_word fw_bare_unit(const char *cell);

#endif
