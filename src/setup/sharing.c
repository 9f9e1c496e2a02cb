/* A rank that misses something reads it for itself, so no result depends on what is shared. */
#include "decomposition/collective.h"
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

static fw_status read_table(const char *path, fw_shared_table *table, fw_error *error) {
    FW_TRY(fw_format(&table->path, error, "%s", path));
    return fw_table_text(path, &table->text, error);
}

/* `setup` is NULL on all ranks but 0. */
static fw_status share_tables(MPI_Comm comm, const fw_case *setup, fw_settings *settings,
                              fw_error *error) {
    for (int kind = 0; kind < FW_INPUTS; kind++) {
        const char *path = setup ? setup->input_files[kind] : NULL;
        const bool is_table = path && fw_input_is_table(path) && opens(setup, kind);
        if (fw_maximum(comm, is_table) == 0)
            continue;
        fw_shared_table *table = &settings->tables[kind];
        FW_TRY(FW_ON_ROOT(comm, read_table(path, table, error), error));
        FW_TRY(fw_share_string(comm, &table->path, error));
        FW_TRY(fw_share_string(comm, &table->text, error));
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
    FW_TRY(share_tables(comm, *resolved, first ? (*resolved)->settings : informed, error));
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
