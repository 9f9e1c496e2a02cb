#include "analysis/study.h"

#include <math.h>
#include <string.h>

#include "kernel/boundary.h"
#include "model/dispersion.h"
#include "model/interpolation.h"

static double number_or(const fw_reader *file, const char *name, double otherwise) {
    const double number = fw_reader_number(file, name);
    return isnan(number) ? otherwise : number;
}

static fw_span clear_of_sponges(int cells, bool low, bool high) {
    const int sponge = fw_sponge_cells(cells);
    return (fw_span){low * sponge, cells - (low + high) * sponge};
}

static void find_window(fw_study *study) {
    for (int i = study->clear_x.first; i < study->clear_x.first + study->clear_x.count; i++) {
        const double share = fw_distance_from_inlet(study, study->x[i]) / study->length;
        if (study->periodic_x || (share >= 0.3 && share <= 0.9)) {
            study->window.first = study->window.count ? study->window.first : i;
            study->window.count++;
        }
    }
}

fw_status fw_study_open(fw_study *study, const char *path, fw_error *error) {
    *study = (fw_study){0};
    FW_TRY(fw_reader_open(&study->file, path, error));
    const fw_reader *file = &study->file;
    study->x = file->axis[FW_ALONG_X].at;
    study->z = file->axis[FW_ALONG_Z].at;
    study->time = file->axis[FW_ALONG_TIME].at;
    study->nx = file->axis[FW_ALONG_X].count;
    study->nz = file->axis[FW_ALONG_Z].count;
    study->records = file->axis[FW_ALONG_TIME].count;
    if (study->nx < 4)
        return FW_REFUSE(error, "%s: it has only %d points along x; is it a result?", path,
                         study->nx);
    study->length = fw_axis_end(study->x, study->nx);
    study->film = (fw_film){.alpha = number_or(file, "alpha", 0),
                            .delta = fw_reader_number(file, "delta"),
                            .h0 = fw_reader_number(file, "h0"),
                            .capillarity = number_or(file, "capillarity", 1) != 0};
    study->scales = (fw_scales){.h = fw_reader_number(file, "scale_h"),
                                .x = fw_reader_number(file, "scale_x"),
                                .t = fw_reader_number(file, "scale_t"),
                                .u = fw_reader_number(file, "scale_u"),
                                .q = fw_reader_number(file, "scale_q"),
                                .fluid.density = fw_reader_number(file, "density")};
    study->scales.known = !isnan(study->scales.h);
    study->frequency = fw_reader_number(file, "inlet_frequency");
    study->direction = study->film.alpha < 0 ? -1 : 1;
    const fw_word ends = fw_reader_word(file, "boundary_x"),
                  sides = fw_reader_word(file, "boundary_z");
    const bool open_ends = strcmp(ends.chars, "open") == 0,
               inlet = strcmp(ends.chars, "inlet") == 0,
               open_sides = strcmp(sides.chars, "open") == 0;
    study->periodic_x = strcmp(ends.chars, "periodic") == 0;
    study->periodic_z = strcmp(sides.chars, "periodic") == 0;
    study->has_inlet = !study->periodic_x && !open_ends;
    study->clear_x = clear_of_sponges(study->nx, open_ends || (inlet && study->direction < 0),
                                      open_ends || (inlet && study->direction > 0));
    study->clear_z = clear_of_sponges(study->nz, open_sides, open_sides);
    find_window(study);
    return FW_OK;
}

void fw_study_close(fw_study *study) {
    fw_reader_close(&study->file);
}

fw_status fw_study_row(const fw_study *study, const char *name, int record, int j, double *values,
                       fw_error *error) {
    fw_variable variable;
    FW_TRY(fw_reader_variable(&study->file, name, &variable, error));
    return fw_reader_get(&study->file, &variable, (fw_window){record, j, 1, 0, study->nx}, values,
                         error);
}

double fw_arrival_time(const fw_study *study) {
    /* A falling film's waves slow to about 0.6 of the kinematic speed as they shorten. */
    const double speed = fabs(fw_kinematic_speed(&study->film)) * (study->direction > 0 ? 0.6 : 1);
    return study->has_inlet && speed > 0 ? 0.9 * study->length / speed : 0;
}
