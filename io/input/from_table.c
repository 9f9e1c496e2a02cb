/* A table becomes a NetCDF file in memory, so that all inputs are read in one way. */
#include <netcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/input/table_input.h"

static fw_status add_variable(const fw_reader *reader, const char *name, const char *unit, int rank,
                              const int *dimensions, const double *values, fw_error *error) {
    int id = -1;
    FW_TRY(fw_reader_check(reader, nc_def_var(reader->id, name, NC_DOUBLE, rank, dimensions, &id),
                           error));
    if (*unit)
        nc_put_att_text(reader->id, id, "units", strlen(unit), unit);
    nc_enddef(reader->id);
    FW_TRY(fw_reader_check(reader, nc_put_var_double(reader->id, id, values), error));
    return fw_reader_check(reader, nc_redef(reader->id), error);
}

static fw_status write_in_memory(const fw_table_input *in, fw_reader *reader, double *plane,
                                 fw_error *error) {
    static int made; /* each needs a name of its own */
    char name[64];
    int dimensions[FW_AXES] = {0}, rank = 0;
    FW_TRY(fw_format(&reader->path, error, "%s", in->table.path));
    snprintf(name, sizeof name, "table-%d", made++);
    FW_TRY(fw_reader_check(reader, nc_create(name, NC_DISKLESS | NC_64BIT_OFFSET, &reader->id),
                           error));
    reader->open = true;
    for (int axis = FW_AXES - 1; axis >= 0; axis--) {
        if (in->count[axis] == 1)
            continue;
        int *dimension = &dimensions[rank++];
        nc_def_dim(reader->id, fw_axis_names[axis], (size_t)in->count[axis], dimension);
        FW_TRY(add_variable(reader, fw_axis_names[axis], in->unit[axis].chars, 1, dimension,
                            in->at[axis], error));
    }
    for (int role = FW_AXES; role < FW_ROLES; role++) {
        if (!in->values[role])
            continue;
        for (int point = 0; point < in->count[0] * in->count[1] * in->count[2]; point++)
            plane[point] = in->values[role][in->row_of[point]];
        FW_TRY(add_variable(reader, fw_input_forms[in->kind].names[role - FW_AXES][0],
                            in->unit[role].chars, rank, dimensions, plane, error));
    }
    return fw_reader_check(reader, nc_enddef(reader->id), error);
}

static void keep_remark(void *input, const char *message) {
    fw_error_set(&((fw_input *)input)->left_out, "%s", message);
}

static fw_status convert(fw_table_input *in, fw_input *input, double **plane, fw_error *error) {
    FW_TRY(fw_read_table_columns(in, input->setup->input_files[input->kind],
                                 fw_input_shared_text(input), error));
    FW_TRY(fw_find_table_grid(in, error));
    fw_advise_on_table((fw_adviser){keep_remark, input}, &in->table);
    input->unused = fw_unused_columns(in);
    FW_TRY(FW_NEW(*plane, in->table.rows, error));
    return write_in_memory(in, &input->reader, *plane, error);
}

fw_status fw_input_read_table(fw_input *input, fw_error *error) {
    fw_table_input in = {.kind = input->kind};
    double *plane = NULL;
    const fw_status status = convert(&in, input, &plane, error);
    for (int role = 0; role < FW_ROLES; role++)
        free(in.values[role]);
    for (int axis = 0; axis < FW_AXES; axis++)
        free(in.at[axis]);
    free(plane);
    free(in.row_of);
    fw_table_free(&in.table);
    return status;
}
