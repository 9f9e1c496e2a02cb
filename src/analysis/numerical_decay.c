/* The part of a decay rate that is the scheme's own damping of small waves. */
#include <math.h>

#include "advice/advice.h"
#include "analysis/analysis.h"
#include "grid/grading.h"
#include "stability/dispersion.h"
#include "zone/scheme_damping.h"

static double wavenumber_of(const fw_study *study, const fw_analysis *analysis) {
    if (analysis->kind == FW_FILM_SPOT &&
        analysis->tracked > 0) /* the peak of a Gaussian fades as this wave does */
        return 1.1 / analysis->track[analysis->tracked / 2].length;
    const double frequency = analysis->kind == FW_FILM_NOISY || isnan(analysis->forcing_frequency)
                                 ? analysis->dominant_frequency
                                 : analysis->forcing_frequency,
                 k = frequency > 0 ? fabs(creal(fw_spatial_mode(&study->film, frequency, 0))) : NAN;
    const double wavelength =
        isnan(analysis->wavelength) ? analysis->crest_spacing.value : analysis->wavelength;
    return isnan(k) ? 2 * M_PI / wavelength : k;
}

void fw_find_numerical_decay(const fw_study *study, fw_analysis *analysis) {
    const fw_film *film = &study->film;
    if (isnan(analysis->decay_rate) || !study->setup ||
        study->setup->scheme.name != FW_HIGH_ORDER || isnan(wavenumber_of(study, analysis)) ||
        analysis->kind == FW_FILM_STEADY)
        return;
    if (!(fw_reader_number(&study->file, "format_version") >= 3)) {
        fw_note(analysis, "an earlier release wrote this result, and its scheme damped waves more "
                          "than today's; for numerical_decay_rate, run the case again");
        return;
    }
    const double k = wavenumber_of(study, analysis),
                 dt = fw_study_end(study) / fw_reader_number(&study->file, "steps"),
                 group_speed = fabs(creal(fw_temporal_mode(film, 1.01 * k, 0) -
                                          fw_temporal_mode(film, k, 0))) /
                               (0.01 * k);
    const int stride = study->window.count / 64 + 1;
    fw_film on_cells = *film;
    on_cells.alpha = study->setup->frame == FW_FRAME_STRIP ? 0 : film->alpha;
    const bool gentle = fw_is_gentle(&on_cells, fw_largest_size(&study->setup->grid));
    double sum = 0, length = 0;
    for (int i = study->window.first; i < study->window.first + study->window.count - 1;
         i += stride) {
        const double dx = (study->x[i + 1] - study->x[i]) / study->kept.x.stride;
        sum += dx * fw_scheme_damping(&on_cells, gentle, fmin(k, M_PI / dx), dx, dt);
        length += dx;
    }
    const double rate = analysis->numerical_decay_rate = sum / length / group_speed;
    if (fabs(rate) > 0.1 * fabs(analysis->decay_rate))
        fw_note(analysis,
                "the scheme's own damping is %s the decay rate, so the grid and the steps decide "
                "it; %s until numerical_decay_rate is small beside it",
                fabs(rate) > 0.5 * fabs(analysis->decay_rate) ? "most of" : "over a tenth of",
                fw_how_to_refine(study->setup));
}
