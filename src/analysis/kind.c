/* What kind of film a result holds. The case says what could disturb it, and the data what did. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "stability/absolute.h"
#include "stability/dispersion.h"

const char *const fw_film_kind_names[] = {"waves", "noisy",        "steady",
                                          "spot",  "self-excited", "streak"};

/* The most that h differs, within the window of the liveliest row. NaN if the file cannot say. */
typedef struct {
    double from_flat; /* in the last record */
    double over_statistics, between_records;
} changes;

static double largest_gap(const fw_study *study, const double *a, const double *b) {
    double largest = NAN;
    for (int i = study->window.first; i < study->window.first + study->window.count; i++)
        largest = fmax(largest, fabs(a[i] - (b ? b[i] : study->film.h0)));
    return largest;
}

static fw_status measure_changes(const fw_study *study, int row, double *a, double *b,
                                 changes *found, fw_error *error) {
    *found = (changes){NAN, NAN, NAN};
    if (fw_study_has(study, FW_OF_H)) {
        FW_TRY(fw_study_row(study, FW_OF_H, study->records - 1, row, a, error));
        found->from_flat = largest_gap(study, a, NULL);
    }
    if (fw_study_has(study, FW_OF_H) && study->records > 2) {
        FW_TRY(fw_study_row(study, FW_OF_H, study->records - 3, row, b, error));
        found->between_records = largest_gap(study, a, b);
    }
    if (fw_study_has(study, FW_OF_H_MAX) && fw_study_has(study, FW_OF_H_MIN) &&
        study->statistics_to > study->statistics_from) {
        FW_TRY(fw_study_row(study, FW_OF_H_MAX, 0, row, a, error));
        FW_TRY(fw_study_row(study, FW_OF_H_MIN, 0, row, b, error));
        found->over_statistics = largest_gap(study, a, b);
    }
    return FW_OK;
}

static bool is_steady(const fw_study *study, const fw_analysis *analysis, changes found) {
    if (analysis->inlet_varies || !analysis->forced_steadily)
        return false;
    /* A jet's run-back may shed waves that print a ripple, but a start leaves under three. */
    if (!isnan(study->jet))
        return (isnan(analysis->wavelength) || analysis->waves_in_window < 4) &&
               (analysis->rests_from == 0 || fw_study_end(study) >= analysis->arrival);
    if (!(found.from_flat > 1e-10 * study->film.h0))
        return false;
    if (!study->has_inlet || fw_study_end(study) < analysis->arrival)
        return false;
    /* Any pattern that travels has about the kinematic speed. */
    return analysis->rough_speed < 0.3 * fabs(fw_kinematic_speed(&study->film)) ||
           fmin(found.over_statistics, found.between_records) < 0.01 * found.from_flat;
}

static bool sent_pulse(const fw_study *study, const fw_analysis *analysis) {
    return study->setup && analysis->inlet_varies && !analysis->inlet_is_noisy &&
           isnan(analysis->forcing_period) && analysis->rests_from > 0 &&
           analysis->rests_from < fw_study_end(study) / 2;
}

/* A few waves cannot show whether they are regular, and a pulse's wake is no noise. */
static bool is_noisy(const fw_study *study, const fw_analysis *analysis) {
    const bool broad =
        analysis->waves_in_window >= 8 && !analysis->has_sharp_line && !sent_pulse(study, analysis);
    if (isnan(analysis->forcing_period))
        return analysis->inlet_is_noisy || broad ||
               (study->periodic_x && study->setup && study->setup->initial.noise.size > 0 &&
                !study->setup->initial.h.text);
    return analysis->inlet_is_noisy &&
           (broad || (!analysis->has_sharp_line && study->setup &&
                      study->setup->inlet.noise > fabs(study->setup->inlet.amplitude)));
}

/* A short domain may keep even an absolutely unstable film quiet. */
static bool is_self_excited(const fw_study *study, const fw_analysis *analysis, changes found) {
    const double forced =
        study->setup ? fabs(study->setup->inlet.amplitude) + 3 * study->setup->inlet.noise : 0;
    return analysis->absolutely_unstable &&
           found.from_flat > fmax(2 * forced, 1e-6) * study->film.h0;
}

static fw_status find_kind(const fw_study *study, fw_analysis *analysis, double *rows,
                           fw_error *error) {
    changes found;
    bool is_spot = false;
    FW_TRY(measure_changes(study, analysis->liveliest_row, rows, rows + study->nx, &found, error));
    analysis->absolutely_unstable = study->has_inlet && isnan(study->jet) &&
                                    !fw_is_under_gas(study) &&
                                    fw_absolute_growth(&fw_model_theory, &study->film) > 0;
    const bool periodic = !isnan(analysis->forcing_period);
    const bool steady = is_steady(study, analysis, found), noisy = is_noisy(study, analysis);
    /* Once a spot has left, its faint wake may look like either. */
    const bool seeded =
        study->setup &&
        (study->setup->initial.h.text || study->setup->input_files[FW_INITIAL_INPUT]) &&
        !fw_has_gas(study->setup);
    if (is_self_excited(study, analysis, found)) {
        analysis->kind = FW_FILM_SELF_EXCITED;
        return FW_OK;
    }
    if (fw_is_piece(study) && fw_study_has(study, FW_OF_H)) {
        analysis->kind = noisy ? FW_FILM_NOISY : FW_FILM_WAVES;
        return fw_track_piece(study, analysis, error);
    }
    if (!periodic && !analysis->inlet_is_noisy && isnan(study->jet) &&
        study->is_ring == study->periodic_x && fw_study_has(study, FW_OF_H) &&
        (seeded || !(steady || noisy)))
        FW_TRY(fw_track_spot(study, analysis, &is_spot, error));
    analysis->kind = is_spot  ? FW_FILM_SPOT
                     : steady ? FW_FILM_STEADY
                     : noisy  ? FW_FILM_NOISY
                              : FW_FILM_WAVES;
    return FW_OK;
}

fw_status fw_analyze_kind(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    double *rows = NULL;
    FW_TRY(FW_NEW(rows, 2 * (size_t)study->nx, error));
    const fw_status status = find_kind(study, analysis, rows, error);
    free(rows);
    if (!fw_has_waves(analysis) && study->periodic_x)
        analysis->wavelength = NAN;
    if (analysis->kind == FW_FILM_SELF_EXCITED) { /* the inlet says nothing of its waves */
        analysis->forcing_period = analysis->forcing_frequency = NAN;
        analysis->arrival = 0;
    }
    if (analysis->kind == FW_FILM_NOISY ||
        (analysis->kind == FW_FILM_STEADY && !isnan(study->jet)) ||
        (analysis->kind == FW_FILM_SELF_EXCITED && !analysis->has_sharp_line) ||
        (!study->periodic_x && analysis->waves_in_window < fw_fewest_waves(analysis)))
        analysis->wavelength = NAN;
    return status;
}
