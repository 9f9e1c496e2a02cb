/* One pass over an input file before the first step. */
#include <math.h>
#include <stdlib.h>

#include "base/hash.h"
#include "decomposition/collective.h"
#include "io/case/settings.h"
#include "io/case/usage.h"
#include "io/files/files.h"
#include "io/input/input.h"
#include "maths/instants.h"

static bool holds(fw_span span, int64_t index) {
    return index >= span.first && index < span.first + span.count;
}

static fw_span used_along(const fw_input *input, int field, fw_axis_name which) {
    const fw_grid *grid = &input->setup->grid;
    const fw_extension extension = fw_input_extension(input, field);
    const fw_ring ring = fw_ring_of(&input->field[field], &extension, which);
    if (which == FW_ALONG_X)
        return fw_points_used(&ring,
                              (double[]){fw_cell_x(grid, 0), fw_cell_x(grid, grid->cells_x - 1),
                                         ring.period > 0 ? ring.at[0] : grid->length_x / 2},
                              3);
    if (!fw_is_3d(grid))
        return fw_points_used(&ring, &(double){NAN}, 1);
    return fw_points_used(&ring,
                          (double[]){fw_cell_z(grid, 0), fw_cell_z(grid, grid->cells_z - 1),
                                     ring.period > 0 ? ring.at[0] : grid->length_z / 2},
                          3);
}

static fw_span records_used(const fw_input *input, const fw_axis *time) {
    if (input->kind == FW_INITIAL_INPUT)
        return (fw_span){time->count - 1, 1};
    if (!isnan(fw_input_period(input)))
        return (fw_span){0, time->count};
    const int first = fw_interval_of(time->at, time->count, 0);
    int last = first + (time->count > 1);
    while (last + 1 < time->count && !fw_reached(time->at[last], input->setup->time.end))
        last++;
    return (fw_span){first, last + 1 - first};
}

static fw_status refuse_gap(const fw_input *input, const fw_variable *variable,
                            const int index[FW_AXES], fw_error *error) {
    double at[FW_AXES];
    for (int which = 0; which < FW_AXES; which++)
        at[which] = variable->axis[which].count > 1 ? variable->axis[which].at[index[which]] : NAN;
    const fw_axis *time = &variable->axis[FW_ALONG_TIME];
    const fw_place place = fw_say_place(&input->setup->message_units, at[FW_ALONG_X],
                                        at[FW_ALONG_Z], at[FW_ALONG_TIME]);
    return FW_REFUSE(
        error,
        "%s: %s is missing or not finite%s%s, in record %d; fill the gap, or correct the "
        "attribute that marks it as one",
        input->reader.path, variable->name.chars, *place.chars ? " at " : "", place.chars,
        time->reversed ? time->count - 1 - index[FW_ALONG_TIME] : index[FW_ALONG_TIME]);
}

static fw_status check_block(const fw_input *input, int field, const fw_span used[FW_AXES],
                             fw_window block, double *values, uint64_t *sum, fw_error *error) {
    const fw_variable *variable = &input->field[field];
    FW_TRY(fw_variable_read(variable, block, values, error));
    const uint64_t row = (uint64_t)block.record * (uint64_t)variable->axis[FW_ALONG_Z].count +
                         (uint64_t)block.first_z;
    const size_t count = (size_t)block.rows * (size_t)block.columns;
    *sum += fw_checksum(values, count, fw_mix((uint64_t)field + 1) + row * (uint64_t)block.columns);
    for (size_t k = 0; k < count && holds(used[FW_ALONG_TIME], block.record); k++) {
        if (isfinite(values[k]))
            continue;
        const int index[FW_AXES] = {(int)(k % (size_t)block.columns),
                                    block.first_z + (int)(k / (size_t)block.columns), block.record};
        if (holds(used[FW_ALONG_X], index[FW_ALONG_X]) &&
            holds(used[FW_ALONG_Z], index[FW_ALONG_Z]))
            return refuse_gap(input, variable, index, error);
    }
    return FW_OK;
}

/* Each rank takes a run of blocks, so that few share a compressed chunk. */
static fw_status check_field(MPI_Comm comm, const fw_input *input, int field, uint64_t *sum,
                             fw_error *error) {
    const fw_axis *axis = input->field[field].axis;
    const fw_span used[FW_AXES] = {used_along(input, field, FW_ALONG_X),
                                   used_along(input, field, FW_ALONG_Z),
                                   records_used(input, &axis[FW_ALONG_TIME])};
    const fw_span records = input->kind == FW_INITIAL_INPUT
                                ? used[FW_ALONG_TIME]
                                : (fw_span){0, axis[FW_ALONG_TIME].count};
    const int columns = axis[FW_ALONG_X].count, rows = axis[FW_ALONG_Z].count,
              rows_each = fw_rows_at_once(columns) < rows ? fw_rows_at_once(columns) : rows;
    const int64_t per_record = (rows - 1) / rows_each + 1, blocks = per_record * records.count;
    for (int which = 0; which < FW_AXES && fw_rank(comm) == 0; which++)
        *sum += fw_checksum(axis[which].at, (size_t)axis[which].count,
                            fw_mix((uint64_t)which + FW_GOLDEN));
    double *values = NULL;
    fw_status status = FW_NEW(values, (size_t)rows_each * (size_t)columns, error);
    for (int64_t k = blocks * fw_rank(comm) / fw_ranks(comm);
         k < blocks * (fw_rank(comm) + 1) / fw_ranks(comm) && status == FW_OK; k++) {
        const int first_z = (int)(k % per_record) * rows_each;
        const fw_window block = {records.first + (int)(k / per_record), first_z,
                                 rows - first_z < rows_each ? rows - first_z : rows_each, 0,
                                 columns};
        status = check_block(input, field, used, block, values, sum, error);
    }
    free(values);
    return fw_input_locate(input, status, error);
}

fw_status fw_input_fingerprint(MPI_Comm comm, const fw_case *setup, fw_input_kind kind,
                               double *fingerprint, fw_error *error) {
    *fingerprint = NAN;
    if (!setup->input_files[kind])
        return FW_OK;
    fw_input input;
    uint64_t sum = 0;
    fw_status status = fw_agree(comm, fw_input_open(&input, setup, kind, error), error);
    if (status == FW_OK && kind == FW_INITIAL_INPUT) {
        const int last = input.field[0].axis[FW_ALONG_TIME].count - 1;
        status = fw_input_locate(&input, fw_verify_record(comm, &input.reader, last, error), error);
    }
    for (int field = 0; field < FW_INPUT_FIELDS - !fw_is_3d(&setup->grid) && status == FW_OK;
         field++)
        if (input.present[field])
            status = check_field(comm, &input, field, &sum, error);
    fw_input_close(&input);
    *fingerprint = fw_checksum_stored(fw_sum_bits(comm, sum));
    return fw_agree(comm, status, error);
}

fw_status fw_input_fingerprints_for_resume(MPI_Comm comm, const fw_case *setup,
                                           double fingerprints[FW_INPUTS], fw_error *error) {
    for (int kind = 0; kind < FW_INPUTS; kind++) {
        const char *path = setup->input_files[kind];
        fingerprints[kind] = NAN;
        if (kind != FW_INITIAL_INPUT ||
            (path && fw_maximum(comm, fw_rank(comm) == 0 && fw_file_exists(path)) > 0))
            FW_TRY(fw_input_fingerprint(comm, setup, kind, &fingerprints[kind], error));
    }
    return FW_OK;
}

static fw_status read_fingerprints(const char *path, double stored[FW_INPUTS], fw_error *error) {
    fw_reader reader;
    const fw_status status = fw_reader_open(&reader, path, error);
    for (int kind = 0; kind < FW_INPUTS && status == FW_OK; kind++)
        stored[kind] = fw_reader_number(&reader, fw_input_forms[kind].attribute);
    fw_reader_close(&reader);
    return status;
}

fw_status fw_input_check_unchanged(MPI_Comm comm, const fw_case *setup, const char *earlier,
                                   double fingerprints[FW_INPUTS], fw_error *error) {
    double stored[FW_INPUTS] = {0};
    if (!fw_has_input_files(setup))
        return FW_OK;
    FW_TRY(FW_ON_ROOT(comm, read_fingerprints(earlier, stored, error), error));
    MPI_Bcast(stored, FW_INPUTS, MPI_DOUBLE, 0, comm);
    for (int kind = 0; kind < FW_INPUTS; kind++) {
        if (isnan(fingerprints[kind]))
            fingerprints[kind] = stored[kind];
        if (!isnan(stored[kind]) && stored[kind] != fingerprints[kind])
            return FW_REFUSE_KEY(
                setup, fw_input_forms[kind].key, error,
                "cannot resume, since the values in %s have changed "
                "since %s was written; restore that file%s, or start again with --overwrite",
                setup->input_files[kind], earlier,
                kind == FW_INITIAL_INPUT ? " or move it away" : "");
    }
    return FW_OK;
}
