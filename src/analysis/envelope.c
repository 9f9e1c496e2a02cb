/* The envelopes of h, and the decay rate: minus the slope of ln(h_max - h0) over the window. */
#include <math.h>
#include <stdlib.h>

#include "analysis/analysis.h"
#include "analysis/signal.h"

static fw_status gather(const fw_study *study, const char *name, double (*keep)(double, double),
                        double *row, double **envelope, fw_error *error) {
    FW_TRY(FW_NEW(*envelope, study->nx, error));
    for (int j = 0; j < study->clear_z.count; j++) {
        FW_TRY(fw_study_row(study, name, 0, study->clear_z.first + j, row, error));
        for (int i = 0; i < study->nx; i++)
            (*envelope)[i] = j == 0 ? row[i] : keep((*envelope)[i], row[i]);
    }
    return FW_OK;
}

static void fit_decay(const fw_study *study, fw_analysis *analysis, double *logarithms) {
    const fw_span window = study->window;
    const double from = fw_reader_number(&study->file, "statistics_from"),
                 reached = fw_reader_number(&study->file, "time_reached");
    const double end = fmax(reached, study->time[study->records - 1]),
                 period = isnan(study->frequency) ? 0 : 1 / study->frequency,
                 arrival = fw_arrival_time(study);
    bool waves = window.count >= 3;
    for (int k = 0; k < window.count; k++) {
        logarithms[k] = log(analysis->highest[window.first + k] - study->film.h0);
        waves &= logarithms[k] > log(1e-13 * study->film.h0);
    }
    const fw_line line = fw_fit_line(study->x + window.first, logarithms, window.count);
    if (end < arrival + period && !(waves && line.worst_residual < 0.02)) {
        fw_note(analysis,
                "no decay rate: the waves have not reached the far end; raise time.end to %.4g or "
                "more, and output.statistics_from to %.4g",
                arrival + 3 * period, arrival + period);
    } else if (end - from < 0.999 * period) {
        fw_note(analysis,
                "no decay rate: the statistics cover less than a period; lower "
                "output.statistics_from to %.4g",
                end - 2 * period);
    } else if (!waves) {
        fw_note(analysis, "no decay rate: h_max does not rise above h0 all along the strip; force "
                          "waves with inlet.amplitude and inlet.frequency");
    } else {
        analysis->decay_rate = -study->direction * line.slope;
        analysis->decay_intercept =
            line.intercept + (study->direction < 0 ? line.slope * study->length : 0);
        analysis->fit_quality = line.r_squared;
        if (period > 0 && from < arrival)
            fw_note(analysis,
                    "the envelope includes the first wave's front; raise output.statistics_from to "
                    "%.4g for the steady wave train",
                    arrival + period);
    }
}

static fw_status analyze_with(const fw_study *study, fw_analysis *analysis, double *row,
                              fw_error *error) {
    FW_TRY(gather(study, "h_max", fmax, row, &analysis->highest, error));
    if (fw_reader_has(&study->file, "h_min"))
        FW_TRY(gather(study, "h_min", fmin, row, &analysis->lowest, error));
    const int far = study->window.first +
                    (study->direction > 0 && study->window.count > 0 ? study->window.count - 1 : 0);
    if (analysis->lowest)
        analysis->amplitude = (analysis->highest[far] - analysis->lowest[far]) / 2;
    if (isnan(analysis->highest[far]))
        fw_note(analysis, "no decay rate: the run has saved no statistics yet; lower "
                          "output.statistics_from, or let the run go on");
    else if (study->has_inlet)
        fit_decay(study, analysis, row);
    return FW_OK;
}

fw_status fw_analyze_envelope(const fw_study *study, fw_analysis *analysis, fw_error *error) {
    if (!study->has_inlet && isnan(fw_reader_number(&study->file, "jet_position")))
        fw_note(analysis, "no decay rate: it is measured from an inlet; set boundary.x = inlet");
    if (!fw_reader_has(&study->file, "h_max")) {
        fw_note(analysis, "no envelopes or decay rate: the run gathered no statistics; set "
                          "output.statistics_from, two periods or more before time.end");
        return FW_OK;
    }
    double *row = NULL;
    FW_TRY(FW_NEW(row, study->nx, error));
    const fw_status status = analyze_with(study, analysis, row, error);
    free(row);
    return status;
}
