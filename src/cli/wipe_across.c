/* `wipe --across`: a row for each z. */
#include <stdio.h>
#include <stdlib.h>

#include "advice/jet_advice.h"
#include "analysis/across.h"
#include "cli/sheet.h"
#include "cli/wipe.h"

/* In g/m2, or as a dimensionless thickness without a fluid. */
static double shown(const fw_case *setup, const fw_wiping *face) {
    return setup->scales.known ? fw_calibrated_weight(setup, face->coating)
                               : setup->wipe.factor * face->coating;
}

static void add_row(sheet *s, const fw_case *setup, const fw_wiped_row *row, fw_error *first_note) {
    static const char *const suffixes[] = {"", "_back"};
    const fw_scales *si = &setup->scales;
    fw_error note = {""};
    add_number(s, row->z * (si->known ? si->x : 1));
    append_scaled(s->call, "z", row->z, si->x);
    for (int side = 0; side < FW_FACES; side++) {
        const fw_wiping *face = &row->face[side];
        fw_word name;
        snprintf(name.chars, sizeof name.chars, "coating_%s%s", si->known ? "weight" : "thickness",
                 suffixes[side]);
        add_number(s, shown(setup, face));
        append_scaled(s->call, name.chars, shown(setup, face), NAN);
        if (!*note.message)
            fw_advise_on_coating(note_taker(&note), setup, face->coating, face->knife_coating);
        if (!*note.message && !fw_jet_in_range(&face->jet))
            fw_warn(note_taker(&note),
                    "a stand-off of %.3g slots is outside the range of jet.profile",
                    face->jet.ratio);
    }
    end_row(s, &note);
    if (*note.message && s->warned++ == 0)
        fw_error_set(first_note, "at z = %s, %.900s",
                     fw_say_as(setup, "grid.length_z", row->z).chars, note.message);
}

static void report_face(const invocation *call, const fw_case *setup, const fw_across *found,
                        int side, const char *const names[3]) {
    const char *unit = setup->scales.known ? "g/m2" : NULL;
    double least = INFINITY, mean = 0, most = 0;
    for (const fw_wiped_row *row = found->rows; row < found->rows + found->count; row++) {
        least = fmin(least, shown(setup, &row->face[side]));
        mean += shown(setup, &row->face[side]) / found->count;
        most = fmax(most, shown(setup, &row->face[side]));
    }
    report_number(call, names[0], least, unit);
    report_number(call, names[1], mean, unit);
    report_number(call, names[2], most, unit);
}

static void report_across(const invocation *call, const fw_case *setup, const fw_across *found) {
    const fw_scales *si = &setup->scales;
    report_count(call, "rows", found->count, NULL);
    report_face(call, setup, found, FW_FRONT,
                (const char *[]){"front_least", "front_mean", "front_most"});
    report_face(call, setup, found, FW_BACK,
                (const char *[]){"back_least", "back_mean", "back_most"});
    report_scaled(call, "gap", found->gap, si->x, "m");
    report_scaled(call, "feature_wavelength", found->wavelength, si->x, "m");
    report_scaled(call, "shortest_wavelength", found->shortest, si->x, "m");
    if (option_text(call, "output"))
        report_text(call, "file", option_text(call, "output"));
}

static fw_status fill(sheet *s, const fw_case *setup, fw_across *found, fw_error *error) {
    const invocation *call = s->call;
    const fw_message_units *units = &setup->message_units;
    double gap = NAN;
    fw_error first_note;
    FW_TRY(option_quantity(call, "gap", FW_LENGTH, &setup->scales, &gap, error));
    fw_advise_on_other_gas(adviser_of(call), setup, "wipe");
    FW_TRY(fw_wipe_across(setup, option_text(call, "full"), gap, found, error));
    fw_text_add(&s->csv, setup->scales.known
                             ? "z [m],coating_weight [g/m2],coating_weight_back [g/m2],note\n"
                             : "z,coating_thickness,coating_thickness_back,note\n");
    for (int j = 0; j < found->count; j++)
        add_row(s, setup, &found->rows[j], &first_note);
    if (s->warned > 0)
        fw_warn(adviser_of(call), "%d rows have a note: %s", s->warned, first_note.message);
    s->warned = 0;
    if (found->count < found->least_rows)
        fw_warn(adviser_of(call),
                "%d rows may miss the finest detail of the jet; set grid.cells_z to "
                "%d or more",
                found->count, 2 * found->least_rows);
    if (found->wavelength < found->shortest)
        fw_warn(adviser_of(call),
                "the coating has detail like a wave %s long, and below %s liquid escapes sideways, "
                "which puts these rows over 10 %% off in that detail; use a 3-D `filmwave run`, or "
                "`filmwave response --frequency 0 --wavelength-z`",
                fw_say_roughly(units, FW_LENGTH, found->wavelength).chars,
                fw_say_roughly(units, FW_LENGTH, found->shortest).chars);
    FW_TRY(hand_in(s, true, error));
    if (call->json || option_text(call, "output")) /* else stdout holds the table alone */
        report_across(call, setup, found);
    return FW_OK;
}

fw_status wipe_across(const invocation *call, const fw_case *setup, fw_error *error) {
    sheet s;
    fw_across found = {0};
    fw_status status = sheet_open(&s, call, setup->settings, error);
    if (status == FW_OK)
        status = fill(&s, setup, &found, error);
    free(found.rows);
    sheet_close(&s);
    return status;
}
