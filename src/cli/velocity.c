#include "analysis/velocity.h"

#include <stdlib.h>

#include "cli/command.h"
#include "maths/integers.h"
#include "maths/interpolation.h"

static int nearest(const double *at, int count, double position) {
    const int k = fw_interval_of(at, count, position);
    return k + (count > 1 && at[k + 1] - position < position - at[k]);
}

static fw_status choose_cut(const invocation *call, const fw_study *study, fw_velocities *cut,
                            fw_error *error) {
    const fw_message_units *units = &study->message_units;
    double time = fw_study_end(study), z = study->width / 2, from = -INFINITY, to = INFINITY;
    FW_TRY(option_quantity(call, "time", FW_TIME, &study->scales, &time, error));
    FW_TRY(option_quantity(call, "z", FW_LENGTH, &study->scales, &z, error));
    FW_TRY(option_quantity(call, "from", FW_LENGTH, &study->scales, &from, error));
    FW_TRY(option_quantity(call, "to", FW_LENGTH, &study->scales, &to, error));
    FW_TRY(option_count(call, "levels", 2, 1000, &cut->levels, error));
    if (!(time >= 0 && time <= 1.001 * fw_study_end(study)))
        return FW_REFUSE(error, "--time: the records end at %s; give a time up to that",
                         fw_say(units, FW_TIME, fw_study_end(study)).chars);
    if (study->is_3d && !(z >= 0 && z <= study->width))
        return FW_REFUSE(error, "--z: it lies outside the strip; give 0 to %s",
                         fw_say(units, FW_LENGTH, study->width).chars);
    cut->record = nearest(study->time, study->records, time);
    cut->row = nearest(study->z, study->nz, z);
    const fw_span clear = study->clear_x;
    for (int i = clear.first; i < clear.first + clear.count; i++)
        if (study->x[i] >= fmin(from, to) && study->x[i] <= fmax(from, to))
            cut->columns = (fw_span){i - cut->columns.count, cut->columns.count + 1};
    if (cut->columns.count < 2)
        return FW_REFUSE(
            error,
            "fewer than two cells lie between --from and --to; clear of the "
            "sponges, the records reach from %s to %s",
            fw_say(units, FW_LENGTH, study->x[clear.first]).chars,
            fw_say(units, FW_LENGTH, study->x[clear.first + fw_greater(clear.count, 1) - 1]).chars);
    return FW_OK;
}

static fw_status choose_frame(const invocation *call, const fw_study *study,
                              const fw_section_cell *cells, fw_velocities *cut, fw_error *error) {
    static const char *const frames[] = {"laboratory", "wall", "wave", NULL};
    const char *frame = option_text(call, "frame");
    const int chosen = frame ? fw_find_word(frames, frame) : 0;
    fw_error no_speed;
    if (chosen < 0 && option_quantity(call, "frame", FW_VELOCITY, &study->scales, &cut->speed,
                                      &no_speed) != FW_OK)
        return FW_REFUSE(error,
                         "--frame: '%.40s' is no frame; give laboratory, wall, wave, or a "
                         "speed along x",
                         frame);
    double change = 0;
    if (chosen > 0)
        cut->speed =
            chosen == 1 ? study->film.alpha : fw_speed_of_wave(study, cells, cut->columns, &change);
    if (isnan(cut->speed))
        return FW_REFUSE(error,
                         "--frame: the film is flat there, so it has no wave's frame; choose "
                         "another part, or give a speed");
    if (change > 0.1)
        fw_warn(adviser_of(call), "the film there does not keep one shape and speed, so its "
                                  "streamlines are not the paths of particles; take a shorter "
                                  "part, or give --frame a speed");
    return FW_OK;
}

static fw_status find(const invocation *call, const fw_study *study, fw_section_cell *cells,
                      fw_velocities *found, fw_error *error) {
    const fw_scales *si = &study->scales;
    const char *output = option_text(call, "output");
    FW_TRY(choose_cut(call, study, found, error));
    FW_TRY(fw_verify_record(call->comm, &study->file, found->record, error));
    FW_TRY(fw_read_section(study, found->record, found->row, cells, error));
    FW_TRY(choose_frame(call, study, cells, found, error));
    FW_TRY(fw_find_velocities(study, cells, found, error));
    FW_TRY(output ? fw_write_velocities(study, found, output, error) : FW_OK);
    if (!study->setup)
        fw_warn(adviser_of(call),
                "the result's case cannot be read, so any shear of the gas is left "
                "out; put its input files back");
    if (study->kept.x.stride > 1 || study->kept.z.stride > 1)
        fw_warn(adviser_of(call), "the records skip cells, so v is only as good as the slopes "
                                  "between those that are left; run it without a stride");
    double least = INFINITY, most = -INFINITY;
    for (ptrdiff_t k = 0; k < (ptrdiff_t)found->levels * found->columns.count; k++) {
        least = fmin(least, found->values[FW_U][k]);
        most = fmax(most, found->values[FW_U][k]);
    }
    report_scaled(call, "time", study->time[found->record], si->t, "s");
    if (study->is_3d)
        report_scaled(call, "z", study->z[found->row], si->x, "m");
    report_scaled(call, "frame_speed", found->speed, si->u, "m/s");
    report_scaled(call, "u_least", least, si->u, "m/s");
    report_scaled(call, "u_most", most, si->u, "m/s");
    if (output)
        report_text(call, "file", output);
    return FW_OK;
}

static fw_status velocity_in(const invocation *call, const fw_study *study, fw_error *error) {
    fw_velocities found = {.levels = 33};
    fw_section_cell *cells = NULL;
    FW_TRY(FW_NEW(cells, study->nx, error));
    const fw_status status = find(call, study, cells, &found, error);
    free(found.values[0]);
    free(cells);
    return status;
}

static fw_status velocity(const invocation *call, fw_error *error) {
    return with_study(call, velocity_in, error);
}

const command velocity_command = {
    .name = "velocity",
    .operands = "RESULT.nc",
    .purpose = "the velocities inside the film, in one row of a record",
    .least_files = 1,
    .most_files = 1,
    .runs = ON_FIRST_RANK,
    .options = {{"time", "T", "take the record nearest this time, not the last"},
                {"z", "Z", "where to cut a 3-D result; mid-span if not given"},
                {"from", "X", "only from this x"},
                {"to", "X", "only up to this x"},
                {"frame", "F", "laboratory, the default; wall; wave; or a speed along x"},
                {"levels", "N", "points from the wall to the surface; 33 if not given"},
                {"output", "F", "write them to F.csv, in SI, or to F.nc"}},
    .act = velocity,
};
