/* What MPI-IO is told about a file. */
#include <pnetcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "io/case/settings.h"
#include "io/result/parallel.h"

/* Open MPI up to 4.1.5 knows the standard's hints for stripes by other names. NULL for any other.
 */
static const char *other_spelling(const char *hint) {
    static const char *const names[] = {"striping_factor", "stripe_width", "striping_unit",
                                        "stripe_size", NULL};
    const int k = fw_find_word(names, hint);
    return k < 0 ? NULL : names[k ^ 1];
}

/* These shape a new file. Given for an old one, they would make PnetCDF shift its data in place. */
static bool shapes_file(const char *hint) {
    return fw_starts_with(hint, "strip") ||
           (fw_starts_with(hint, "nc_") && strstr(hint, "_align_"));
}

bool fw_asks_for_writers(const fw_case *setup) {
    const char *hints = setup->output.hints ? setup->output.hints : "";
    return strstr(hints, "cb_nodes") || strstr(hints, "cb_config_list") ||
           strstr(hints, "romio_cb_write=enable");
}

double fw_gathered_bytes(const fw_case *setup) {
    static const char name[] = "cb_buffer_size=";
    const char *given = setup->output.hints ? strstr(setup->output.hints, name) : NULL;
    const double bytes = given ? strtod(given + strlen(name), NULL) : 0;
    return bytes > 0 ? bytes : 16 << 20;
}

fw_status fw_make_hints(const fw_case *setup, bool creating, bool gathers, MPI_Info *info,
                        fw_error *error) {
    char *hints = NULL, *rest = NULL;
    FW_TRY(fw_format(&hints, error, "%s", setup->output.hints ? setup->output.hints : ""));
    MPI_Info_create(info);
    MPI_Info_set(*info, "nc_in_place_swap", "enable"); /* the chunk is ours to spoil */
    /* Data sieving locks the file, and ROMIO keeps the lock if the write fails: the others hang. */
    MPI_Info_set(*info, "romio_ds_write", "disable");
    if (gathers) /* or each rank writes its own rows, however few writers are asked for */
        MPI_Info_set(*info, "romio_cb_write", "enable");
    fw_status status = FW_OK;
    for (char *hint = strtok_r(hints, " ,;", &rest); hint && status == FW_OK;
         hint = strtok_r(NULL, " ,;", &rest)) {
        char *value = strchr(hint, '=');
        if (!value || value == hint || !value[1] || value - hint >= MPI_MAX_INFO_KEY ||
            strlen(value) >= MPI_MAX_INFO_VAL) {
            status = FW_REFUSE_KEY(
                setup, "output.hints", error,
                "'%.60s' is not a hint; write name=value, with no spaces around the =", hint);
        } else if (creating || !shapes_file(hint)) {
            *value = '\0';
            MPI_Info_set(*info, hint, value + 1);
            if (other_spelling(hint))
                MPI_Info_set(*info, other_spelling(hint), value + 1);
        }
    }
    free(hints);
    return status;
}

static bool has_hint(const fw_parallel_file *file, const char *name, char value[MPI_MAX_INFO_VAL]) {
    MPI_Info used = MPI_INFO_NULL;
    int found = 0;
    if (ncmpi_inq_file_info(file->id, &used) == NC_NOERR) {
        MPI_Info_get(used, name, MPI_MAX_INFO_VAL - 1, value, &found);
        MPI_Info_free(&used);
    }
    return found;
}

/* MPI repeats any hint back, so a misspelt one must be told by its name. */
static bool is_known(const char *hint) {
    static const char *const starts[] = {"cb_buffer_size",
                                         "cb_nodes",
                                         "cb_config_list",
                                         "cb_block_size",
                                         "ind_rd_buffer_size",
                                         "ind_wr_buffer_size",
                                         "collective_buffering",
                                         "access_style",
                                         "direct_",
                                         "romio_",
                                         "nc_",
                                         "cray_",
                                         "IBM_",
                                         NULL};
    for (const char *const *start = starts; *start; start++)
        if (fw_starts_with(hint, *start))
            return true;
    return false;
}

void fw_advise_on_hints(fw_adviser to, const fw_parallel_file *file, const fw_case *setup) {
    char hints[4096], used[MPI_MAX_INFO_VAL], *rest = NULL;
    snprintf(hints, sizeof hints, "%s",
             setup->output.hints && file->open ? setup->output.hints : "");
    for (char *value = strtok_r(hints, " ,;", &rest); value; value = strtok_r(NULL, " ,;", &rest)) {
        const char *name = strsep(&value, "=");
        if (fw_starts_with(name, "strip") &&
            !(fw_is_on_lustre(file->path.chars) && fw_is_on_lustre(".")))
            fw_warn(to,
                    "output.hints: %s was not taken; striping needs the result and the working "
                    "folder on Lustre",
                    name);
        else if (!shapes_file(name) && value &&
                 (!is_known(name) || !has_hint(file, name, used) || strcasecmp(used, value) != 0))
            fw_warn(to,
                    "output.hints: %s=%s was not taken by this MPI's I/O layer; check its name and "
                    "value",
                    name, value);
    }
}
