#include "io/table/csv.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "io/files/files.h"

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

fw_status fw_check_csv_target(const char *path, const char *input, fw_error *error) {
    if (!strrchr(path, '.') || strcasecmp(strrchr(path, '.'), ".csv") != 0)
        return FW_REFUSE(error, "%s: this writes a table; give a name that ends in .csv", path);
    if (input && fw_same_file(input, path))
        return FW_REFUSE(error, "%s: it is the input too; choose another name", path);
    return FW_OK;
}
