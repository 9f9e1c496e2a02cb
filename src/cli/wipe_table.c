/* `wipe` for many operating points: a spreadsheet in plant units. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "campaign/points.h"
#include "cli/wipe.h"
#include "io/files/text_file.h"
#include "io/table/csv.h"

enum { MOST_TOLD = 5 };

typedef struct {
    const invocation *call;
    fw_operating_points points;
    fw_text csv;
    int failed, warned;
    fw_error first_failure;
    double compared, sum, squares; /* of the prediction over the measurement, less 1 */
} sheet;

static void add_to_note(void *note, const char *message) {
    fw_error_append(note, "%s%s", *((fw_error *)note)->message ? ". " : "", message);
}

static void add_number(sheet *s, bool wanted, double number) {
    if (wanted)
        fw_text_add(&s->csv, isnan(number) ? "," : "%.7g,", number);
}

static void add_headings(sheet *s) {
    fw_add_point_headings(&s->csv, &s->points);
    fw_text_add(&s->csv, "coating_weight [g/m2],coating_thickness [um],%s%snote\n",
                option_text(s->call, "full") ? "knife_weight [g/m2]," : "",
                option_text(s->call, "coating") ? "nozzle_pressure [kPa]," : "");
}

static void tell(sheet *s, int point, bool failed, const fw_error *note) {
    const fw_origin name = fw_point_name(&s->points, point);
    if (failed && s->failed++ == 0)
        s->first_failure = *note;
    if (failed || (*note->message && s->warned++ < MOST_TOLD))
        fw_warn(adviser_of(s->call), "%s%s%s",
                fw_starts_with(note->message, name.chars) ? "" : name.chars,
                fw_starts_with(note->message, name.chars) ? "" : ": ", note->message);
}

/* With --coating, the weight is what was asked for and no prediction. */
static bool is_compared(const sheet *s) {
    return s->points.measured >= 0 && !option_text(s->call, "coating");
}

static void add_row(sheet *s, int point) {
    fw_case *setup = NULL;
    fw_wiping found;
    fw_error note = {""}, failure;
    fw_status status = fw_point_case(&s->points, point, wiping_purpose(s->call), &setup, &failure);
    if (status == FW_OK && !setup->scales.known)
        status = FW_REFUSE_KEY(setup, "fluid.name", &failure,
                               "coat weights need a fluid and a speed; set them");
    if (status == FW_OK) {
        const fw_adviser adviser = {add_to_note, &note};
        fw_advise_on_case(adviser, setup, FW_ADVISE_ON_ALL);
        status = wipe_point(s->call, setup, adviser, &found, &failure);
    }
    const fw_scales si = status == FW_OK ? setup->scales : (fw_scales){0};
    if (status != FW_OK)
        found = (fw_wiping){.jet.nozzle_pressure = NAN, .coating = NAN, .knife_coating = NAN};
    const double weight = fw_coat_weight(&si, found.coating),
                 measured = fw_point_measured(&s->points, point);
    if (is_compared(s) && status == FW_OK && measured > 0) {
        s->compared++;
        s->sum += weight / measured - 1;
        s->squares += pow(weight / measured - 1, 2);
    } else if (is_compared(s)) {
        add_to_note(&note, "it has no measured weight, so the bias and scatter leave it out");
    }
    fw_add_point_cells(&s->csv, &s->points, point);
    add_number(s, true, weight);
    add_number(s, true, 1e6 * found.coating * si.h);
    add_number(s, option_text(s->call, "full"), fw_coat_weight(&si, found.knife_coating));
    add_number(s, option_text(s->call, "coating"), found.jet.nozzle_pressure * si.pressure / 1e3);
    fw_add_csv_text(&s->csv, status == FW_OK ? note.message : failure.message);
    fw_text_add(&s->csv, "\n");
    tell(s, point, status != FW_OK, status == FW_OK ? &note : &failure);
    fw_case_free(setup);
}

static void report_sheet(const sheet *s, const char *output) {
    const invocation *call = s->call;
    if (s->warned > MOST_TOLD)
        fw_warn(adviser_of(call), "%d more rows have warnings, in the column `note`",
                s->warned - MOST_TOLD);
    if (!output && !call->json)
        return;
    report_count(call, "rows", s->points.count, NULL);
    report_count(call, "failed", s->failed, NULL);
    if (is_compared(s)) {
        const double bias = s->sum / s->compared;
        report_count(call, "compared", s->compared, NULL);
        report_number(call, "bias", bias, "the mean of predicted over measured, less 1");
        report_number(call, "scatter",
                      sqrt(fmax(0, s->squares - s->sum * bias) / (s->compared - 1)),
                      "its standard deviation");
    }
    if (output)
        report_text(call, "file", output);
}

static fw_status fill(sheet *s, const fw_settings *settings, char **csv, fw_error *error) {
    const char *table = option_text(s->call, "table"), *output = option_text(s->call, "output");
    FW_TRY(output ? fw_check_csv_target(output, table, error) : FW_OK);
    FW_TRY(fw_points_open(&s->points, table, settings, adviser_of(s->call), error));
    add_headings(s);
    for (int point = 0; point < s->points.count; point++)
        add_row(s, point);
    FW_TRY(fw_text_take(&s->csv, csv, error));
    if (s->failed == s->points.count)
        return FW_REFUSE(error, "no row could be worked out; the first: %s",
                         s->first_failure.message);
    if (output)
        FW_TRY(fw_write_text(output, *csv, error));
    else if (s->call->json)
        report_text(s->call, "csv", *csv);
    else
        say(s->call, "%s", *csv);
    report_sheet(s, output);
    if (s->failed > 0)
        return FW_FAIL(error, FW_BREAKDOWN,
                       "%d of %d rows have no coating, as said above; the others are written",
                       s->failed, s->points.count);
    return FW_OK;
}

fw_status wipe_table(const invocation *call, const fw_settings *settings, fw_error *error) {
    sheet s = {.call = call};
    char *csv = NULL;
    const fw_status status = fill(&s, settings, &csv, error);
    free(csv);
    fw_points_close(&s.points);
    return status;
}
