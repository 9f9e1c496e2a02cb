/* `wipe` for many operating points: a spreadsheet in plant units. */
#include <stdlib.h>

#include "campaign/coil_errors.h"
#include "cli/sheet.h"
#include "cli/wipe.h"

typedef struct {
    sheet rows;
    fw_settings settings; /* which a fit changes */
    fw_calibration fit;
    fw_coil *coils; /* those that have a weight to compare */
    int compared;
} wiped_table;

static void add_headings(wiped_table *t) {
    const invocation *call = t->rows.call;
    fw_add_point_headings(&t->rows.csv, &t->rows.points);
    fw_text_add(&t->rows.csv, "coating_weight [g/m2],coating_thickness [um],%s%s%snote\n",
                option_text(call, "full") ? "knife_weight [g/m2]," : "",
                option_text(call, "coating") ? "nozzle_pressure [kPa]," : "",
                t->fit.held_out ? "residual,held_out," : "");
}

/* With --coating, the weight is what was asked for and no prediction. */
static bool is_compared(const sheet *s) {
    return s->points.measured >= 0 && !option_text(s->call, "coating");
}

static fw_status wipe_row(sheet *s, int point, fw_case **setup, fw_wiping *found, fw_error *note) {
    fw_error warnings = {""};
    FW_TRY(fw_point_case(&s->points, point, wiping_purpose(s->call), setup, note));
    FW_TRY(fw_need_weights(*setup, note));
    fw_advise_on_case(note_taker(&warnings), *setup, FW_ADVISE_ON_ALL);
    FW_TRY(wipe_point(s->call, *setup, note_taker(&warnings), found, note));
    *note = warnings;
    return FW_OK;
}

static void add_row(wiped_table *t, int point) {
    static const fw_case no_case;
    sheet *s = &t->rows;
    fw_case *loaded = NULL;
    fw_wiping found;
    fw_error note;
    const bool failed = wipe_row(s, point, &loaded, &found, &note) != FW_OK;
    const fw_case *setup = failed ? &no_case : loaded;
    if (failed)
        found = (fw_wiping){.jet.nozzle_pressure = NAN, .coating = NAN, .knife_coating = NAN};
    const double weight = fw_calibrated_weight(setup, found.coating),
                 measured = fw_point_measured(&s->points, point);
    const fw_coil coil = {measured > 0 ? weight / measured - 1 : NAN,
                          {60 * setup->scales.u, weight},
                          t->fit.held_out && t->fit.held_out[point],
                          point};
    if (is_compared(s) && !isnan(coil.error))
        t->coils[t->compared++] = coil;
    else if (is_compared(s) && !failed)
        fw_warn(note_taker(&note),
                "it has no measured weight above 0, so the bias and scatter leave it out");
    fw_add_point_cells(&s->csv, &s->points, point);
    add_number(s, weight);
    add_number(s, 1e6 * setup->wipe.factor * found.coating * setup->scales.h);
    if (option_text(s->call, "full"))
        add_number(s, fw_calibrated_weight(setup, found.knife_coating));
    if (option_text(s->call, "coating"))
        add_number(s, found.jet.nozzle_pressure * setup->scales.pressure / 1e3);
    if (t->fit.held_out) {
        add_number(s, coil.error);
        add_number(s, coil.held_out);
    }
    end_row(s, &note);
    tell_of_point(s, point, failed, &note);
    fw_case_free(loaded);
}

static void report_groups(wiped_table *t, fw_grouping by, const char *name, const char *unit) {
    const invocation *call = t->rows.call;
    fw_coil_errors groups[FW_MOST_GROUPS];
    const int count = fw_group_coils(t->coils, t->compared, by, groups);
    for (const fw_coil_errors *g = groups; g < groups + count; g++) {
        append_item(call, name,
                    json_pack("{sfsfsssisf}", "from", g->from, "to", g->to, "unit", unit, "coils",
                              g->count, "bias", g->bias));
        say(call, "%-26s %-+13.3f %d coils of %.4g to %.4g %s\n", g == groups ? name : "", g->bias,
            g->count, g->from, g->to, unit);
    }
}

static fw_status name_outliers(const wiped_table *t, fw_error *error) {
    enum { MOST_NAMED = 5 };
    double *errors = NULL;
    FW_TRY(FW_NEW(errors, 2 * (size_t)t->compared, error));
    for (int n = 0; n < t->compared; n++)
        errors[n] = log1p(t->coils[n].error);
    const fw_usual_errors usual = fw_usual_errors_of(errors, t->compared, errors + t->compared);
    fw_error names = {""};
    int count = 0;
    for (int n = 0; n < t->compared; n++)
        if (fabs(errors[n] - usual.middle) > usual.reach && count++ < MOST_NAMED)
            fw_error_append(&names, "%s%s (%+.0f %%)", count > 1 ? ", " : "",
                            fw_point_name(&t->rows.points, t->coils[n].point).chars,
                            100 * t->coils[n].error);
    if (count > 0)
        fw_warn(adviser_of(t->rows.call),
                "%d of the coils %s far further off than the rest: %s%s. The fit leaves such coils "
                "out, but the bias and scatter count them; check them for slips",
                count, count > 1 ? "are" : "is", names.message,
                count > MOST_NAMED ? " and more" : "");
    free(errors);
    return FW_OK;
}

static void report_errors(wiped_table *t) {
    const invocation *call = t->rows.call;
    const fw_coil_errors all = fw_errors_of(t->coils, t->compared, false),
                         held_out = fw_errors_of(t->coils, t->compared, true);
    report_count(call, "compared", all.count, NULL);
    report_number(call, "bias", all.bias, "the mean of predicted over measured, less 1");
    report_number(call, "scatter", all.scatter, "its standard deviation");
    if (t->fit.held_out) {
        report_count(call, "held_out", held_out.count, "coils that the fit did not see");
        report_number(call, "holdout_bias", held_out.bias, NULL);
        report_number(call, "holdout_scatter", held_out.scatter, NULL);
    }
    report_groups(t, FW_BY_SPEED, "bias_by_speed", "m/min");
    report_groups(t, FW_BY_WEIGHT, "bias_by_weight", "g/m2");
}

static void report_table(wiped_table *t) {
    const invocation *call = t->rows.call;
    report_count(call, "rows", t->rows.points.count, NULL);
    report_count(call, "failed", t->rows.failed, NULL);
    if (is_compared(&t->rows))
        report_errors(t);
    if (option_text(call, "output"))
        report_text(call, "file", option_text(call, "output"));
    if (t->fit.held_out)
        report_fit(call, &t->fit);
}

static fw_status fill(wiped_table *t, const invocation *call, fw_error *error) {
    sheet *s = &t->rows;
    const bool fits = option_text(call, "fit");
    FW_TRY(sheet_open(s, call, &t->settings, error));
    FW_TRY(FW_NEW(t->coils, s->points.count, error));
    FW_TRY(fits ? fit_table(call, &s->points, &t->settings, &t->fit, error) : FW_OK);
    add_headings(t);
    for (int point = 0; point < s->points.count; point++)
        add_row(t, point);
    FW_TRY(hand_in(s, !fits, error));
    FW_TRY(fits ? name_outliers(t, error) : FW_OK);
    if (fits || call->json || option_text(call, "output")) /* else stdout holds the table alone */
        report_table(t);
    return sheet_status(s, "coating", error);
}

fw_status wipe_table(const invocation *call, const fw_settings *settings, fw_error *error) {
    wiped_table t = {0};
    fw_status status = fw_settings_copy(&t.settings, settings, error);
    if (status == FW_OK)
        status = fill(&t, call, error);
    free(t.coils);
    free(t.fit.held_out);
    sheet_close(&t.rows);
    fw_settings_free(&t.settings);
    return status;
}
