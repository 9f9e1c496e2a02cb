#include "io/result/dataset.h"

#include <math.h>
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/files/files.h"
#include "io/netcdf/format.h"

#define NC_TRY(call)             \
    do {                         \
        const int code = (call); \
        if (code != NC_NOERR)    \
            return code;         \
    } while (0)

fw_array *fw_dataset_array(fw_dataset *set, const char *name, const char *meaning,
                           const double *values, int rank, const int *axes) {
    fw_array *array = &set->arrays[set->array_count++];
    *array =
        (fw_array){.name = name, .meaning = meaning, .unit = "1", .numbers = values, .rank = rank};
    memcpy(array->axes, axes, (size_t)rank * sizeof *axes);
    return array;
}

int fw_dataset_axis(fw_dataset *set, const char *name, const char *meaning, const double *values,
                    size_t length) {
    const int own = set->array_count;
    fw_dataset_array(set, name, meaning, values, 1, &own)->length = length;
    return own;
}

void fw_dataset_number(fw_dataset *set, const char *name, double number) {
    if (!isnan(number))
        set->attributes[set->attribute_count++] = (fw_attribute){name, NULL, number};
}

void fw_dataset_describe_case(fw_dataset *set, const fw_case *setup) {
    set->attribute_count += fw_film_attributes(setup, set->attributes + set->attribute_count);
}

void fw_dataset_describe_result(fw_dataset *set, const fw_reader *result) {
    static const char *const names[] = {"alpha",       "delta",           "h0",           "angle",
                                        "capillarity", "inlet_frequency", "jet_position", "scale_h",
                                        "scale_x",     "scale_t",         "scale_u"};
    for (int k = 0; k < FW_COUNT(names); k++)
        fw_dataset_number(set, names[k], fw_reader_number(result, names[k]));
}

static size_t size_of(const fw_dataset *set, const fw_array *array) {
    size_t size = 1;
    for (int k = 0; k < array->rank; k++)
        size *= set->arrays[array->axes[k]].length;
    return size;
}

static size_t longest_text(const fw_dataset *set, const fw_array *array) {
    size_t longest = 1;
    for (size_t k = 0, size = size_of(set, array); k < size; k++)
        longest = strlen(array->texts[k]) > longest ? strlen(array->texts[k]) : longest;
    return longest;
}

static int put_text(int id, int variable, const char *name, const char *text) {
    return nc_put_att_text(id, variable, name, strlen(text), text);
}

static int define_array(int id, const fw_dataset *set, int which, int *dimension_of) {
    const fw_array *array = &set->arrays[which];
    int dimensions[FW_DATASET_RANK + 1], variable;
    if (array->length > 0)
        NC_TRY(nc_def_dim(id, array->name, array->length, &dimension_of[which]));
    for (int k = 0; k < array->rank; k++)
        dimensions[k] = dimension_of[array->axes[k]];
    char letters[NC_MAX_NAME];
    snprintf(letters, sizeof letters, "%s_letters", array->name);
    if (array->texts)
        NC_TRY(nc_def_dim(id, letters, longest_text(set, array), &dimensions[array->rank]));
    NC_TRY(nc_def_var(id, array->name, array->texts ? NC_CHAR : NC_DOUBLE,
                      array->rank + (array->texts != NULL), dimensions, &variable));
    NC_TRY(put_text(id, variable, "long_name", array->meaning));
    return array->texts ? put_text(id, variable, "_Encoding", "utf-8")
                        : put_text(id, variable, "units", array->unit);
}

static int put_array(int id, const fw_dataset *set, int which) {
    const fw_array *array = &set->arrays[which];
    if (!array->texts)
        return nc_put_var_double(id, which, array->numbers);
    const size_t size = size_of(set, array), width = longest_text(set, array);
    char *letters = fw_zeroed(size, width);
    if (!letters)
        return NC_ENOMEM;
    for (size_t k = 0; k < size; k++)
        memcpy(letters + k * width, array->texts[k], strnlen(array->texts[k], width));
    const int code = nc_put_var_text(id, which, letters);
    free(letters);
    return code;
}

static int fill(int id, const fw_dataset *set) {
    const int version = FW_FORMAT_VERSION;
    int dimension_of[FW_DATASET_ARRAYS] = {0}, old_mode;
    NC_TRY(nc_set_fill(id, NC_NOFILL, &old_mode));
    NC_TRY(put_text(id, NC_GLOBAL, "content", set->content));
    NC_TRY(nc_put_att_int(id, NC_GLOBAL, "format_version", NC_INT, 1, &version));
    for (const fw_attribute *a = set->attributes; a < set->attributes + set->attribute_count; a++)
        NC_TRY(a->text ? put_text(id, NC_GLOBAL, a->name, a->text)
                       : nc_put_att_double(id, NC_GLOBAL, a->name, NC_DOUBLE, 1, &a->number));
    for (int k = 0; k < set->array_count; k++)
        NC_TRY(define_array(id, set, k, dimension_of));
    NC_TRY(nc_enddef(id));
    for (int k = 0; k < set->array_count; k++)
        NC_TRY(put_array(id, set, k));
    return NC_NOERR;
}

static bool is_dataset(const char *path) {
    int id;
    size_t length;
    if (nc_open(path, NC_NOWRITE, &id) != NC_NOERR)
        return false;
    const bool ours = nc_inq_attlen(id, NC_GLOBAL, "content", &length) == NC_NOERR &&
                      nc_inq_attlen(id, NC_GLOBAL, "format_version", &length) == NC_NOERR;
    nc_close(id);
    return ours;
}

fw_status fw_dataset_write(const fw_dataset *set, const char *name, fw_error *error) {
    const fw_path target = fw_through_links(name);
    const char *path = target.chars;
    fw_path folder, within, whole, partial; /* netCDF-C would take some names for URLs */
    if (!realpath(fw_folder_of(path).chars, folder.chars))
        return fw_system_failure(path, "write", error);
    FW_TRY(fw_path_with(&within, folder.chars, "/", error));
    FW_TRY(fw_path_with(&whole, within.chars, strrchr(path, '/') ? strrchr(path, '/') + 1 : path,
                        error));
    FW_TRY(fw_path_with(&partial, whole.chars, ".partial", error));
    if (fw_file_size(path) > 0 && !is_dataset(whole.chars))
        return FW_REFUSE(error, "%s exists and holds something else; choose another name", path);
    int id, code = nc_create(partial.chars, NC_CLOBBER | NC_64BIT_OFFSET, &id);
    if (code == NC_NOERR) {
        code = fill(id, set);
        const int closing = nc_close(id);
        code = code == NC_NOERR ? closing : code;
    }
    if (code == NC_NOERR)
        return rename(partial.chars, path) == 0 ? FW_OK : fw_system_failure(path, "write", error);
    remove(partial.chars);
    return FW_FAIL(error, FW_IO_FAILURE, "%s: cannot write: %s", path, nc_strerror(code));
}
