/* Looking over an existing result before a resume touches it. */
#include <math.h>
#include <pnetcdf.h>
#include <stdlib.h>
#include <string.h>

#include "io/netcdf/classic.h"
#include "io/result/result.h"
#include "io/result/stations.h"
#include "setup/load.h"

static fw_status read_state(fw_parallel_file *file, const fw_case *setup, char **text,
                            char **status, fw_result_state *state, fw_error *error) {
    FW_TRY(fw_parallel_check_version(file, error));
    FW_TRY(fw_parallel_get_text(file, "case", text, error));
    FW_TRY(fw_parallel_get_text(file, "status", status, error));
    FW_TRY(fw_case_check_continues(setup, *text, setup->output.file, error));
    int unlimited = -1;
    MPI_Offset records = 0;
    fw_parallel_note(file, ncmpi_inq_unlimdim(file->id, &unlimited));
    fw_parallel_note(file, ncmpi_inq_dimlen(file->id, unlimited, &records));
    *state = (fw_result_state){.finished = strcmp(*status, "finished") == 0,
                               .stopped = strcmp(*status, "stopped") == 0,
                               .steps = fw_parallel_get_number(file, "steps"),
                               .low_order_share = fw_parallel_get_number(file, "low_order_share"),
                               .grid_error = {fw_parallel_get_number(file, "grid_error_x"),
                                              fw_parallel_get_number(file, "grid_error_z")},
                               .records = records,
                               .last_time = NAN};
    state->cell_steps = fw_parallel_get_number(file, "cell_steps");
    if (isnan(state->cell_steps)) /* before format 4 */
        state->cell_steps = state->steps * fw_cell_count(&setup->grid);
    fw_parallel_get_list(file, "time", records - 1, records > 0, 1, &state->last_time);
    state->last_time /= fw_stored_factor(file, "time");
    return fw_parallel_agree(file, "read it", error);
}

static fw_status inspect(fw_domain alone, const fw_case *setup, fw_result_state *state,
                         fw_error *error) {
    fw_parallel_file file;
    char *text = NULL, *status_text = NULL;
    FW_TRY(fw_classic_check_whole(setup->output.file, error));
    FW_TRY(
        fw_parallel_open(&file, &alone, setup, setup->output.file, FW_RESULT_FILE, false, error));
    const fw_status status = read_state(&file, setup, &text, &status_text, state, error);
    free(text);
    free(status_text);
    return fw_parallel_close(&file, status, error);
}

fw_status fw_result_inspect(const fw_domain *domain, const fw_case *setup, fw_result_state *state,
                            fw_error *error) {
    FW_TRY(FW_ON_ROOT(domain->comm, inspect(fw_domain_alone(domain), setup, state, error), error));
    MPI_Bcast(state, sizeof *state, MPI_BYTE, 0, domain->comm);
    return FW_OK;
}

static fw_status verify_record(fw_parallel_file *file, const fw_case *setup, int64_t record,
                               double *time, fw_error *error) {
    MPI_Comm comm = file->domain->comm;
    double volume = 0, stored = 0;
    uint64_t sum = 0;
    for (int field = 0; field < FW_RECORD_FIELDS; field++)
        if (fw_records_hold(setup, field))
            sum += fw_parallel_get_plane(file, fw_record_fields[field].name, record, NULL, 0);
    fw_parallel_get_list(file, "time", record, 1, 1, time);
    MPI_Bcast(time, 1, MPI_DOUBLE, 0, comm);
    fw_parallel_get_list(file, "volume", record, 1, 1, &volume);
    fw_parallel_get_list(file, "checksum", record, 1, 1, &stored);
    FW_TRY(fw_parallel_agree(file, "read it", error));
    const bool intact = fw_record_checksum(fw_sum_bits(comm, sum), *time, volume) == stored;
    *time /= fw_stored_factor(file, "time");
    return FW_ON_ROOT(
        comm,
        intact ? FW_OK
               : FW_FAIL(error, FW_IO_FAILURE,
                         "%s: record %lld is corrupt (its checksum differs); restore the file, or "
                         "move it away to go on from the checkpoint in a new one",
                         setup->output.file, (long long)record),
        error);
}

fw_status fw_result_verify(const fw_domain *domain, const fw_case *setup, fw_result_part kept,
                           double *last_time, fw_error *error) {
    fw_parallel_file file;
    fw_status status =
        fw_parallel_open(&file, domain, setup, setup->output.file, FW_RESULT_FILE, false, error);
    /* Records are only appended, and those before a checkpoint reached the disk before it. So a
     * kill or a cut can have harmed none of them without harming the last. */
    if (status == FW_OK && kept.records > 0)
        status = verify_record(&file, setup, kept.records - 1, last_time, error);
    if (status == FW_OK && kept.station_samples > 0)
        status = fw_verify_stations(&file, setup, kept.station_samples - 1, error);
    return fw_parallel_close(&file, status, error);
}
