/* Writing CSV. */
#ifndef FW_IO_TABLE_CSV_H
#define FW_IO_TABLE_CSV_H

#include "base/text.h"

/* Adds a cell to a line, quoted if need be, and so that no spreadsheet takes it for a formula. */
void fw_add_csv_text(fw_text *csv, const char *cell);

#endif
