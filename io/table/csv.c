#include "io/table/csv.h"

#include <string.h>

#include "io/case/value.h"

void fw_add_csv_text(fw_text *csv, const char *cell) {
    double number;
    const size_t length = fw_scan_signed(cell, &number);
    const bool plain_number = length > 0 && !strpbrk(cell + length, "+-*(=|!");
    const bool quoted = strpbrk(cell, ",\"\n\r") != NULL;
    fw_text_add(csv, "%s%s", quoted ? "\"" : "",
                *cell && strchr("=+-@\t", *cell) && !plain_number ? "'" : "");
    for (; *cell; cell++)
        fw_text_add(csv, *cell == '"' ? "\"%c" : "%c", *cell);
    fw_text_add(csv, "%s", quoted ? "\"" : "");
}
