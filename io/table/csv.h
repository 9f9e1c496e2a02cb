/* Writing CSV. */
#ifndef FW_IO_TABLE_CSV_H
#define FW_IO_TABLE_CSV_H

#include "base/text.h"

/* Adds a cell to a line, quoted if need be, and so that no spreadsheet takes it for a formula. */
void fw_add_csv_text(fw_text *csv, const char *cell);

/* Refuses a path that does not end in .csv, or is the command's `input`, which may be NULL. */
fw_status fw_check_csv_target(const char *path, const char *input, fw_error *error);

#endif
