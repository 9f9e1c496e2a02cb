#include "io/case/sharing.h"

#include "decomposition/collective.h"
#include "io/input/input.h"
#include "io/table/table.h"

_Static_assert((int)FW_INPUTS == (int)FW_SHARED_TABLES, "each input may be a table");

/* What is wrong with a file is said by whatever needs the file. */
static bool opens(const fw_case *draft, fw_input_kind kind) {
    fw_input input;
    fw_error later;
    const fw_status status = fw_input_open(&input, draft, kind, &later);
    fw_input_close(&input);
    return status == FW_OK;
}

static fw_status read_table(const char *path, fw_shared_table *table, fw_error *error) {
    FW_TRY(fw_format(&table->path, error, "%s", path));
    return fw_table_text(path, &table->text, error);
}

fw_status fw_share_reading(MPI_Comm comm, const fw_case *draft, fw_settings *settings,
                           fw_error *error) {
    for (int kind = 0; kind < FW_INPUTS; kind++) {
        const char *path = draft ? fw_input_path(draft, kind) : NULL;
        const bool is_table = path && opens(draft, kind) && fw_input_is_table(path);
        if (!settings || fw_maximum(comm, is_table) == 0)
            continue;
        fw_shared_table *table = &settings->tables[kind];
        FW_TRY(FW_ON_ROOT(comm, read_table(path, table, error), error));
        FW_TRY(fw_share_string(comm, &table->path, error));
        FW_TRY(fw_share_string(comm, &table->text, error));
    }
    fw_units_share(comm);
    return FW_OK;
}
