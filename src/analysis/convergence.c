#include "analysis/convergence.h"

#include <stdio.h>
#include <unistd.h>

#include "analysis/analysis.h"
#include "analysis/comparison.h"
#include "decomposition/collective.h"
#include "io/files/files.h"
#include "run/run.h"
#include "setup/load.h"

static fw_path level_path(const char *folder, int level) {
    fw_path path;
    snprintf(path.chars, sizeof path.chars, "%s/level-%d.nc", folder, level);
    return path;
}

void fw_convergence_tidy(const char *folder) {
    for (int level = 0; level < FW_MOST_LEVELS; level++)
        remove(level_path(folder, level).chars);
    rmdir(folder);
}

static fw_status put(fw_settings *settings, const char *key, const char *value, fw_error *error) {
    return fw_settings_put(settings, key, value, "converge", false, error);
}

static fw_status put_number(fw_settings *settings, const char *key, double value, fw_error *error) {
    return isnan(value) ? FW_OK : put(settings, key, fw_exact(value).chars, error);
}

static fw_status refine(const fw_case *setup, int level, const char *folder, fw_settings *settings,
                        fw_error *error) {
    static const char *const fixed[][2] = {
        {"output.every", ""},           {"output.probes", ""},         {"output.fields", "h"},
        {"output.precision", "double"}, {"checkpoint.every", "never"}, {"output.from", ""},
        {"output.window_x", ""},        {"output.window_z", ""},       {"output.stride_x", ""},
        {"output.stride_z", ""},        {"output.stations", ""},       {"output.station_every", ""},
        {"analysis.band", ""},          {"time.wall_limit", ""}};
    const double factor = ldexp(1, level);
    FW_TRY(fw_settings_copy(settings, setup->settings, error));
    for (int k = 0; k < FW_COUNT(fixed); k++)
        FW_TRY(put(settings, fixed[k][0], fixed[k][1], error));
    FW_TRY(put(settings, "output.file", level_path(folder, level).chars, error));
    /* As numbers, since any of them may be a formula of the cells. */
    FW_TRY(put_number(settings, "grid.length_x", setup->grid.length_x, error));
    FW_TRY(put_number(settings, "grid.length_z", setup->grid.length_z, error));
    FW_TRY(put_number(settings, "time.end", setup->time.end, error));
    FW_TRY(setup->grid.spacing_x.text
               ? put_number(settings, "grid.refine_x", setup->grid.refine_x * factor, error)
               : put_number(settings, "grid.cells_x", setup->grid.cells_x * factor, error));
    FW_TRY(put_number(settings, "grid.cells_z",
                      fw_is_3d(&setup->grid) ? setup->grid.cells_z * factor : 1, error));
    FW_TRY(put_number(settings, "time.step",
                      setup->time.step / (setup->film.capillarity ? factor * factor : factor),
                      error));
    FW_TRY(put_number(settings, "time.max_step", setup->time.max_step / factor, error));
    const bool forced = setup->boundary.x == FW_X_INLET && setup->inlet.frequency > 0 &&
                        isnan(setup->output.statistics_from);
    return put_number(settings, "output.statistics_from",
                      forced ? fmax(0, setup->time.end - 2 / setup->inlet.frequency) : NAN, error);
}

static fw_status run_level(MPI_Comm comm, const fw_case *setup, int level, const char *folder,
                           const fw_run_options *options, fw_level *found, fw_error *error) {
    fw_settings settings = {0};
    fw_case *refined = NULL;
    fw_run_report report;
    fw_status status = refine(setup, level, folder, &settings, error);
    if (status == FW_OK)
        status = fw_case_resolve(&settings, FW_FOR_RUN, &refined, error);
    status = fw_agree(comm, status, error);
    if (status == FW_OK) {
        refined->message_units = setup->message_units;
        status = fw_run_case(comm, refined, options, &report, error);
        *found = (fw_level){refined->grid.cells_x,         refined->grid.cells_z, NAN, NAN, NAN,
                            report.summary.low_order_share};
    }
    fw_case_free(refined);
    fw_settings_free(&settings);
    return status;
}

/* Every level is compared over the same stretch of the coarsest grid. Below a jet, the run-back
 * sheds roll waves that no grid pins down and no coating feels. Elsewhere, the film adjusts to an
 * inlet within a layer that may be thinner than any cell, and a little of each wave comes back from
 * the outlet. */
static fw_span judged_cells(const fw_study *study) {
    const fw_span clear = study->clear_x;
    if (study->setup->jet.present && study->window.count > 0)
        return study->window;
    const int layer = 4, margin = (int)fmax(study->nx - clear.count,
                                            study->direction > 0 ? 0.15 * study->nx : 0);
    if (!study->has_inlet || clear.count < 2 * (margin + layer))
        return clear;
    return (fw_span){clear.first + (study->direction > 0 ? layer : margin),
                     clear.count - margin - layer};
}

static fw_status measure_level(const fw_case *setup, const char *folder, int level, int count,
                               fw_comparison_options *stretch, fw_level *found, fw_error *error) {
    fw_study study;
    fw_analysis analysis = {0};
    fw_comparison change = {.max_error = NAN, .rms_error = NAN};
    fw_status status = fw_study_open(&study, level_path(folder, level).chars, NULL, error);
    fw_study_set_case(&study, setup);
    if (status == FW_OK && level == 0) {
        const fw_span judged = judged_cells(&study);
        stretch->from = study.x[judged.first];
        stretch->to = study.x[judged.first + judged.count - 1];
    }
    if (status == FW_OK)
        status = fw_analyze(&study, (fw_band){NAN, NAN}, &analysis, error);
    if (status == FW_OK && level + 1 < count)
        status = fw_compare(&study, level_path(folder, level + 1).chars, stretch, &change, error);
    found->decay_rate = analysis.decay_rate;
    found->decay_rate_error = analysis.decay_rate_error;
    found->max_change = change.max_error;
    found->rms_change = change.rms_error;
    fw_comparison_free(&change);
    fw_analysis_free(&analysis);
    fw_study_close(&study);
    return status;
}

/* The changes between levels, and the tail of their series. An order above 2 is not relied on. */
static void judge(fw_convergence *found, const fw_case *setup, double tolerance) {
    const fw_level *first = found->levels, *last = first + found->count - 1;
    found->order = log2(last[-2].rms_change / last[-1].rms_change);
    const double tail = 1 / (pow(2, fmin(fmax(found->order, 0.5), 2)) - 1);
    found->error_estimate = tail * last[-1].max_change;
    for (const fw_level *level = first; level < last; level++)
        found->error_estimate += level->max_change;
    found->error_estimate *= 1.25; /* the usual safety factor */
    found->decay_error_estimate = fabs(last->decay_rate - first->decay_rate) +
                                  tail * fabs(last->decay_rate - last[-1].decay_rate);
    /* Small errors of opposite signs may hide the order; without surface tension there may be none.
     */
    const bool settling =
        found->order >= 0.5 ||
        found->error_estimate < (setup->film.capillarity ? 0.3 : 1e-3) * tolerance ||
        found->error_estimate < 1e-12 * setup->film.h0;
    /* A rate that changes a wave by under 0.01 % along the whole domain is as good as none, and no
     * grid mends the scatter of a fit. */
    const bool decay_holds =
        !(found->decay_error_estimate >
          fmax(fmax(0.05 * fabs(last->decay_rate), 2 * first->decay_rate_error),
               1e-4 / setup->grid.length_x));
    found->converged = settling && found->error_estimate <= tolerance && decay_holds;
    const fw_word error =
        fw_say_roughly(&setup->message_units, FW_THICKNESS, found->error_estimate);
    if (found->converged)
        snprintf(found->verdict, sizeof found->verdict,
                 "converged: on this grid h%s is within about %s of its limit",
                 setup->jet.present                ? " in the window above the jet"
                 : setup->boundary.x == FW_X_INLET ? " clear of the inlet and the outlet"
                                                   : "",
                 error.chars);
    else if (!settling)
        snprintf(found->verdict, sizeof found->verdict,
                 "not converged: finer grids do not settle, so what this grid shows is largely the "
                 "grid%s",
                 setup->film.capillarity ? "; refine it, or try more --levels"
                                         : "; without surface tension, steep waves have no limit");
    else if (found->error_estimate > tolerance)
        snprintf(found->verdict, sizeof found->verdict,
                 "not converged: h is off by about %s, above the tolerance of %s; refine the grid",
                 error.chars, fw_say_roughly(&setup->message_units, FW_THICKNESS, tolerance).chars);
    else
        snprintf(
            found->verdict, sizeof found->verdict,
            "not converged: h is close, but the decay rate is off by about %.2g%s; refine the grid",
            found->decay_error_estimate / (setup->scales.known ? setup->scales.x : 1),
            setup->scales.known ? " 1/m" : "");
}

static fw_status measure(const fw_case *setup, const char *folder, fw_convergence *found,
                         fw_error *error) {
    fw_comparison_options stretch = fw_plain_comparison();
    for (int level = 0; level < found->count; level++)
        FW_TRY(measure_level(setup, folder, level, found->count, &stretch, &found->levels[level],
                             error));
    return FW_OK;
}

fw_status fw_converge(MPI_Comm comm, const fw_case *setup, int levels, double tolerance,
                      const char *folder, const fw_run_options *options, fw_convergence *found,
                      fw_error *error) {
    *found = (fw_convergence){.order = NAN, .error_estimate = NAN, .decay_error_estimate = NAN};
    for (; found->count < levels; found->count++) {
        const fw_status status = run_level(comm, setup, found->count, folder, options,
                                           &found->levels[found->count], error);
        if (status == FW_BREAKDOWN && found->count > 0) {
            snprintf(found->verdict, sizeof found->verdict, "not converged: on a finer grid %s",
                     error->message);
            break;
        }
        FW_TRY(status);
    }
    FW_TRY(FW_ON_ROOT(comm, measure(setup, folder, found, error), error));
    if (found->count == levels && fw_rank(comm) == 0)
        judge(found, setup, tolerance);
    return FW_OK;
}
