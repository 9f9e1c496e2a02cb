/* Rank 0 resolves a case first, and tells the others what it had to read. A rank that misses
 * something reads it for itself, so no result depends on what is shared. */
#include <stdio.h>
#include <string.h>

#include "decomposition/collective.h"
#include "io/files/files.h"
#include "io/input/input.h"
#include "io/table/table.h"
#include "setup/load.h"

/* What is wrong with a file is said by whatever needs the file. */
static bool opens(const fw_case *setup, fw_input_kind kind) {
    fw_input input;
    fw_error later;
    const fw_status status = fw_input_open(&input, setup, kind, &later);
    fw_input_close(&input);
    return status == FW_OK;
}

/* Every rank keeps a copy, so a larger file is better read in parts. netCDF-C reads past the end of
 * a file in memory. */
enum { LARGEST_SHARED = 8 << 20, PADDING = 1 << 16 };

static fw_status read_file(const char *path, fw_shared_file *shared, fw_error *error) {
    FW_TRY(fw_format(&shared->path, error, "%s", path));
    shared->is_table = fw_input_is_table(path);
    if (shared->is_table) {
        FW_TRY(fw_table_text(path, &shared->bytes, error));
        shared->size = strlen(shared->bytes) + 1;
        return FW_OK;
    }
    const int64_t size = fw_file_size(path);
    if (size > LARGEST_SHARED)
        return FW_OK;
    shared->size = (size_t)size + PADDING;
    FW_TRY(FW_NEW(shared->bytes, shared->size, error));
    FILE *file = fopen(path, "rb");
    const bool whole = file && fread(shared->bytes, 1, (size_t)size, file) == (size_t)size;
    if (file)
        fclose(file);
    return whole ? FW_OK : fw_system_failure(path, "read", error);
}

static fw_status share_file(MPI_Comm comm, const char *path, fw_shared_file *shared,
                            fw_error *error) {
    FW_TRY(fw_agree(comm, path ? read_file(path, shared, error) : FW_OK, error));
    FW_TRY(fw_share_string(comm, &shared->path, error));
    shared->is_table = fw_maximum(comm, shared->is_table) > 0;
    shared->size = (size_t)fw_maximum(comm, (double)shared->size);
    if (shared->size == 0)
        return FW_OK;
    FW_TRY(fw_agree(comm, path ? FW_OK : FW_NEW(shared->bytes, shared->size, error), error));
    MPI_Bcast(shared->bytes, (int)shared->size, MPI_CHAR, 0, comm);
    return FW_OK;
}

/* `setup` is NULL on all ranks but 0. */
static fw_status share_files(MPI_Comm comm, const fw_case *setup, fw_settings *settings,
                             fw_error *error) {
    for (int kind = 0; kind < FW_INPUTS; kind++) {
        const char *path = setup ? setup->input_files[kind] : NULL;
        if (fw_maximum(comm, path && opens(setup, kind)) == 0)
            continue;
        fw_shared_file *shared = NULL;
        fw_status status = fw_agree(comm, FW_NEW(shared, 1, error), error);
        if (shared)
            shared->users = 1;
        if (status == FW_OK)
            status = share_file(comm, path, shared, error);
        fw_shared_file_drop(status == FW_OK ? settings->files[kind] : shared);
        FW_TRY(status);
        settings->files[kind] = shared;
    }
    return FW_OK;
}

static fw_status resolve_in_turn(MPI_Comm comm, const fw_settings *settings, fw_purpose purpose,
                                 fw_settings *informed, fw_case **resolved, fw_error *error) {
    const bool first = fw_rank(comm) == 0;
    FW_TRY(fw_agree(comm,
                    first ? fw_case_resolve(settings, purpose, resolved, error)
                          : fw_settings_copy(informed, settings, error),
                    error));
    if (fw_ranks(comm) == 1)
        return FW_OK;
    FW_TRY(share_files(comm, *resolved, first ? (*resolved)->settings : informed, error));
    fw_units_share(comm);
    return fw_agree(comm, first ? FW_OK : fw_case_resolve(informed, purpose, resolved, error),
                    error);
}

fw_status fw_case_resolve_on(MPI_Comm comm, const fw_settings *settings, fw_purpose purpose,
                             fw_case **resolved, fw_error *error) {
    fw_settings informed = {0};
    *resolved = NULL;
    const fw_status status = resolve_in_turn(comm, settings, purpose, &informed, resolved, error);
    fw_settings_free(&informed);
    if (status != FW_OK) {
        fw_case_free(*resolved);
        *resolved = NULL;
    }
    return status;
}
