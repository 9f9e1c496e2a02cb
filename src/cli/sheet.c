#include "cli/sheet.h"

#include <stdlib.h>

#include "io/files/text_file.h"
#include "io/table/csv.h"

enum { MOST_TOLD = 5 };

fw_status sheet_open(sheet *s, const invocation *call, const fw_settings *settings,
                     fw_error *error) {
    const char *table = option_text(call, "table"), *output = option_text(call, "output");
    *s = (sheet){.call = call, .progress = meter_start(call)};
    FW_TRY(output ? fw_check_csv_target(output, table, error) : FW_OK);
    return fw_points_open(&s->points, table, settings, adviser_of(call), error);
}

void sheet_close(sheet *s) {
    free(s->csv.chars);
    fw_points_close(&s->points);
}

static void add_to_note(void *note, const char *message) {
    fw_error_append(note, "%s%s", *((fw_error *)note)->message ? ". " : "", message);
}

fw_adviser note_taker(fw_error *note) {
    return (fw_adviser){add_to_note, note};
}

void add_number(sheet *s, double number) {
    fw_text_add(&s->csv, isnan(number) ? "," : "%.7g,", number);
}

void end_row(sheet *s, const fw_error *note) {
    fw_add_csv_text(&s->csv, note->message);
    fw_text_add(&s->csv, "\n");
}

void tell_of_point(sheet *s, int point, bool failed, const fw_error *note) {
    const fw_origin name = fw_point_name(&s->points, point);
    const bool is_named = fw_starts_with(note->message, name.chars);
    if (failed && s->failed++ == 0)
        s->first_failure = *note;
    if (failed || (*note->message && s->warned++ < MOST_TOLD)) {
        meter_clear(&s->progress);
        fw_warn(adviser_of(s->call), "%s%s%s", is_named ? "" : name.chars, is_named ? "" : ": ",
                note->message);
    }
    meter_show(&s->progress, (point + 1.0) / s->points.count, "%d of %d points", point + 1,
               s->points.count);
}

fw_status hand_in(sheet *s, bool shown, fw_error *error) {
    const char *output = option_text(s->call, "output");
    char *csv = NULL;
    meter_clear(&s->progress);
    if (s->failed == s->points.count)
        return FW_REFUSE(error, "no row could be worked out; the first: %s",
                         s->first_failure.message);
    FW_TRY(fw_text_take(&s->csv, &csv, error));
    const fw_status status = output ? fw_write_text(output, csv, error) : FW_OK;
    if (!output && s->call->json)
        report_text(s->call, "csv", csv);
    else if (!output && shown)
        say(s->call, "%s", csv);
    free(csv);
    if (s->warned > MOST_TOLD)
        fw_warn(adviser_of(s->call), "%d more rows have warnings, in the column `note`",
                s->warned - MOST_TOLD);
    return status;
}

fw_status sheet_status(const sheet *s, const char *lacking, fw_error *error) {
    if (s->failed > 0)
        return FW_FAIL(error, FW_BREAKDOWN,
                       "%d of %d rows have no %s, as said above; the others are written", s->failed,
                       s->points.count, lacking);
    return FW_OK;
}
