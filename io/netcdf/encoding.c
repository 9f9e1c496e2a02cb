#include "io/netcdf/encoding.h"

#include <math.h>
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const fw_reader *reader;
    int id;
    nc_type type;
    char name[NC_MAX_NAME + 1];
} described;

typedef struct {
    double value[FW_MOST_MARKERS];
    int count;
    nc_type type;
} numbers;

static bool is_real(nc_type type) {
    return type == NC_FLOAT || type == NC_DOUBLE;
}

/* Scripts often store a number as text, which the conventions forbid but leave no doubt about. */
static bool scan_text(const char *text, numbers *found) {
    static const char separators[] = " ,;[]f";
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        char *end = NULL;
        if (found->count == FW_MOST_MARKERS - 1)
            return false;
        found->value[found->count++] = strtod(text, &end);
        if (end == text)
            return false;
        text = end;
    }
    return true;
}

/* An attribute that is there must hold `count` numbers, or any number of them if that is 0. */
static fw_status read_numbers(const described *variable, const char *name, int count,
                              numbers *found, fw_error *error) {
    const fw_reader *reader = variable->reader;
    const fw_label spelled = fw_attribute_name(reader, variable->id, name);
    size_t length = 0;
    *found = (numbers){0};
    if (nc_inq_att(reader->id, variable->id, spelled.chars, &found->type, &length) != NC_NOERR)
        return FW_OK;
    bool readable;
    if (found->type == NC_CHAR || found->type == NC_STRING) {
        readable = scan_text(fw_attribute_text(reader, variable->id, name).chars, found);
    } else {
        readable =
            length < FW_MOST_MARKERS &&
            nc_get_att_double(reader->id, variable->id, spelled.chars, found->value) == NC_NOERR;
        found->count = readable ? (int)length : 0;
    }
    if (readable && (count == 0 || found->count == count))
        return FW_OK;
    return FW_REFUSE(error, "%s: %s: its attribute %s is not %s; correct or remove it",
                     reader->path, variable->name, spelled.chars,
                     count == 1   ? "one number"
                     : count == 2 ? "two numbers"
                                  : "a short list of numbers");
}

/* What a value that was never written reads as. Bytes have none, by the user guide. */
static double default_fill(nc_type type) {
    switch (type) {
    case NC_SHORT:
        return NC_FILL_SHORT;
    case NC_USHORT:
        return NC_FILL_USHORT;
    case NC_INT:
        return NC_FILL_INT;
    case NC_UINT:
        return NC_FILL_UINT;
    case NC_INT64:
        return (double)NC_FILL_INT64;
    case NC_UINT64:
        return (double)NC_FILL_UINT64;
    default:
        return is_real(type) ? NC_FILL_DOUBLE : NAN;
    }
}

static double as_stored(const described *variable, const fw_encoding *encoding, double value) {
    return variable->type == NC_FLOAT ? (float)value : value < 0 ? value + encoding->wrap : value;
}

static bool is_packed(const fw_encoding *encoding) {
    return encoding->scale != 1 || encoding->offset != 0;
}

/* A real number cannot be meant in the packed integers' terms. Whole ones may be meant in either.
 */
static bool speaks_of_unpacked(const described *variable, const fw_encoding *encoding,
                               const numbers *given) {
    return is_packed(encoding) && !is_real(variable->type) && is_real(given->type);
}

static fw_status read_markers(const described *variable, fw_encoding *encoding, fw_error *error) {
    numbers fill, missing;
    fw_gaps *stored = &encoding->stored, *unpacked = &encoding->unpacked;
    FW_TRY(read_numbers(variable, "_FillValue", 1, &fill, error));
    FW_TRY(fill.count ? FW_OK : read_numbers(variable, "FillValue", 1, &fill, error));
    FW_TRY(fill.count ? FW_OK : read_numbers(variable, "fill_value", 1, &fill, error));
    FW_TRY(read_numbers(variable, "missing_value", 0, &missing, error));
    /* Half way up its range, the signed type's default is an ordinary unsigned value. */
    const double usual = encoding->wrap > 0 ? NAN : default_fill(variable->type);
    stored->marker[stored->count++] =
        as_stored(variable, encoding, fill.count ? fill.value[0] : usual);
    for (int k = 0; k < missing.count; k++) {
        stored->marker[stored->count++] = as_stored(variable, encoding, missing.value[k]);
        if (speaks_of_unpacked(variable, encoding, &missing) ||
            (variable->type == NC_DOUBLE && missing.type == NC_FLOAT))
            unpacked->marker[unpacked->count++] = missing.value[k];
    }
    return FW_OK;
}

static fw_status read_limits(const described *variable, fw_encoding *encoding, fw_error *error) {
    static const char *const names[] = {"valid_min", "valid_max", "valid_range"};
    for (int k = 0; k < FW_COUNT(names); k++) {
        numbers limits;
        FW_TRY(read_numbers(variable, names[k], k < 2 ? 1 : 2, &limits, error));
        const bool unpacked = speaks_of_unpacked(variable, encoding, &limits);
        fw_gaps *gaps = unpacked ? &encoding->unpacked : &encoding->stored;
        for (int n = 0; n < limits.count; n++) {
            const double limit =
                unpacked ? limits.value[n] : as_stored(variable, encoding, limits.value[n]);
            const double rounding = unpacked ? fabs(encoding->scale) / 2 : 0;
            if (k == 0 || (k == 2 && n == 0))
                gaps->least = fmax(gaps->least, limit - rounding);
            else
                gaps->most = fmin(gaps->most, limit + rounding);
        }
    }
    return FW_OK;
}

static fw_status read_unit(const described *variable, fw_encoding *encoding, fw_error *error) {
    fw_label text = fw_attribute_text(variable->reader, variable->id, "units");
    if (!*text.chars)
        text = fw_attribute_text(variable->reader, variable->id, "unit");
    char *unit = text.chars, *epoch = strcasestr(unit, " since ");
    encoding->has_epoch = epoch != NULL;
    if (epoch)
        *epoch = '\0';
    if (*unit == '[' && unit[strlen(unit) - 1] == ']')
        *unit = unit[strlen(unit) - 1] = ' ';
    unit = fw_trim(unit);
    if (strlen(unit) >= sizeof encoding->unit.chars)
        return FW_REFUSE(error, "%s: %s: '%.60s' is not a unit; give one such as m or Pa",
                         variable->reader->path, variable->name, unit);
    snprintf(encoding->unit.chars, sizeof encoding->unit.chars, "%.39s", unit);
    return FW_OK;
}

static double wrap_of(const described *variable) {
    size_t bytes = 0;
    const bool is_signed = variable->type == NC_BYTE || variable->type == NC_SHORT ||
                           variable->type == NC_INT || variable->type == NC_INT64;
    nc_inq_type(variable->reader->id, variable->type, NULL, &bytes);
    const bool marked =
        strcasecmp(fw_attribute_text(variable->reader, variable->id, "_Unsigned").chars, "true") ==
            0 ||
        strcasecmp(fw_attribute_text(variable->reader, variable->id, "signedness").chars,
                   "unsigned") == 0;
    return is_signed && marked ? ldexp(1, 8 * (int)bytes) : 0;
}

fw_status fw_encoding_read(const fw_reader *reader, int variable, fw_encoding *encoding,
                           fw_error *error) {
    described own = {.reader = reader, .id = variable};
    const fw_gaps none = {.least = -INFINITY, .most = INFINITY};
    numbers scale, offset;
    FW_TRY(fw_reader_check(
        reader, nc_inq_var(reader->id, variable, own.name, &own.type, NULL, NULL, NULL), error));
    if (own.type == NC_CHAR || own.type >= NC_STRING)
        return FW_REFUSE(error, "%s: %s does not hold numbers; store it as floating point",
                         reader->path, own.name);
    FW_TRY(read_numbers(&own, "scale_factor", 1, &scale, error));
    FW_TRY(read_numbers(&own, "add_offset", 1, &offset, error));
    *encoding = (fw_encoding){.wrap = wrap_of(&own),
                              .scale = scale.count ? scale.value[0] : 1,
                              .offset = offset.count ? offset.value[0] : 0,
                              .stored = none,
                              .unpacked = none};
    FW_TRY(read_markers(&own, encoding, error));
    FW_TRY(read_limits(&own, encoding, error));
    return read_unit(&own, encoding, error);
}

static bool is_gap(const fw_gaps *gaps, double value, double step, double precision) {
    bool gap = value < gaps->least || value > gaps->most;
    for (int k = 0; k < gaps->count; k++)
        gap |= fabs(value - gaps->marker[k]) <= step / 2 + precision * fabs(value);
    return gap;
}

void fw_decode(const fw_encoding *encoding, double *values, size_t count) {
    const double never_written = 9.9e36, single_precision = 1e-7;
    const bool packed = is_packed(encoding);
    for (size_t k = 0; k < count; k++) {
        const double stored = values[k] < 0 ? values[k] + encoding->wrap : values[k];
        const double value = packed ? stored * encoding->scale + encoding->offset : stored;
        const bool gap = fabs(stored) > never_written || is_gap(&encoding->stored, stored, 0, 0) ||
                         is_gap(&encoding->unpacked, value, packed ? fabs(encoding->scale) : 0,
                                single_precision);
        values[k] = gap ? NAN : value;
    }
}
