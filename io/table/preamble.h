/* What the lines above a table's rows say about its columns. */
#ifndef FW_IO_TABLE_PREAMBLE_H
#define FW_IO_TABLE_PREAMBLE_H

#include "io/table/table.h"

/* find_headings.c: sets the table's headings, columns and heading_line. Gives the line at which the
 * rows start. */
fw_status fw_find_headings(fw_table *table, const fw_table_layout *layout, const char *text,
                           const char *const *names, int *first_row, fw_error *error);

/* statements.c */

/* Names from lines such as "Column 2: h [mm]". Returns how many there are. */
int fw_stated_headings(const char *line, int columns, fw_heading *headings);

/* From lines such as "x in mm", "Length unit: m" or "Vertical units, %". Empty if none says, or if
 * two disagree. */
fw_word fw_stated_unit(const fw_table *table, int column, const char *name, fw_quantity quantity);

#endif
