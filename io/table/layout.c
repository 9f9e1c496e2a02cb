#include "io/table/layout.h"

#include <string.h>

enum { SAMPLED_LINES = 2000, KINDS = FW_CELL_STAMP + 1 };

/* Of the rows that have the commonest number of cells. */
typedef struct {
    fw_table_layout layout;
    int rows, weight;
    bool garbled; /* most have a cell that has digits, yet is no value */
} shape;

/* Rows with several values outweigh a long preamble of "name, value" lines. */
static int weight_of(const fw_record *record) {
    return record->values > 1 ? 16 : 1;
}

static bool next_with_values(fw_record_reader *reader, fw_record *record) {
    while (reader->line < SAMPLED_LINES && fw_next_record(reader, record))
        if (!record->is_comment && record->values > 0)
            return true;
    return false;
}

static int commonest_count(fw_record_reader reader) {
    int weights[FW_TABLE_COLUMNS + 2] = {0}, count = 0;
    for (fw_record record; next_with_values(&reader, &record);) {
        weights[record.count] += weight_of(&record);
        count = weights[record.count] >= weights[count] ? record.count : count;
    }
    return count;
}

static shape commonest_shape(fw_record_reader reader) {
    shape found = {{reader.separator, commonest_count(reader)}};
    int votes[FW_TABLE_COLUMNS + 1][KINDS] = {0}, garbled_rows = 0;
    for (fw_record record; next_with_values(&reader, &record);) {
        bool garbled = false;
        if (record.count != found.layout.count)
            continue;
        for (int k = 0; k < record.count; k++) {
            votes[k][record.kinds[k]]++;
            garbled |= record.kinds[k] == FW_CELL_TEXT && strpbrk(record.cells[k], "0123456789");
        }
        found.layout.has_row_names = *record.start == '"' && record.kinds[0] == FW_CELL_NUMBER &&
                                     record.start[strcspn(record.start, "\n") - 1] != '"';
        found.rows++;
        found.weight += weight_of(&record);
        garbled_rows += garbled;
    }
    found.garbled = 2 * garbled_rows >= found.rows;
    for (int k = 0; k < found.layout.count; k++)
        for (int kind = FW_CELL_NUMBER; kind < KINDS && found.layout.needed <= k; kind++)
            if (2 * votes[k][kind] >= found.rows) {
                found.layout.kinds[k] = (unsigned char)kind;
                found.layout.values++;
                found.layout.needed = k + 1;
            }
    return found;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the reader writes there
fw_table_layout fw_find_table_layout(const char *text, char *storage) {
    const shape spaced = commonest_shape((fw_record_reader){text, 0, ' ', storage});
    const bool plainly_spaced = spaced.layout.values >= 2 && !spaced.garbled;
    shape best = {0};
    for (const char *separator = ";\t|,"; *separator; separator++) {
        const shape found = commonest_shape((fw_record_reader){text, 0, *separator, storage});
        /* Commas may be decimal, and tabs may only indent or align. */
        const bool doubtful =
            plainly_spaced && found.garbled && found.rows <= spaced.rows &&
            (*separator == ',' || (*separator == '\t' && found.layout.values < 2));
        if (found.layout.count > 1 && !doubtful &&
            (found.rows > 2 * best.rows || (best.garbled && found.weight > 4 * best.weight)))
            best = found;
    }
    const bool outnumbered =
        plainly_spaced && spaced.weight > 4 * best.weight && spaced.rows > best.rows;
    return best.rows == 0 || outnumbered ? spaced.layout : best.layout;
}

int fw_values_in_place(const fw_table_layout *layout, const fw_record *record) {
    int count = 0;
    for (int k = 0; k < layout->needed; k++)
        count += layout->kinds[k] != FW_CELL_TEXT && layout->kinds[k] == fw_kind_in(record, k);
    return count;
}
