/* A disturbance, followed from record to record: where it is, how high, and how long and wide. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "maths/line_fit.h"
#include "stability/dispersion.h"

#define COLUMN(name, meaning, quantity) \
    { #name, "track_" #name, meaning, quantity, offsetof(fw_spot, name) }

const fw_track_column fw_track_columns[] = {
    COLUMN(time, "time", FW_TIME),
    COLUMN(travelled, "distance that the wall has moved", FW_LENGTH),
    COLUMN(x, "place of the disturbance", FW_LENGTH),
    COLUMN(z, "its place across the wall", FW_LENGTH),
    COLUMN(peak, "largest departure of h from the flat film", FW_THICKNESS),
    COLUMN(rms, "rms of h about its mean", FW_THICKNESS),
    COLUMN(length, "standard deviation of the disturbance along x", FW_LENGTH),
    COLUMN(width, "its standard deviation across the wall", FW_LENGTH)};

/* (h - h0)^2 along one axis, summed over the other. */
typedef struct {
    const double *at;
    double *energy;
    int count, peak;
    fw_span clear;
    double period; /* 0 if the axis has ends */
} marginal;

typedef struct {
    double centre, deviation; /* NaN unless it is clear of the ends */
} extent;

static double offset_from_peak(const marginal *m, int k) {
    const double offset = m->at[k] - m->at[m->peak];
    return m->period > 0 ? remainder(offset, m->period) : offset;
}

static extent extent_of(const marginal *m) {
    const int last = m->clear.first + m->clear.count - 1;
    double total = 0, first = 0, second = 0, at_ends = 0;
    for (int k = m->clear.first; k <= last; k++) {
        const double offset = offset_from_peak(m, k),
                     weight = m->energy[k] * fw_share_of_axis(m->at, m->count, k);
        total += weight;
        first += weight * offset;
        second += weight * offset * offset;
        if (m->period > 0 ? fabs(offset) > 0.4 * m->period : k == m->clear.first || k == last)
            at_ends = fmax(at_ends, m->energy[k]);
    }
    const double centre = first / total;
    if (!(at_ends < 0.02 * m->energy[m->peak]))
        return (extent){NAN, NAN};
    return (extent){m->at[m->peak] + centre, sqrt(fmax(0, second / total - centre * centre))};
}

/* What a parabola through three cells adds to the middle one. */
static double rise_between(double before, double here, double after) {
    const double bend = before - 2 * here + after;
    return bend * here < 0 ? -(after - before) * (after - before) / (8 * bend) : 0;
}

static fw_status refine_peak(const fw_study *study, int record, int i, int j, double *peak,
                             fw_error *error) {
    const double h0 = study->film.h0, cell = *peak;
    const fw_window around[] = {{record, j, 1, i - 1, 3}, {record, j - 1, 3, i, 1}};
    const bool inside[] = {i > 0 && i + 1 < study->nx, j > 0 && j + 1 < study->nz};
    for (int axis = 0; axis < FW_COUNT(around); axis++) {
        double h[3];
        if (!inside[axis])
            continue;
        FW_TRY(fw_variable_read(&study->fields[FW_OF_H], around[axis], h, error));
        *peak += rise_between(h[0] - h0, cell, h[2] - h0);
    }
    return FW_OK;
}

/* Of h - h0 along one row. */
typedef struct {
    double energy, volume, peak, peak_column;
} row_sums;

/* The energy in each column, and then each row's sums. */
static size_t sums_size(const fw_study *study) {
    return (size_t)study->nx + (size_t)study->nz * (sizeof(row_sums) / sizeof(double));
}

static fw_status sum_rows(const fw_study *study, const void *record, fw_span some, double *energy,
                          double *row, fw_error *error) {
    for (int j = some.first; j < some.first + some.count; j++) {
        row_sums *sums = (row_sums *)(energy + study->nx) + j;
        FW_TRY(fw_study_row(study, FW_OF_H, *(const int *)record, j, row, error));
        for (int i = study->clear_x.first; i < study->clear_x.first + study->clear_x.count; i++) {
            const double height = row[i] - study->film.h0,
                         share = fw_share_of_axis(study->x, study->nx, i);
            energy[i] += height * height;
            sums->energy += height * height * share;
            sums->volume += height * share;
            if (fabs(height) > fabs(sums->peak)) {
                sums->peak = height;
                sums->peak_column = i;
            }
        }
    }
    return FW_OK;
}

static fw_status find_spot(const fw_study *study, int record, double *work, fw_spot *spot,
                           fw_error *error) {
    const row_sums *rows = (const row_sums *)(work + study->nx);
    marginal x = {study->x,       work,
                  study->nx,      study->clear_x.first,
                  study->clear_x, study->periodic_x ? study->length : 0},
             z = {study->z,
                  work + sums_size(study),
                  study->nz,
                  study->clear_z.first,
                  study->clear_z,
                  study->periodic_z && study->nz > 1 ? study->nz * (study->z[1] - study->z[0]) : 0};
    FW_TRY(fw_study_rows(study,
                         (fw_row_task){z.clear, sums_size(study), sum_rows, &record, fw_fold_sum},
                         work, error));
    *spot = (fw_spot){study->time[record]};
    double area = 0, volume = 0, squares = 0;
    for (int i = x.clear.first; i < x.clear.first + x.clear.count; i++)
        area += z.clear.count * fw_share_of_axis(study->x, study->nx, i);
    for (int j = z.clear.first; j < z.clear.first + z.clear.count; j++) {
        z.energy[j] = rows[j].energy;
        squares += rows[j].energy;
        volume += rows[j].volume;
        if (fabs(rows[j].peak) > fabs(spot->peak)) {
            spot->peak = rows[j].peak;
            x.peak = (int)rows[j].peak_column;
            z.peak = j;
        }
    }
    const extent along = extent_of(&x), across = study->nz > 1 ? extent_of(&z) : (extent){NAN, NAN};
    const bool compact =
        along.deviation < study->length / 10 && fabs(spot->peak) > 1e-10 * study->film.h0;
    *spot = (fw_spot){spot->time,
                      compact ? along.centre : NAN,
                      across.centre,
                      spot->peak,
                      along.deviation,
                      across.deviation,
                      sqrt(fmax(0, squares / area - pow(volume / area, 2))),
                      study->film.alpha < 0 ? -study->film.alpha * spot->time : NAN,
                      study->film.h0 + volume / area};
    return refine_peak(study, record, x.peak, z.peak, &spot->peak, error);
}

/* On a periodic film its x goes on past the ends, by as many rounds as its speed implies. */
static void add_to_track(const fw_study *study, fw_analysis *analysis, fw_spot spot) {
    const fw_spot *last = NULL;
    for (int k = 0; k < analysis->tracked; k++)
        last = isnan(analysis->track[k].x) ? last : &analysis->track[k];
    if (study->periodic_x && last) {
        const double speed = isnan(analysis->snapshot_speed) ? fw_kinematic_speed(&study->film)
                                                             : analysis->snapshot_speed,
                     expected = last->x + speed * (spot.time - last->time);
        spot.x = expected + remainder(spot.x - expected, study->length);
    }
    analysis->track[analysis->tracked++] = spot;
}

/* Only once the forcing that made it has ended. */
static void fit_track(const fw_study *study, fw_analysis *analysis) {
    double times[FW_MOST_TRACKED], places[FW_MOST_TRACKED], peaks[FW_MOST_TRACKED], length = 0;
    int count = 0;
    for (const fw_spot *spot = analysis->track; spot < analysis->track + analysis->tracked; spot++)
        if (spot->time >= analysis->rests_from && !isnan(spot->x)) {
            length = count == 0 ? spot->length : length;
            times[count] = spot->time;
            places[count] = spot->x;
            peaks[count++] = fabs(spot->peak);
        }
    if (count > 1)
        analysis->spot_speed = fw_fit_line(times, places, count).slope;
    if (count > 2 && study->kept.x.stride > 1 && length < 1.5 * (study->x[1] - study->x[0]))
        fw_note(analysis, "no decay rate, and only rough peaks: the spot falls between the cells "
                          "that are kept; lower output.stride_x");
    else if (count > 2 && fabs(places[count - 1] - places[0]) > length && !fw_is_piece(study))
        fw_fit_decay(study, analysis, places, peaks, count);
    if (count < 2 && analysis->tracked > 1 && !fw_is_piece(study))
        fw_note(analysis, "no speed or decay rate: the spot is still being made; raise time.end");
}

static int tracked_records(const fw_study *study) {
    return study->records < FW_MOST_TRACKED ? study->records : FW_MOST_TRACKED;
}

static int tracked_record(const fw_study *study, int k) {
    return k == 0 ? 0 : (int)((int64_t)k * (study->records - 1) / (tracked_records(study) - 1));
}

static void fit_piece(const fw_study *study, fw_analysis *analysis) {
    double places[FW_MOST_TRACKED], sizes[FW_MOST_TRACKED];
    int count = 0;
    for (const fw_spot *at = analysis->track; at < analysis->track + analysis->tracked; at++)
        if (at->time >= analysis->rests_from) {
            places[count] = -at->travelled;
            sizes[count++] = fw_has_waves(analysis) ? at->rms : fabs(at->peak);
        }
    if (study->setup && fw_gas_uses(study->setup) & FW_USES_Z && analysis->rests_from == 0)
        fw_note(analysis, "no decay rate: the gas acts all along the way");
    else if (count < 3)
        fw_note(analysis, "no decay rate: it needs three records of the way; lower output.every");
    else
        fw_fit_decay(study, analysis, places, sizes, count);
}

static void note_what_hides_it(const fw_study *study, fw_analysis *analysis, fw_spot first,
                               fw_spot last) {
    if (fabs(first.mean - study->film.h0) > 2 * first.rms && first.rms > 0)
        fw_note(analysis,
                "the track is measured from film.h0, but the piece's mean thickness is "
                "%s; set film.h0 to that",
                fw_say(&study->message_units, FW_THICKNESS, first.mean).chars);
    else if (fw_has_waves(analysis) && fabs(first.peak) > 5.5 * first.rms)
        fw_note(analysis, "a defect stands out, but noise or a side hides its extent, so "
                          "decay_rate is that of the rms; the track has its peak");
    else if ((isnan(last.x) && !isnan(first.x)) || (isnan(last.width) && !isnan(first.width)))
        fw_note(analysis,
                "the defect has outgrown the piece, and may meet its own image; raise "
                "grid.length_%c",
                isnan(last.x) && !isnan(first.x) ? 'x' : 'z');
}

fw_status fw_track_piece(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    double *work = NULL;
    fw_spot spot = {0}, first = {.x = NAN, .width = NAN};
    fw_status status = FW_NEW(work, sums_size(study) + (size_t)study->nz, error);
    for (int k = 0; k < tracked_records(study) && status == FW_OK; k++) {
        status = find_spot(study, tracked_record(study, k), work, &spot, error);
        add_to_track(study, analysis, spot);
        first = first.rms == 0 && spot.rms > 1e-10 * study->film.h0 ? spot : first;
    }
    free(work);
    analysis->kind = !isnan(first.x)       ? FW_FILM_SPOT
                     : !isnan(first.width) ? FW_FILM_STREAK
                                           : analysis->kind;
    if (analysis->kind == FW_FILM_SPOT)
        fit_track(study, analysis);
    fit_piece(study, analysis);
    note_what_hides_it(study, analysis, first, spot);
    return status;
}

fw_status fw_track_spot(const fw_study *study, fw_analysis *analysis, bool *alone,
                        fw_error *error) {
    double *work = NULL, highest = 0;
    fw_spot spot = {0};
    fw_status status = FW_NEW(work, sums_size(study) + (size_t)study->nz, error);
    bool has_left = false; /* after that, a record shows only its wake */
    for (int k = 0; k < tracked_records(study) && status == FW_OK; k++) {
        status = find_spot(study, tracked_record(study, k), work, &spot, error);
        has_left |= analysis->tracked > 0 && !study->periodic_x &&
                    (isnan(spot.x) ||
                     fabs(spot.peak) < 0.03 * fabs(analysis->track[analysis->tracked - 1].peak));
        if (!isnan(spot.x) && !has_left)
            add_to_track(study, analysis, spot);
        highest = fmax(highest, fabs(spot.peak));
    }
    free(work);
    *alone = status == FW_OK && analysis->tracked > 0 &&
             (!isnan(spot.x) || fabs(spot.peak) < 0.2 * highest ||
              (has_left && !analysis->inlet_varies && analysis->waves_in_window < 3));
    analysis->tracked *= *alone;
    fit_track(study, analysis);
    return status;
}
