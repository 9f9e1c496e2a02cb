#include "io/netcdf/axis.h"

#include <math.h>
#include <netcdf.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_AXIS = 200000000 };

const char *const fw_axis_names[FW_AXES] = {"x", "z", "time"};

static fw_axis_name axis_called(const char *name) {
    const int found = fw_find_word((const char *const[]){"x", "z", "time", "t", NULL}, name);
    return found < 0 ? FW_AXES : found < FW_AXES ? found : FW_ALONG_TIME;
}

/* CF knows a time by its attributes. Its Y and Z are not our z, so only X counts beside that. */
static fw_axis_name axis_described(const fw_reader *reader, int id) {
    const fw_label axis = fw_attribute_text(reader, id, "axis");
    if (strcasecmp(axis.chars, "T") == 0 ||
        strcasestr(fw_attribute_text(reader, id, "units").chars, " since ") ||
        strcmp(fw_attribute_text(reader, id, "standard_name").chars, "time") == 0)
        return FW_ALONG_TIME;
    return strcasecmp(axis.chars, "X") == 0 ? FW_ALONG_X : FW_AXES;
}

static bool lists(const char *names, const char *name) {
    const size_t length = strlen(name);
    for (const char *at = strstr(names, name); at; at = strstr(at + 1, name))
        if ((at == names || at[-1] == ' ') && (!at[length] || at[length] == ' '))
            return true;
    return false;
}

fw_axis_name fw_identify_axis(const fw_reader *reader, int variable, int dimension,
                              int *coordinate) {
    const fw_label listed = fw_attribute_text(reader, variable, "coordinates");
    char own[NC_MAX_NAME + 1] = "", name[NC_MAX_NAME + 1];
    int count = 0, best = 0;
    fw_axis_name found = FW_AXES;
    nc_inq_dimname(reader->id, dimension, own);
    nc_inq_nvars(reader->id, &count);
    for (int id = 0; id < count; id++) {
        int rank = 0, along = -1;
        if (nc_inq_var(reader->id, id, name, NULL, &rank, NULL, NULL) != NC_NOERR || rank != 1 ||
            nc_inq_vardimid(reader->id, id, &along) != NC_NOERR || along != dimension)
            continue;
        const bool declared = strcmp(name, own) == 0 || lists(listed.chars, name);
        const fw_axis_name which = axis_called(name) == FW_AXES && declared
                                       ? axis_described(reader, id)
                                       : axis_called(name);
        /* T and Z are often a temperature and a stand-off. */
        const int claim = 32 * (strcmp(name, own) == 0) + 16 * declared +
                          8 * (which == axis_called(own)) + 4 * (name[0] >= 'a') + FW_AXES -
                          (int)which;
        const bool contradicts = axis_called(own) != FW_AXES && which != axis_called(own);
        if (which != FW_AXES && claim > best && (declared || !contradicts)) {
            best = claim;
            found = which;
            *coordinate = id;
        }
    }
    return found;
}

static fw_status put_in_order(const fw_reader *reader, fw_axis_name which, fw_axis *axis,
                              fw_error *error) {
    while (which == FW_ALONG_TIME && axis->count > 0 && isnan(axis->at[axis->count - 1]))
        axis->count--;
    axis->reversed = axis->count > 1 && axis->at[0] > axis->at[1];
    for (int k = 0; axis->reversed && k < axis->count / 2; k++) {
        const double swapped = axis->at[k];
        axis->at[k] = axis->at[axis->count - 1 - k];
        axis->at[axis->count - 1 - k] = swapped;
    }
    if (axis->count == 0)
        return FW_REFUSE(error,
                         "%s: it holds no data along %s; wait for the run's first record, or "
                         "choose another file",
                         reader->path, fw_axis_names[which]);
    for (int k = 0; k < axis->count; k++) {
        const int index = axis->reversed ? axis->count - 1 - k : k;
        if (!isfinite(axis->at[k]))
            return FW_REFUSE(error, "%s: the coordinate %s is missing at index %d; fill the gap",
                             reader->path, fw_axis_names[which], index);
        if (k > 0 && axis->at[k] <= axis->at[k - 1])
            return FW_REFUSE(
                error,
                "%s: the coordinate %s neither rises nor falls throughout (at index %d); sort it "
                "and remove repeats, or restore the file if it is corrupt",
                reader->path, fw_axis_names[which], index);
    }
    return FW_OK;
}

/* Nanoseconds since 1970 have more digits than a double. */
static fw_status subtract_exactly(const fw_reader *reader, fw_axis *axis, fw_error *error) {
    long long *ticks = NULL;
    const size_t start = 0, count = (size_t)axis->count;
    FW_TRY(FW_NEW(ticks, count, error));
    const int code = nc_get_vara_longlong(reader->id, axis->coordinate, &start, &count, ticks);
    for (size_t k = 0; k < count; k++)
        axis->at[k] = (double)(ticks[k] - ticks[0]);
    free(ticks);
    return fw_reader_check(reader, code, error);
}

static fw_status start_at_zero(const fw_reader *reader, const fw_encoding *encoding, fw_axis *axis,
                               fw_error *error) {
    nc_type type = NC_NAT;
    nc_inq_vartype(reader->id, axis->coordinate, &type);
    axis->skipped = axis->at[0];
    if (type == NC_INT64 && encoding->scale == 1 && !axis->reversed)
        return subtract_exactly(reader, axis, error);
    for (int k = 0; k < axis->count; k++)
        axis->at[k] -= axis->skipped;
    return FW_OK;
}

fw_status fw_axis_read(const fw_reader *reader, fw_axis_name which, int coordinate, fw_axis *axis,
                       fw_error *error) {
    *axis = (fw_axis){.coordinate = coordinate, .count = 1};
    if (coordinate < 0)
        return FW_NEW(axis->at, 1, error);
    int dimension = -1;
    size_t start = 0, length = 0;
    fw_encoding encoding;
    FW_TRY(fw_encoding_read(reader, coordinate, &encoding, error));
    FW_TRY(fw_reader_check(reader, nc_inq_vardimid(reader->id, coordinate, &dimension), error));
    FW_TRY(fw_reader_check(reader, nc_inq_dimlen(reader->id, dimension, &length), error));
    if (length > LONGEST_AXIS)
        return FW_REFUSE(error, "%s: %s has more than the limit of %d points; thin it",
                         reader->path, fw_axis_names[which], LONGEST_AXIS);
    if (which == FW_ALONG_X &&
        strcasecmp(fw_attribute_text(reader, coordinate, "positive").chars, "up") == 0)
        return FW_REFUSE(
            error,
            "%s: x has positive = \"up\", but filmwave's x points down, along gravity; "
            "turn round x and every component along it, and remove that attribute",
            reader->path);
    axis->count = (int)length;
    axis->unit = encoding.unit;
    FW_TRY(FW_NEW(axis->at, length, error));
    FW_TRY(fw_reader_check(
        reader, nc_get_vara_double(reader->id, coordinate, &start, &length, axis->at), error));
    fw_decode(&encoding, axis->at, length);
    FW_TRY(put_in_order(reader, which, axis, error));
    const bool spans_epoch = axis->at[0] <= 0 && axis->at[axis->count - 1] > 0;
    return which == FW_ALONG_TIME && encoding.has_epoch && !spans_epoch
               ? start_at_zero(reader, &encoding, axis, error)
               : FW_OK;
}
