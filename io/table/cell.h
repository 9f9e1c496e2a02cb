/* What the text of a table's cell holds. */
#ifndef FW_IO_TABLE_CELL_H
#define FW_IO_TABLE_CELL_H

#include <stdbool.h>

/* A stamp is a date and a time of day together. */
typedef enum {
    FW_CELL_TEXT,
    FW_CELL_NUMBER,
    FW_CELL_DATE,
    FW_CELL_CLOCK,
    FW_CELL_STAMP
} fw_cell_kind;

fw_cell_kind fw_kind_of_cell(const char *cell);

/* With a decimal point or comma; NaN unless that is all of the cell. A per cent sign may follow it,
 * and one bracket of a vector such as (1 2 3) may stand beside it. */
double fw_cell_number(const char *cell);

/* The length of a spreadsheet's #VALUE!, #N/A or ##### at `text`, in any language; or 0. */
int fw_error_mark_length(const char *text);

/* Whether it is what programs write in place of a number: #DIV/0!, NaN, n/a and the like. */
bool fw_cell_is_error(const char *cell);

/* Whether it labels a row that sums up the others: Total, Mean and the like. */
bool fw_cell_is_summary(const char *cell);

#endif
