/* Finding a table's separator from the shape of its rows. */
#include <string.h>

#include "io/table/table.h"

enum { SAMPLED_LINES = 2000 };

/* Of the rows that have so many cells. */
typedef struct {
    int rows;
    int weight; /* rows with several numbers outweigh a long preamble of "name, value" lines */
    int numbers[FW_TABLE_COLUMNS];
    int garbled; /* rows with a cell that has digits, yet is no number */
} tally;

typedef struct {
    fw_table_layout layout;
    int rows, weight, numbers;
    bool garbled;
} shape;

static void count_in(tally *t, const fw_record *record) {
    bool garbled = false;
    for (int k = 0; k < record->count; k++) {
        t->numbers[k] += (int)(record->numbers >> k & 1);
        garbled |= !(record->numbers >> k & 1) && strpbrk(record->cells[k], "0123456789");
    }
    t->rows++;
    t->weight += __builtin_popcountll(record->numbers) > 1 ? 16 : 1;
    t->garbled += garbled;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the reader writes there
static shape commonest_shape(const char *text, char separator, char *storage) {
    tally by_count[FW_TABLE_COLUMNS + 1] = {0};
    int count = 0;
    fw_record record;
    for (fw_record_reader reader = {text, 0, separator, storage};
         reader.line < SAMPLED_LINES && fw_next_record(&reader, &record);) {
        if (record.is_comment || !record.numbers)
            continue;
        count_in(&by_count[record.count], &record);
        count = by_count[record.count].weight >= by_count[count].weight ? record.count : count;
    }
    const tally *t = &by_count[count];
    shape found = {{separator, 0, count}, t->rows, t->weight, 0, 2 * t->garbled >= t->rows};
    for (int k = 0; k < count; k++)
        if (t->numbers[k] > 0 && 2 * t->numbers[k] >= t->rows) {
            found.layout.numbers |= (uint64_t)1 << k;
            found.numbers++;
        }
    return found;
}

fw_table_layout fw_find_table_layout(const char *text, char *storage) {
    const shape spaced = commonest_shape(text, ' ', storage);
    const bool plainly_spaced = spaced.numbers >= 2 && !spaced.garbled;
    shape best = {0};
    for (const char *separator = ";\t|,"; *separator; separator++) {
        const shape found = commonest_shape(text, *separator, storage);
        /* Commas may be decimal, and tabs may only indent or align. */
        const bool doubtful = plainly_spaced && found.garbled && found.rows <= spaced.rows &&
                              (*separator == ',' || (*separator == '\t' && found.numbers < 2));
        if (found.layout.count > 1 && !doubtful &&
            (found.rows > 2 * best.rows || (best.garbled && found.weight > 4 * best.weight)))
            best = found;
    }
    const bool outnumbered =
        plainly_spaced && spaced.weight > 4 * best.weight && spaced.rows > best.rows;
    return best.rows == 0 || outnumbered ? spaced.layout : best.layout;
}
