#include "analysis/velocity.h"

#include <stdlib.h>

#include "io/files/text_file.h"
#include "io/result/dataset.h"
#include "io/table/csv.h"
#include "model/profile.h"

/* A wave of fixed shape and speed c has the same qx - c h everywhere. The fit is to the film's
 * bends, in which a steady slope, as above a jet, has little part. */
double fw_speed_of_wave(const fw_study *study, const fw_section_cell *cells, fw_span columns,
                        double *change) {
    double hh = 0, hr = 0;
    for (int i = columns.first + 1; i < columns.first + columns.count; i++) {
        const double gap = study->x[i] - study->x[i - 1],
                     dh = cells[i].slope_x.h - cells[i - 1].slope_x.h,
                     dr = cells[i].slope_x.rate - cells[i - 1].slope_x.rate;
        hh += dh * dh / gap;
        hr += dh * dr / gap;
    }
    const double c = hr / hh;
    double varied = 0, left = 0;
    for (int i = columns.first; i < columns.first + columns.count; i++) {
        varied += pow(cells[i].slope_x.rate, 2);
        left += pow(cells[i].slope_x.rate - c * cells[i].slope_x.h, 2);
    }
    *change = sqrt(left / varied);
    return hh > 1e-24 * columns.count ? study->film.alpha + c : NAN;
}

static double mixed(fw_depth_shares shares, fw_flow flow) {
    return shares.of_rate * flow.rate + shares.of_shear * flow.gas;
}

fw_status fw_find_velocities(const fw_study *study, const fw_section_cell *cells,
                             fw_velocities *found, fw_error *error) {
    const size_t size = (size_t)found->levels * (size_t)found->columns.count;
    const double wall = study->film.alpha - found->speed;
    FW_TRY(FW_NEW(found->values[0], FW_INSIDE * size, error));
    for (int which = 1; which < FW_INSIDE; which++)
        found->values[which] = found->values[which - 1] + size;
    for (size_t k = 0; k < size; k++) {
        const fw_section_cell *cell = cells + found->columns.first + k % found->columns.count;
        const size_t level = k / found->columns.count;
        const double s = (double)level / (found->levels - 1), h = cell->along_x.h,
                     u = mixed(fw_flow_at(s), cell->along_x) / h,
                     w = mixed(fw_flow_at(s), cell->along_z) / h;
        const fw_depth_shares below = fw_flow_below(s);
        found->values[FW_Y][k] = s * h;
        found->values[FW_U][k] = wall + u;
        found->values[FW_V][k] = s * (u * cell->slope_x.h + w * cell->slope_z.h) -
                                 mixed(below, cell->slope_x) - mixed(below, cell->slope_z);
        found->values[FW_W][k] = w;
        found->values[FW_STREAM][k] = wall * s * h + mixed(below, cell->along_x);
    }
    return FW_OK;
}

static fw_status write_table(const fw_study *study, const fw_velocities *found, const char *path,
                             fw_error *error) {
    const fw_scales si =
        study->scales.known ? study->scales : (fw_scales){.h = 1, .x = 1, .t = 1, .u = 1, .q = 1};
    const double scales[FW_INSIDE] = {si.h, si.u, si.h / si.t, si.u, si.u * si.h};
    fw_text csv = {0};
    char *text = NULL;
    fw_text_add(&csv, si.known ? "x [m],y [m],u [m/s],v [m/s],w [m/s],stream_function [m2/s]\n"
                               : "x,y,u,v,w,stream_function\n");
    for (int i = 0; i < found->columns.count; i++)
        for (ptrdiff_t level = 0; level < found->levels; level++) {
            fw_text_add(&csv, "%.10g", si.x * study->x[found->columns.first + i]);
            for (int which = 0; which < FW_INSIDE; which++)
                fw_text_add(&csv, ",%.10g",
                            scales[which] * found->values[which][level * found->columns.count + i]);
            fw_text_add(&csv, "\n");
        }
    FW_TRY(fw_text_take(&csv, &text, error));
    const fw_status status = fw_write_text(path, text, error);
    free(text);
    return status;
}

static fw_status write_dataset(const fw_study *study, const fw_velocities *found, const char *path,
                               fw_error *error) {
    static const char *const names[FW_INSIDE][2] = {
        {"y", "distance from the wall, in scale_h"},
        {"u", "velocity along x, in scale_u"},
        {"v", "velocity away from the wall, in scale_h/scale_t"},
        {"w", "velocity along z, in scale_u"},
        {"stream_function", "flow rate along x below y, in scale_u scale_h"}};
    double *shares = NULL;
    FW_TRY(FW_NEW(shares, found->levels, error));
    for (int level = 0; level < found->levels; level++)
        shares[level] = (double)level / (found->levels - 1);
    fw_dataset set = {.content = "velocity"};
    fw_dataset_describe_result(&set, &study->file);
    fw_dataset_number(&set, "frame_speed", found->speed);
    fw_dataset_number(&set, "record_time", study->time[found->record]);
    fw_dataset_number(&set, "row_z", study->is_3d ? study->z[found->row] : NAN);
    const int axes[] = {fw_dataset_axis(&set, "level", "y over h", shares, (size_t)found->levels),
                        fw_dataset_axis(&set, "x", "position along gravity",
                                        study->x + found->columns.first,
                                        (size_t)found->columns.count)};
    for (int which = 0; which < FW_INSIDE; which++)
        fw_dataset_array(&set, names[which][0], names[which][1], found->values[which], 2, axes);
    const fw_status status = fw_dataset_write(&set, path, error);
    free(shares);
    return status;
}

fw_status fw_write_velocities(const fw_study *study, const fw_velocities *found, const char *path,
                              fw_error *error) {
    fw_error not_a_table;
    return fw_check_csv_target(path, NULL, &not_a_table) == FW_OK
               ? write_table(study, found, path, error)
               : write_dataset(study, found, path, error);
}
