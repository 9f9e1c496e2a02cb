/* One record of a text table: a line, or several if a quoted cell has line breaks. */
#ifndef FW_IO_TABLE_RECORD_H
#define FW_IO_TABLE_RECORD_H

#include "io/table/cell.h"

enum { FW_TABLE_COLUMNS = 2000 };

typedef struct {
    const char *start; /* in the text */
    int line;
    int count;  /* of cells, empty ones too; one more than the limit stands for too many */
    int values; /* cells that are not text */
    char *cells[FW_TABLE_COLUMNS + 1];
    unsigned char kinds[FW_TABLE_COLUMNS + 1]; /* fw_cell_kind */
    bool is_comment, is_blank;
} fw_record;

static inline fw_cell_kind fw_kind_in(const fw_record *record, int column) {
    return column < record->count ? record->kinds[column] : FW_CELL_TEXT;
}

typedef struct {
    const char *at; /* NULL at the end */
    int line;
    char separator; /* ' ' stands for any run of white space */
    char *storage;  /* where the cells go; needs as much room as the text that is left */
} fw_record_reader;

/* False at the end. It moves `storage` on past the cells. */
bool fw_next_record(fw_record_reader *reader, fw_record *record);

#endif
