#include "analysis/study.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/result/result.h"
#include "io/result/si.h"
#include "maths/interpolation.h"
#include "stability/dispersion.h"

static double number_or(const fw_reader *file, const char *name, double otherwise) {
    const double number = fw_reader_number(file, name);
    return isnan(number) ? otherwise : number;
}

static fw_span clear_of_sponges(fw_picks kept, int cells, double refinement, bool low, bool high) {
    const int sponge = fw_sponge_cells(cells, refinement);
    const fw_cell_range clear = fw_picks_among(kept, low * sponge, cells - (low + high) * sponge);
    return (fw_span){clear.first < kept.count ? clear.first : 0, clear.end - clear.first};
}

static bool is_in_window(const fw_study *study, double x, double furthest) {
    const double share = fw_distance_from_inlet(study, x) / study->length,
                 outlet = study->is_cut_x ? 0 : study->x[study->clear_x.first];
    if (!isnan(study->jet))
        return x < outlet + 0.75 * (study->jet - outlet);
    return study->is_ring || (share >= 0.3 && share <= furthest);
}

static fw_span window_up_to(const fw_study *study, double furthest) {
    fw_span window = {study->clear_x.first, 0};
    for (int i = study->clear_x.first; i < study->clear_x.first + study->clear_x.count; i++)
        if (is_in_window(study, study->x[i], furthest)) {
            window.first = window.count ? window.first : i;
            window.count++;
        }
    return window;
}

/* Records that miss most of the usual one give the rest of the way, or failing that its start. */
static void find_window(fw_study *study) {
    fw_span *window = &study->window;
    *window = window_up_to(study, 0.9);
    if (study->is_cut_x && 2 * window->count < window_up_to(study, 1).count)
        *window = window_up_to(study, 1);
    study->is_by_inlet = study->is_cut_x && isnan(study->jet) && window->count < 8;
    if (study->is_by_inlet)
        *window = study->clear_x;
    const int far = fw_far_column(study);
    study->reach =
        study->is_cut_x ? fw_distance_from_inlet(study, study->x[far]) : 0.9 * study->length;
}

static int whole_number(const fw_reader *file, const char *name, int least, int otherwise) {
    const double number = fw_reader_number(file, name);
    return number >= least && number <= 2e9 ? (int)number : otherwise;
}

typedef struct {
    int x, z;
} cell_counts;

/* Before format 5 the records held all cells, and so are a user's own files taken to. */
static cell_counts find_kept_cells(fw_study *study) {
    const fw_reader *file = &study->file;
    const cell_counts run = {whole_number(file, "cells_x", study->nx, study->nx),
                             whole_number(file, "cells_z", study->nz, study->nz)};
    const fw_selection kept = {
        {whole_number(file, "first_cell_x", 0, 0), whole_number(file, "stride_x", 1, 1), study->nx},
        {whole_number(file, "first_cell_z", 0, 0), whole_number(file, "stride_z", 1, 1),
         study->nz}};
    study->kept = kept;
    study->is_3d = run.z > 1;
    study->is_cut_x = kept.x.first > 0 || (double)kept.x.stride * study->nx < run.x;
    study->is_cut_z = kept.z.first > 0 || (double)kept.z.stride * study->nz < run.z;
    study->length = number_or(file, "length_x", fw_axis_end(study->x, study->nx));
    study->width =
        number_or(file, "length_z", study->nz > 1 ? study->nz * (study->z[1] - study->z[0]) : 1);
    return run;
}

static void find_edges(fw_study *study, cell_counts run) {
    const fw_reader *file = &study->file;
    const fw_label ends = fw_reader_word(file, "boundary_x"),
                   sides = fw_reader_word(file, "boundary_z");
    const bool open_ends = strcmp(ends.chars, "open") == 0,
               inlet = strcmp(ends.chars, "inlet") == 0,
               open_sides = strcmp(sides.chars, "open") == 0;
    study->is_ring = strcmp(ends.chars, "periodic") == 0;
    study->periodic_x = study->is_ring && !study->is_cut_x;
    study->wraps_across = strcmp(sides.chars, "periodic") == 0;
    study->periodic_z = study->wraps_across && (double)study->kept.z.stride * study->nz == run.z;
    study->has_inlet = !study->is_ring && !open_ends;
    study->clear_x = clear_of_sponges(study->kept.x, run.x, number_or(file, "refine_x", 1),
                                      open_ends || (inlet && study->direction < 0),
                                      open_ends || (inlet && study->direction > 0));
    study->clear_z = clear_of_sponges(study->kept.z, run.z, 1, open_sides, open_sides);
    study->clear_across = clear_of_sponges((fw_picks){0, 1, study->stations.rows},
                                           study->stations.rows, 1, open_sides, open_sides);
    /* A jet given as gas formulas or a file is taken to stand in the middle. */
    study->jet = number_or(file, "jet_position",
                           open_ends && study->direction < 0 ? study->length / 2 : NAN);
}

static fw_status open_field(fw_study *study, fw_variable *field, const char *name,
                            fw_quantity quantity, fw_error *error) {
    FW_TRY(fw_variable_open(field, &study->file, name, error));
    return fw_variable_convert(field, quantity, &study->scales, error);
}

static bool lies_on(const fw_variable *field, const fw_variable *other) {
    bool alike = true;
    for (int which = 0; which < FW_AXES; which++)
        alike &= field->place[which] < 0 ||
                 field->axis[which].coordinate == other->axis[which].coordinate;
    return alike;
}

static fw_status open_fields(fw_study *study, fw_error *error) {
    static const char *const names[FW_STUDIED] = {"h",     "qx",     "qz",   "h_min",
                                                  "h_max", "h_mean", "h_std"};
    const char *first = NULL;
    /* A run that has yet to reach output.from has only its statistics and samples. */
    const bool has_records = !fw_awaits_records(&study->file);
    for (int k = FW_RECORD_FIELDS - 1; k >= 0 && has_records; k--)
        first = fw_reader_has(&study->file, fw_record_fields[k].name) ? fw_record_fields[k].name
                                                                      : first;
    first = first ? first : fw_reader_has(&study->file, "h_max") ? "h_max" : "h";
    FW_TRY(fw_variable_open(&study->first, &study->file, first, error));
    FW_TRY(fw_variable_convert_axes(&study->first, &study->scales, error));
    for (int k = 0; k < FW_STUDIED; k++) {
        if (!fw_reader_has(&study->file, names[k]) || (k <= FW_OF_QZ && !has_records))
            continue;
        FW_TRY(open_field(study, &study->fields[k], names[k],
                          k == FW_OF_QX || k == FW_OF_QZ ? FW_FLOW_RATE : FW_THICKNESS, error));
        if (!lies_on(&study->fields[k], &study->first))
            fw_variable_close(&study->fields[k]);
    }
    return FW_OK;
}

fw_status fw_study_open(fw_study *study, const char *path, const fw_scales *scales,
                        fw_error *error) {
    const fw_reader *file = &study->file;
    *study = (fw_study){0};
    FW_TRY(fw_reader_open(&study->file, path, error));
    study->scales = scales ? *scales : fw_reader_scales(file);
    study->message_units = fw_usual_message_units(&study->scales);
    FW_TRY(open_fields(study, error));
    FW_TRY(fw_station_reader_open(&study->stations, file, error));
    const fw_axis *axis = study->first.axis;
    study->x = axis[FW_ALONG_X].at;
    study->z = axis[FW_ALONG_Z].at;
    if (fw_awaits_records(file))
        axis[FW_ALONG_TIME].at[0] = number_or(file, "time_reached", 0);
    study->time = axis[FW_ALONG_TIME].at;
    study->nx = axis[FW_ALONG_X].count;
    study->nz = axis[FW_ALONG_Z].count;
    study->records = axis[FW_ALONG_TIME].count;
    const cell_counts run = find_kept_cells(study);
    if (run.x < 4)
        return FW_REFUSE(error, "%s: it has only %d points along x; is it a result?", path,
                         study->nx);
    study->rounding = fw_study_has(study, FW_OF_H_MAX) && fw_is_single(&study->fields[FW_OF_H_MAX])
                          ? 6e-8
                          : 1e-16;
    study->film = (fw_film){
        .alpha = number_or(file, "alpha", 0),
        .delta = fw_reader_number(file, "delta"),
        .h0 = fw_reader_number(file, "h0"),
        .model = (int)fmax(0, fw_find_word(fw_model_names, fw_reader_word(file, "model").chars)),
        .epsilon = number_or(file, "epsilon", 0),
        .angle = number_or(file, "angle", 90),
        .capillarity = number_or(file, "capillarity", 1) != 0};
    fw_derive_film(&study->film);
    study->statistics_from = fw_reader_number(file, "statistics_from");
    study->statistics_to = fmax(fw_reader_number(file, "time_reached"), fw_study_end(study));
    study->frequency = fw_reader_number(file, "inlet_frequency");
    study->direction = study->film.alpha < 0 ? -1 : 1;
    find_edges(study, run);
    find_window(study);
    return FW_OK;
}

void fw_study_close(fw_study *study) {
    for (int k = 0; k < FW_STUDIED; k++)
        fw_variable_close(&study->fields[k]);
    fw_variable_close(&study->first);
    fw_reader_close(&study->file);
}

void fw_study_set_case(fw_study *study, const fw_case *setup) {
    study->setup = setup;
    study->message_units = setup->message_units;
    if (study->x && !isnan(study->jet) && !fw_has_gas(setup)) { /* open ends, and nothing more */
        study->jet = NAN;
        find_window(study);
    }
}

bool fw_is_piece(const fw_study *study) {
    const fw_case *setup = study->setup;
    return study->periodic_x && study->film.alpha < 0 &&
           !(setup && (setup->jet.present || setup->input_files[FW_GAS_INPUT] ||
                       fw_gas_uses(setup) & FW_USES_X));
}

fw_status fw_study_row(const fw_study *study, fw_studied field, int record, int j, double *values,
                       fw_error *error) {
    return fw_variable_read(&study->fields[field], (fw_window){record, j, 1, 0, study->nx}, values,
                            error);
}

typedef struct {
    const fw_study *study;
    fw_row_task task;
    int pieces;
} shared_rows;

static fw_status work_on_rows(const void *context, int piece, double *part, fw_error *error) {
    const shared_rows *shared = context;
    const fw_span all = shared->task.rows;
    const int first = (int)((int64_t)all.count * piece / shared->pieces),
              end = (int)((int64_t)all.count * (piece + 1) / shared->pieces);
    double *spare = NULL;
    FW_TRY(FW_NEW(spare, (size_t)FW_SPARE_ROWS * (size_t)shared->study->nx, error));
    const fw_status status =
        shared->task.work(shared->study, shared->task.context,
                          (fw_span){all.first + first, end - first}, part, spare, error);
    free(spare);
    return status;
}

fw_status fw_study_rows(const fw_study *study, fw_row_task task, double *total, fw_error *error) {
    const shared_rows shared = {study, task, (int)fmin(ceil(task.rows.count / 32.0), 64)};
    return fw_team_do(study->team,
                      (fw_task){shared.pieces, task.size, work_on_rows, &shared, task.fold}, total,
                      error);
}

/* As fine as the finest of these cells, within reason. */
static fw_status read_evenly(const fw_study *study, fw_studied field, int record, int j,
                             double finest, fw_series *series, fw_error *error) {
    const double *at = study->x + study->window.first,
                 start = fw_axis_start(at, study->window.count),
                 length = fw_axis_end(at, study->window.count) - start;
    series->count = (int)fmin(length / finest, 8.0 * study->window.count);
    series->spacing = length / series->count;
    FW_TRY(FW_NEW(series->values, 2 * (size_t)series->count, error));
    double *x = series->values + series->count;
    for (int i = 0; i < series->count; i++)
        x[i] = start + (i + 0.5) * series->spacing;
    return fw_resample(&study->fields[field], &(fw_extension){0}, record,
                       &(fw_targets){x, &study->z[j], series->count, 1, series->values, 0}, error);
}

fw_status fw_study_window(const fw_study *study, fw_studied field, int record, int j,
                          fw_series *series, fw_error *error) {
    const fw_span window = study->window;
    double finest = INFINITY, coarsest = 0;
    for (int i = window.first + 1; i < window.first + window.count; i++) {
        finest = fmin(finest, study->x[i] - study->x[i - 1]);
        coarsest = fmax(coarsest, study->x[i] - study->x[i - 1]);
    }
    *series = (fw_series){NULL, window.count, (finest + coarsest) / 2};
    if (coarsest > 1.001 * finest)
        return read_evenly(study, field, record, j, finest, series, error);
    FW_TRY(FW_NEW(series->values, window.count, error));
    return fw_variable_read(&study->fields[field],
                            (fw_window){record, j, 1, window.first, window.count}, series->values,
                            error);
}

double fw_arrival_time(const fw_study *study) {
    /* A falling film's waves slow to about 0.6 of the kinematic speed as they shorten. */
    const double speed = fabs(fw_kinematic_speed(&study->film)) * (study->direction > 0 ? 0.6 : 1);
    if (!isnan(study->jet))
        return study->jet;
    return study->has_inlet && speed > 0 ? study->reach / speed : 0;
}

double fw_study_factor(const fw_study *study, const char *name) {
    const fw_case scaled = {.scales = study->scales};
    const bool si = *fw_reader_word(&study->file, "output_units").chars;
    return fw_stored_unit_of(si ? &scaled : NULL, name).factor;
}

fw_status fw_study_get_all(const fw_study *study, const char *name, double **values,
                           size_t shape[2], fw_error *error) {
    FW_TRY(fw_reader_get_all(&study->file, name, values, shape, error));
    const double factor = fw_study_factor(study, name);
    for (size_t k = 0; k < shape[0] * shape[1]; k++)
        (*values)[k] /= factor;
    return FW_OK;
}
