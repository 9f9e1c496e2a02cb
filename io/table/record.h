/* One record of a text table: a line, or several if a quoted cell has line breaks. */
#ifndef FW_IO_TABLE_RECORD_H
#define FW_IO_TABLE_RECORD_H

#include <stdbool.h>
#include <stdint.h>

enum { FW_TABLE_COLUMNS = 64 };

typedef struct {
    const char *start; /* in the text */
    int line;
    int count; /* of cells, empty ones too; any past the limit are left out */
    char *cells[FW_TABLE_COLUMNS];
    uint64_t numbers; /* a bit per cell */
    bool is_comment, is_blank;
} fw_record;

typedef struct {
    const char *at; /* NULL at the end */
    int line;
    char separator; /* ' ' stands for any run of white space */
    char *storage;  /* where the cells go; needs as much room as the text that is left */
} fw_record_reader;

/* False at the end. It moves `storage` on past the cells. */
bool fw_next_record(fw_record_reader *reader, fw_record *record);

/* With a decimal point or comma; NaN unless that is all of the cell. */
double fw_cell_number(const char *cell);

/* Whether it is what programs write in place of a number: #DIV/0!, NaN, n/a and the like. */
bool fw_cell_is_error(const char *cell);

#endif
