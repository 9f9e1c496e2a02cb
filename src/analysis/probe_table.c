#include "analysis/probe_table.h"

#include <stdlib.h>

#include "io/files/text_file.h"
#include "io/table/csv.h"

enum { TIME, X, Z, H, VARIABLES };

static fw_status format(const fw_study *study, double *values[VARIABLES], char **text,
                        fw_error *error) {
    static const char *const names[VARIABLES] = {"probe_time", "probe_x", "probe_z", "probe_h"};
    const fw_scales si = study->scales.known ? study->scales : (fw_scales){.h = 1, .x = 1, .t = 1};
    const char *metres = si.known ? " m" : "";
    size_t shape[2];
    for (int k = 0; k < VARIABLES; k++)
        FW_TRY(fw_study_get_all(study, names[k], &values[k], shape, error));
    fw_text csv = {0};
    fw_text_add(&csv, "time%s", si.known ? " [s]" : "");
    for (size_t k = 0; k < shape[1]; k++) {
        fw_text_add(&csv, ",h at x = %.6g%s", si.x * values[X][k], metres);
        if (study->nz > 1)
            fw_text_add(&csv, " z = %.6g%s", si.x * values[Z][k], metres);
        fw_text_add(&csv, "%s", si.known ? " [m]" : "");
    }
    for (size_t row = 0; row < shape[0] && !isnan(values[H][row * shape[1]]); row++) {
        fw_text_add(&csv, "\n%.15g", si.t * values[TIME][row]);
        for (size_t k = 0; k < shape[1]; k++)
            fw_text_add(&csv, ",%.15g", si.h * values[H][row * shape[1] + k]);
    }
    fw_text_add(&csv, "\n");
    return fw_text_take(&csv, text, error);
}

fw_status fw_write_probe_table(const fw_study *study, const char *path, fw_error *error) {
    FW_TRY(fw_check_csv_target(path, NULL, error));
    if (!fw_reader_has(&study->file, "probe_h"))
        return FW_REFUSE(error, "%s: it has no probes; run it with output.probes",
                         study->file.path);
    double *values[VARIABLES] = {0};
    char *text = NULL;
    fw_status status = format(study, values, &text, error);
    if (status == FW_OK)
        status = fw_write_text(path, text, error);
    for (int k = 0; k < VARIABLES; k++)
        free(values[k]);
    free(text);
    return status;
}
