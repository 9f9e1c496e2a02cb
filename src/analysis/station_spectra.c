/* Spectra over kx and kz at the stations: Welch's average over stretches that overlap by half. */
#include <stdlib.h>

#include "analysis/stations.h"
#include "maths/sheet_spectrum.h"

enum { SHORTEST_STRETCH = 16, LONGEST_STRETCH = 2048, LINES_Z = 128 };

/* A stretch gives these, and then its variance by kz and kx. */
enum { VARIANCE, MOMENT_X, MOMENT_Z, BINS };

typedef struct {
    const fw_study *study;
    const fw_station_set *set;
    int station, length;
    int merged; /* lines along z in one of the result's; an odd number */
} stretches;

static int signed_line(int m, int rows) {
    return 2 * m < rows ? m : m - rows;
}

static int merged_line(int line, int merged) {
    return (int)lround((double)line / merged);
}

static void sort_into_bins(const stretches *all, const double *power, double *part) {
    const fw_station_spectra *spectra = &all->set->spectra;
    const int rows = all->study->clear_across.count;
    for (ptrdiff_t m = 0; m < rows; m++) {
        /* A wave that travels towards larger x has its phase fall along x as time rises. */
        const int line = -(int)all->study->direction * signed_line((int)m, rows);
        double *bins =
            part + BINS +
            (ptrdiff_t)spectra->lines_x * (merged_line(line, all->merged) + spectra->lines_z / 2);
        for (int k = 0; k < spectra->lines_x; k++) {
            const double variance = power[(ptrdiff_t)k * rows + m];
            bins[k] += variance;
            part[VARIANCE] += variance;
            part[MOMENT_X] += variance * k;
            part[MOMENT_Z] += variance * abs(line);
        }
    }
}

static fw_status add_stretch(const void *context, int piece, double *part, fw_error *error) {
    const stretches *all = context;
    const fw_study *study = all->study;
    const int rows = study->clear_across.count;
    const double *means = all->set->row_means + (ptrdiff_t)all->station * rows;
    const fw_span samples = {all->set->at[all->station].samples.first + piece * (all->length / 2),
                             all->length};
    double *h = NULL;
    FW_TRY(FW_NEW(h, (size_t)all->length * (size_t)rows, error));
    fw_status status = fw_read_sheet(study, all->station, samples, (fw_span){0, rows}, h, error);
    for (ptrdiff_t n = 0; n < all->length; n++)
        for (int j = 0; j < rows; j++)
            h[n * rows + j] -= means[j];
    if (status == FW_OK)
        status = fw_sheet_spectrum(h, all->length, rows, study->wraps_across, h, error);
    if (status == FW_OK)
        sort_into_bins(all, h, part);
    free(h);
    return status;
}

static fw_status average(stretches all, fw_station_set *set, double *sums, fw_error *error) {
    const fw_study *study = all.study;
    const fw_station_spectra *spectra = &set->spectra;
    fw_station *station = &set->at[all.station];
    const ptrdiff_t bins = (ptrdiff_t)spectra->lines_x * spectra->lines_z;
    const int count = isnan(station->rms) || station->height < 0
                          ? 0
                          : station->samples.count / (all.length / 2) - 1;
    const double line_x = spectra->kx[1],
                 span = study->width * study->clear_across.count / study->stations.rows,
                 line_z = spectra->lines_z > 1 ? all.merged * 2 * M_PI / span : 1;
    double *density = spectra->density + all.station * bins,
           *along_x = spectra->along_x + (ptrdiff_t)all.station * spectra->lines_x;
    if (count > 0)
        FW_TRY(fw_team_do(study->team,
                          (fw_task){count, BINS + (size_t)bins, add_stretch, &all, fw_fold_sum},
                          sums, error));
    for (ptrdiff_t k = 0; k < bins; k++) {
        density[k] = count > 0 ? sums[BINS + k] / (count * line_x * line_z) : NAN;
        along_x[k % spectra->lines_x] += density[k] * line_z;
    }
    if (count < 1 || fw_is_flat(station))
        return FW_OK;
    /* A taper spreads each wave over its neighbours, so one that is too long cannot be told. */
    const double mean_x = sums[MOMENT_X] / sums[VARIANCE], mean_z = sums[MOMENT_Z] / sums[VARIANCE];
    station->wavelength_x = mean_x >= 2 ? 2 * M_PI / (mean_x * line_x) : NAN;
    station->wavelength_z = mean_z >= (study->wraps_across ? 0.1 : 1.5) ? span / mean_z : NAN;
    return FW_OK;
}

/* Long enough for three stretches at each station, within the memory of two tiles. */
static int stretch_length(const fw_study *study, const fw_station_set *set) {
    double most = fmin(LONGEST_STRETCH, 2.0 * FW_TILE_VALUES / study->clear_across.count);
    for (int k = 0; k < set->count; k++)
        if (set->at[k].samples.count >= 2 * SHORTEST_STRETCH)
            most = fmin(most, set->at[k].samples.count / 2.0);
    return (int)fmax(SHORTEST_STRETCH, exp2(floor(log2(most))));
}

static fw_status make_axes(const stretches *all, fw_station_set *set, fw_error *error) {
    const fw_study *study = all->study;
    fw_station_spectra *spectra = &set->spectra;
    const int rows = study->clear_across.count, middle = merged_line(rows / 2, all->merged);
    spectra->lines_x = all->length / 2 + 1;
    spectra->lines_z = 2 * middle + 1;
    FW_TRY(FW_NEW(spectra->kx, spectra->lines_x, error));
    FW_TRY(FW_NEW(spectra->kz, spectra->lines_z, error));
    for (int k = 0; k < spectra->lines_x; k++)
        spectra->kx[k] = 2 * M_PI * k / (all->length * set->interval * set->speed);
    for (int m = 0; m < spectra->lines_z; m++)
        spectra->kz[m] =
            2 * M_PI * (m - middle) * all->merged * study->stations.rows / (study->width * rows);
    FW_TRY(FW_NEW(spectra->along_x, set->count * spectra->lines_x, error));
    return FW_NEW(spectra->density, set->count * spectra->lines_x * spectra->lines_z, error);
}

fw_status fw_find_station_spectra(const fw_study *study, fw_station_set *set, fw_error *error) {
    stretches all = {study, set, 0, stretch_length(study, set),
                     (study->clear_across.count - 1) / (2 * LINES_Z) * 2 + 1};
    double *sums = NULL;
    FW_TRY(make_axes(&all, set, error));
    fw_status status = FW_NEW(sums, BINS + set->spectra.lines_x * set->spectra.lines_z, error);
    for (; all.station < set->count && status == FW_OK; all.station++)
        status = average(all, set, sums, error);
    free(sums);
    return status;
}
