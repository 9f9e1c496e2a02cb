#include "analysis/comparison.h"

#include <stdlib.h>

#include "io/netcdf/resample.h"
#include "maths/interpolation.h"
#include "maths/line_fit.h"

/* Until `conclude`, the comparison's rms_error and mape hold sums. */
static void tally(fw_comparison *sums, double x, double weight, double value, double reference) {
    const double difference = fabs(value - reference);
    sums->max_error_x = difference > sums->max_error ? x : sums->max_error_x;
    sums->max_error = fmax(sums->max_error, difference);
    sums->rms_error += weight * difference * difference;
    sums->mape += weight * 100 * difference / fabs(reference);
    sums->points++;
    sums->weight += weight;
}

static fw_status conclude(fw_comparison *sums, const fw_study *study, const char *reference,
                          fw_error *error) {
    if (sums->points == 0)
        return FW_REFUSE(
            error,
            "%s: none of its points lies within the result, x = %s to %s; check "
            "--x-column, --x-unit, --shift, --flip, --from and --to",
            reference,
            study->is_cut_x ? fw_say(&study->message_units, FW_LENGTH, study->x[0]).chars : "0",
            fw_say(&study->message_units, FW_LENGTH,
                   study->is_cut_x ? study->x[study->nx - 1] : study->length)
                .chars);
    sums->rms_error = sqrt(sums->rms_error / sums->weight);
    sums->mape /= sums->weight;
    return FW_OK;
}

/* Within the outermost cell centres that are clear of sponges. */
static bool covers(const double *at, fw_span clear, double position) {
    const double first = at[clear.first], last = at[clear.first + clear.count - 1],
                 slack = 1e-6 * (last - first) / clear.count;
    return position >= first - slack && position <= last + slack;
}

static bool wanted(const fw_study *study, const fw_comparison_options *options, double x) {
    return covers(study->x, study->clear_x, x) && !(x < options->from) && !(x > options->to);
}

static fw_status sample(const fw_study *study, const fw_targets *targets, fw_error *error) {
    if (!fw_study_has(study, FW_OF_H))
        return FW_REFUSE(error, "%s: it has no variable h; for a result, add it to output.fields",
                         study->file.path);
    return fw_resample(&study->fields[FW_OF_H], &(fw_extension){.quantity = FW_THICKNESS},
                       study->records - 1, targets, error);
}

fw_status fw_study_profile(const fw_study *study, const double *x, int count, double z, double *h,
                           fw_error *error) {
    return sample(study, &(fw_targets){x, &z, count, 1, h, 0}, error);
}

static fw_comparison against_points(const fw_study *study, const double *profile,
                                    const fw_comparison_options *options, fw_comparison points,
                                    double shift) {
    points.shift = shift;
    for (int k = 0; k < points.count; k++) {
        const double x = points.x[k] + shift;
        if (!wanted(study, options, x))
            continue;
        const fw_taps taps = fw_taps_at(study->x, study->nx, x);
        tally(&points, x, 1, fw_taps_apply(&taps, profile + taps.first, 1, true),
              points.reference[k]);
    }
    return points;
}

static fw_status against_table(const fw_study *study, const char *path,
                               const fw_comparison_options *options, double *profile,
                               fw_comparison *comparison, fw_error *error) {
    enum { TRIALS = 1000 };
    const double low = study->kept.z.first > 0 ? fw_axis_start(study->z, study->nz) : 0,
                 high = fw_axis_end(study->z, study->nz);
    if (study->nz > 1 && (options->z < low || options->z > high))
        return FW_REFUSE(error, "--z: %s lies outside the strip, %s to %s; move it",
                         fw_say(&study->message_units, FW_LENGTH, options->z).chars,
                         low > 0 ? fw_say(&study->message_units, FW_LENGTH, low).chars : "0",
                         fw_say(&study->message_units, FW_LENGTH, high).chars);
    if (study->is_3d && study->nz == 1 &&
        fabs(options->z - study->z[0]) >
            0.51 * study->width / fw_reader_number(&study->file, "cells_z"))
        return FW_REFUSE(error, "--z: the records hold only the row at %s; leave it out",
                         fw_say(&study->message_units, FW_LENGTH, study->z[0]).chars);
    if (isnan(options->z) && (study->is_cut_z || study->kept.z.stride > 1))
        fw_warn(
            options->adviser,
            "the table is compared at z = %s, the middle of the rows that are kept",
            fw_say(&study->message_units, FW_LENGTH, (study->z[0] + study->z[study->nz - 1]) / 2)
                .chars);
    FW_TRY(fw_read_reference_table(study, path, options, comparison, error));
    FW_TRY(fw_study_profile(study, study->x, study->nx, options->z, profile, error));
    for (int k = 0; options->flip && k < comparison->count; k++)
        comparison->x[k] = study->length - comparison->x[k];
    fw_comparison best = against_points(study, profile, options, *comparison, options->shift);
    const double fewest = fmax(1, 0.7 * best.points); /* or it would slide the table off the end */
    for (int trial = -TRIALS; options->align && trial <= TRIALS; trial++) {
        const fw_comparison tried =
            against_points(study, profile, options, *comparison,
                           options->shift + 0.25 * study->length * trial / TRIALS);
        if (tried.points >= fewest && tried.rms_error * best.points < best.rms_error * tried.points)
            best = tried;
    }
    *comparison = best;
    int within = 0;
    for (int k = 0; k < comparison->count; k++)
        within += !(comparison->x[k] + best.shift < options->from) &&
                  !(comparison->x[k] + best.shift > options->to);
    if (best.points > 0 && best.points < within)
        fw_warn(options->adviser,
                "%s: %.0f of its %d rows lie outside the result or in its sponge, and are left out",
                path, within - best.points, comparison->count);
    for (int k = 0; k < comparison->count; k++)
        comparison->x[k] += best.shift;
    return FW_OK;
}

static double mean_cell(const fw_study *study) {
    return (fw_axis_end(study->x, study->nx) - fw_axis_start(study->x, study->nx)) / study->nx;
}

/* Both are sampled at the cells of the coarser, where interpolation adds the least. */
static fw_status against_rows(const fw_study *study, const fw_study *other,
                              const fw_comparison_options *options, double *work, int block,
                              fw_comparison *comparison, fw_error *error) {
    const bool own_x = mean_cell(study) >= mean_cell(other);
    const fw_study *across =
        other->nz == 1 || (study->nz > 1 && study->z[1] - study->z[0] >= other->z[1] - other->z[0])
            ? study
            : other;
    const int columns = own_x ? study->nx : other->nx,
              end = across->clear_z.first + across->clear_z.count;
    double *x = work, *their_x = x + columns, *ours = their_x + columns,
           *theirs = ours + (ptrdiff_t)block * columns;
    const double sign = options->flip ? -1 : 1,
                 offset = options->shift + (options->flip ? study->length : 0);
    for (int i = 0; i < columns; i++) {
        x[i] = own_x ? study->x[i] : offset + sign * other->x[i];
        their_x[i] = own_x ? sign * (study->x[i] - offset) : other->x[i];
    }
    for (int first = across->clear_z.first; first < end; first += block) {
        const int rows = end - first < block ? end - first : block;
        const double *z = across->z + first;
        FW_TRY(sample(study, &(fw_targets){x, z, columns, rows, ours, columns}, error));
        FW_TRY(sample(other, &(fw_targets){their_x, z, columns, rows, theirs, columns}, error));
        for (int j = 0; j < rows; j++)
            for (int i = 0;
                 i < columns && (study->nz == 1 || covers(study->z, study->clear_z, z[j])) &&
                 (other->nz == 1 || covers(other->z, other->clear_z, z[j]));
                 i++)
                if (wanted(study, options, x[i]) && covers(other->x, other->clear_x, their_x[i]))
                    tally(comparison, x[i], fw_share_of_axis(x, columns, i),
                          ours[(ptrdiff_t)j * columns + i], theirs[(ptrdiff_t)j * columns + i]);
    }
    comparison->shift = options->shift;
    comparison->reference_time = other->time[other->records - 1];
    comparison->count = other->nx;
    FW_TRY(FW_NEW(comparison->x, other->nx, error));
    FW_TRY(FW_NEW(comparison->reference, other->nx, error));
    for (int i = 0; i < other->nx; i++)
        comparison->x[i] = offset + sign * other->x[i];
    return fw_study_profile(other, other->x, other->nx, options->z, comparison->reference, error);
}

static fw_status check_usable(const fw_study *study, const fw_comparison_options *options,
                              bool with_result, fw_error *error) {
    if (study->clear_x.count < 2 || study->clear_z.count < (with_result && study->is_3d ? 2 : 1))
        return FW_REFUSE(error,
                         "%s: its records hold too few cells clear of the sponges; widen "
                         "output.window_x and output.window_z, or lower the strides",
                         study->file.path);
    if (study->kept.x.stride > 1 || study->kept.z.stride > 1)
        fw_warn(options->adviser,
                "%s: its records hold only every nth cell, so part of any difference between them "
                "is the interpolation's",
                study->file.path);
    return fw_verify_record(MPI_COMM_SELF, &study->file, study->records - 1, error);
}

static fw_status against_result(const fw_study *study, fw_study *other, const char *path,
                                const fw_comparison_options *options, double **work,
                                fw_comparison *comparison, fw_error *error) {
    FW_TRY(fw_study_open(other, path, &study->scales, error));
    FW_TRY(check_usable(other, options, true, error));
    if (options->align || options->x_unit || options->h_unit)
        return FW_REFUSE(error,
                         "%s: a NetCDF reference states its own units, and takes no --align; save "
                         "its profile as a text table",
                         path);
    const int columns = study->nx > other->nx ? study->nx : other->nx,
              block = (1 << 19) / columns + 1;
    FW_TRY(FW_NEW(*work, (size_t)columns * (size_t)(2 + 2 * block), error));
    return against_rows(study, other, options, *work, block, comparison, error);
}

fw_status fw_compare(const fw_study *study, const char *reference,
                     const fw_comparison_options *options, fw_comparison *comparison,
                     fw_error *error) {
    *comparison = (fw_comparison){.reference_time = NAN};
    const bool table = !fw_is_netcdf(reference);
    FW_TRY(check_usable(study, options, !table, error));
    fw_study other = {0};
    double *work = NULL;
    fw_status status =
        table ? FW_NEW(work, study->nx, error)
              : against_result(study, &other, reference, options, &work, comparison, error);
    if (table && status == FW_OK)
        status = against_table(study, reference, options, work, comparison, error);
    free(work);
    fw_study_close(&other);
    return status == FW_OK ? conclude(comparison, study, reference, error) : status;
}

void fw_comparison_free(fw_comparison *comparison) {
    free(comparison->x);
    free(comparison->reference);
    comparison->x = comparison->reference = NULL;
}
