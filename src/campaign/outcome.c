#include "campaign/outcome.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/analysis.h"
#include "base/hash.h"
#include "io/files/files.h"
#include "io/files/text_file.h"
#include "solver/solver.h"

const fw_figure fw_figures[FW_FIGURES] = {
    {"decay_rate", "spatial decay rate", "1"},
    {"linear_decay_rate", "decay rate of linear theory", "1"},
    {"fit_quality", "R^2 of the decay fit", "1"},
    {"phase_speed", "phase speed", "1"},
    {"dominant_frequency", "dominant frequency", "1"},
    {"amplitude", "wave amplitude at 90 % of the length", "1"},
    {"spanwise_spread", "width at 90 % of the length over that at 30 %", "1"},
    {"spread_angle", "angle at which the width grows", "degree"},
    {"spanwise_wavenumber", "spanwise wavenumber", "1"},
    {"low_order_share", "share of the low-order flux", "1"},
    [FW_FIGURE_WARNING] = {"resolution_warning", "1 if the low-order flux carried a real share",
                           "1"},
    {"coating_mean", "mean coating thickness", "1"},
    {"coating_deviation", "deviation of the coating across the strip", "1"},
    {"ripple_amplitude", "amplitude of the coating's ripple", "1"},
    {"ripple_wavelength", "wavelength of the coating's ripple", "1"},
    {"steps", "time steps", "1"},
    {"cell_steps", "cost in cell-steps", "1"},
    {"core_seconds", "cost of the last leg in core-seconds", "1"},
};

static const char suffix[] = ".outcome";

/* Files hold "name value" lines, so that a later release can add figures. */
static double value_in(const char *text, const char *name) {
    char label[64];
    snprintf(label, sizeof label, "\n%s ", name);
    const char *line = strstr(text, label);
    return line ? strtod(line + strlen(label), NULL) : NAN;
}

static double fingerprint(const fw_case *setup) {
    return fw_checksum_stored(fw_hash_string(setup->text));
}

static fw_status keep(const fw_case *setup, fw_status ending, const fw_run_report *report,
                      const fw_analysis *a, fw_error *error) {
    const fw_run_summary *run = &report->summary;
    const double share = run->low_order_share, steps = (double)run->steps;
    const double figures[FW_FIGURES] = {a->decay_rate,
                                        a->linear_decay_rate,
                                        a->fit_quality,
                                        a->phase_speed,
                                        a->dominant_frequency,
                                        a->amplitude,
                                        a->spanwise_spread,
                                        a->spread_angle,
                                        a->spanwise_wavenumber,
                                        share,
                                        fw_share_is_notable(&setup->scheme, share),
                                        a->coating_mean,
                                        a->coating_deviation,
                                        a->ripple_amplitude,
                                        a->ripple_wavelength,
                                        steps,
                                        steps * ((double)report->cells_x * report->cells_z),
                                        run->stepping_seconds * run->ranks_x * run->ranks_z};
    fw_text lines = {0};
    fw_text_add(&lines, "# filmwave campaign member\nexit_code %d\ncase %.0f\n", ending,
                fingerprint(setup));
    const fw_scales *si = &setup->scales;
    if (si->known)
        fw_text_add(&lines, "scale_h %.17g\nscale_x %.17g\nscale_t %.17g\ndensity %.17g\n", si->h,
                    si->x, si->t, si->fluid.density);
    for (int k = ending == FW_OK ? 0 : FW_FIGURES - 3; k < FW_FIGURES;
         k++) /* a failure has only a cost */
        fw_text_add(&lines, "%s %s\n", fw_figures[k].name, fw_exact(figures[k]).chars);
    char *text = NULL;
    fw_path path;
    FW_TRY(fw_text_take(&lines, &text, error));
    fw_status status = fw_path_with(&path, setup->output.file, suffix, error);
    if (status == FW_OK)
        status = fw_write_text(path.chars, text, error);
    free(text);
    return status;
}

fw_status fw_outcome_record(const fw_case *setup, fw_status ending, const fw_run_report *report,
                            fw_error *error) {
    fw_study study = {0};
    fw_analysis analysis = {0};
    fw_status status =
        ending == FW_OK ? fw_study_open(&study, setup->output.file, NULL, error) : FW_OK;
    fw_study_set_case(&study, setup);
    if (status == FW_OK && ending == FW_OK)
        status = fw_analyze(&study, &analysis, error);
    if (status == FW_OK)
        status = keep(setup, ending, report, &analysis, error);
    fw_analysis_free(&analysis);
    fw_study_close(&study);
    return status;
}

fw_outcome fw_outcome_read(const char *result, const fw_case *setup) {
    fw_outcome outcome = {FW_MEMBER_PENDING};
    fw_path path;
    fw_error absent;
    char *text = NULL;
    const bool read = fw_path_with(&path, result, suffix, &absent) == FW_OK &&
                      fw_file_exists(result) &&
                      fw_read_text(path.chars, 1 << 20, &text, &absent) == FW_OK;
    const bool valid = read && !isnan(value_in(text, "core_seconds")) &&
                       (!setup || value_in(text, "case") == fingerprint(setup));
    if (valid)
        outcome.state =
            value_in(text, "exit_code") == FW_OK ? FW_MEMBER_FINISHED : FW_MEMBER_FAILED;
    for (int k = 0; k < FW_FIGURES; k++)
        outcome.figures[k] = valid ? value_in(text, fw_figures[k].name) : NAN;
    const char *known = valid ? text : "";
    outcome.scales = (fw_scales){.h = value_in(known, "scale_h"),
                                 .x = value_in(known, "scale_x"),
                                 .t = value_in(known, "scale_t"),
                                 .fluid.density = value_in(known, "density")};
    outcome.scales.known = !isnan(outcome.scales.h);
    free(text);
    return outcome;
}

void fw_outcome_forget(const char *result) {
    fw_path path;
    fw_error ignored;
    if (fw_path_with(&path, result, suffix, &ignored) == FW_OK)
        remove(path.chars);
}
