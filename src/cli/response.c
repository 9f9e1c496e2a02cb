/* `response`: a row for each frequency, at each operating point. */
#include "cli/response.h"

#include <stdio.h>
#include <stdlib.h>

#include "advice/jet_advice.h"
#include "cli/sheet.h"
#include "jet/knife.h"
#include "zone/steady.h"

/* The table has SI units if there is a fluid. */
typedef struct {
    double hertz, metres, nanometres;
    fw_message_unit of_input;
} table_units;

static table_units units_for(const fw_case *setup, const fw_key *key) {
    const fw_scales *si = &setup->scales;
    if (!si->known)
        return (table_units){1, 1, 1, {"", 1}};
    return (table_units){1 / si->t, si->x, 1e9 * si->h,
                         fw_usual_message_units(si).of[key->quantity]};
}

static void add_headings(sheet *s, const fw_case *setup, const response_request *request) {
    const bool si = setup->scales.known;
    const table_units units = units_for(setup, request->key);
    fw_word unit = {""};
    if (si)
        snprintf(unit.chars, sizeof unit.chars, " [%s]", units.of_input.name);
    fw_add_point_headings(&s->csv, &s->points);
    fw_text_add(&s->csv, si ? "frequency [Hz],ripple_amplitude [nm],ripple_weight [g/m2],"
                            : "frequency,ripple_amplitude,");
    fw_text_add(&s->csv, "phase [deg],swing of %s%s,linear_up_to%s,height%s,", request->key->name,
                unit.chars, unit.chars, si ? " [m]" : "");
    if (request->swing.kz > 0)
        fw_text_add(&s->csv, "wavelength_z%s,", si ? " [m]" : "");
    fw_text_add(&s->csv, "note\n");
    say(s->call, "%14s %14s %14s %14s %13s%s\n", si ? "frequency Hz" : "frequency",
        si ? "ripple nm" : "ripple", "ripple g/m2", "phase deg", "linear up to", unit.chars);
}

/* Of a frequency. */
typedef struct {
    double frequency, amplitude, phase, limit;
} answer;

static void add_row(sheet *s, int point, const fw_case *setup, const response_request *request,
                    answer found, const fw_error *note) {
    const invocation *call = s->call;
    const fw_scales *si = &setup->scales;
    const table_units units = units_for(setup, request->key);
    const double weight = fw_coat_weight(si, found.amplitude);
    fw_add_point_cells(&s->csv, &s->points, point);
    add_number(s, found.frequency * units.hertz);
    add_number(s, found.amplitude * units.nanometres);
    if (si->known)
        add_number(s, weight);
    add_number(s, found.phase);
    add_number(s, request->amplitude * units.of_input.per_value);
    add_number(s, found.limit * units.of_input.per_value);
    add_number(s, request->swing.height * units.metres);
    if (request->swing.kz > 0)
        add_number(s, 2 * M_PI / request->swing.kz * units.metres);
    end_row(s, note);
    say(call, "%14.6g %14s %14s %14s %13s  %s\n", found.frequency * units.hertz,
        figure(found.amplitude * units.nanometres, 4).chars, figure(weight, 4).chars,
        figure(found.phase, 4).chars, figure(found.limit * units.of_input.per_value, 2).chars,
        fw_point_name(&s->points, point).chars);
    append_scaled(call, "frequency", found.frequency, 1 / si->t);
    append_scaled(call, "ripple_amplitude", found.amplitude, si->h);
    if (si->known)
        append_scaled(call, "ripple_weight", weight, NAN);
    append_scaled(call, "phase", found.phase, NAN);
    append_scaled(call, "linear_up_to", found.limit,
                  si->known ? fw_scale_of(si, request->key->quantity) : NAN);
    if (s->points.columns > 0)
        append_item(call, "member", json_text(fw_point_name(&s->points, point).chars));
}

/* The frequencies at which an answer is in doubt for one reason. */
typedef struct {
    int count;
    double worst, frequency;
} doubts;

static void add_doubt(doubts *all, double size, double frequency) {
    if (all->count++ == 0 || size > all->worst)
        *all = (doubts){all->count, size, frequency};
}

static void sum_up(fw_adviser to, const fw_case *setup, const response_request *request,
                   doubts nonlinear, doubts unsettled) {
    const fw_message_units *units = &setup->message_units;
    if (nonlinear.count > 0)
        fw_warn(to,
                "the swing is too large to be linear at %d of %d frequencies, and at %s it may be "
                "only %s; lower --amplitude, or confirm those with `filmwave run`",
                nonlinear.count, request->count,
                fw_say(units, FW_FREQUENCY, nonlinear.frequency).chars,
                fw_say_roughly(units, request->key->quantity, request->amplitude / nonlinear.worst)
                    .chars);
    if (unsettled.count > 0)
        fw_warn(
            to,
            "at %d of %d frequencies the two finest grids still differ, at %s by %.2g %%; raise "
            "grid.refine_x, or confirm those with `filmwave run`",
            unsettled.count, request->count, fw_say(units, FW_FREQUENCY, unsettled.frequency).chars,
            100 * unsettled.worst);
}

static void add_rows(sheet *s, int point, const fw_case *setup, const response_request *request,
                     const fw_error *of_point, fw_adviser adviser) {
    const double of_gas = fw_linear_gas_limit(&request->swing);
    doubts nonlinear = {0}, unsettled = {0};
    meter_clear(&s->progress);
    if (s->csv.length == 0)
        add_headings(s, setup, request);
    for (const fw_ripple *r = request->ripples; r < request->ripples + request->count; r++) {
        const answer found = {r->frequency, request->amplitude * cabs(r->h),
                              carg(r->h) * (180 / M_PI) + 0.0,
                              fmin(of_gas, fw_linear_limit(&request->swing, r))};
        fw_error note = *of_point;
        if (request->amplitude > found.limit) {
            add_doubt(&nonlinear, request->amplitude / found.limit, r->frequency);
            fw_warn(note_taker(&note), "the swing is too large to be linear");
        }
        if (!(r->doubt < FW_RIPPLE_AGREEMENT)) {
            add_doubt(&unsettled, r->doubt, r->frequency);
            fw_warn(note_taker(&note), "two grids differ by %.2g %%", 100 * r->doubt);
        }
        add_row(s, point, setup, request, found, &note);
    }
    sum_up(adviser, setup, request, nonlinear, unsettled);
}

static fw_status doubt_steady_film(fw_adviser to, const fw_case *setup, const fw_swing *swing,
                                   fw_error *error) {
    const fw_jet_state *jet = &swing->jet;
    double rate;
    FW_TRY(fw_steady_rate(&(fw_steady_task){swing->problem, *jet, NAN}, &rate, error));
    fw_advise_on_coating(to, setup, -rate, -fw_knife_solve(jet).rate);
    if (jet->profile == FW_JET_AUTOMATIC && jet->ratio < FW_CORE_LENGTH &&
        (swing->input == FW_JET_STANDOFF || swing->input == FW_JET_SLOT))
        fw_warn(to,
                "at a stand-off of %.3g slots, below %g, the jet hardly follows the stand-off, "
                "and no plant's data test that; jet.profile = far gives the other extreme",
                jet->ratio, FW_CORE_LENGTH);
    return FW_OK;
}

static fw_status respond(sheet *s, int point, const fw_case *setup, response_request *request,
                         fw_adviser adviser, fw_error *error) {
    invocation call = *s->call;
    call.speaks &= point == 0; /* of the options */
    FW_TRY(read_request(&call, setup, request, error));
    fw_advise_on_case(adviser, setup, FW_ADVISE_ON_ALL);
    fw_advise_on_other_gas(adviser, setup, "response");
    fw_advise_on_factor(adviser, setup);
    if (fw_jet_uses(&setup->jet))
        fw_warn(adviser, "the case's jet varies; the swing is about that at mid-span and t = 0");
    fw_error of_point = {""};
    FW_TRY(doubt_steady_film(note_taker(&of_point), setup, &request->swing, error));
    if (*of_point.message)
        fw_warn(adviser, "%s", of_point.message);
    FW_TRY(fw_find_response(&request->swing, request->ripples, request->count, error));
    add_rows(s, point, setup, request, &of_point, adviser);
    return FW_OK;
}

static fw_status respond_at(sheet *s, int point, fw_adviser adviser, fw_error *error) {
    fw_case *setup = NULL;
    response_request request = {0};
    fw_status status = fw_point_case(&s->points, point, FW_FOR_KNIFE, &setup, error);
    if (status == FW_OK)
        status = respond(s, point, setup, &request, adviser, error);
    free(request.ripples);
    fw_case_free(setup);
    return status;
}

static fw_status fill(sheet *s, fw_error *error) {
    const bool swept = s->points.columns > 0;
    FW_TRY(swept ? FW_OK : respond_at(s, 0, adviser_of(s->call), error));
    for (int point = 0; swept && point < s->points.count; point++) {
        fw_error note = {""}, failure;
        const fw_status status = respond_at(s, point, note_taker(&note), &failure);
        if (status == FW_BAD_INPUT && point == 0 && fw_starts_with(failure.message, "--input"))
            return FW_REFUSE(error, "%s", failure.message); /* no member would fare better */
        tell_of_point(s, point, status != FW_OK, status == FW_OK ? &note : &failure);
    }
    FW_TRY(hand_in(s, false, error));
    if (option_text(s->call, "output"))
        report_text(s->call, "file", option_text(s->call, "output"));
    return sheet_status(s, "response", error);
}

static fw_status response(const invocation *call, const fw_settings *settings, fw_error *error) {
    sheet s;
    fw_status status = sheet_open(&s, call, settings, error);
    if (status == FW_OK)
        status = fill(&s, error);
    sheet_close(&s);
    return status;
}

const command response_command = {
    .name = "response",
    .operands = "[CASE] [section.key=value ...]",
    .purpose = "the ripple that a small swing of the jet leaves, against frequency",
    .most_files = 1,
    .takes_overrides = true,
    .runs = ON_FIRST_RANK,
    .options = {{"input", "KEY",
                 "what swings: jet.standoff, jet.nozzle_pressure, jet.slot or jet.position"},
                {"amplitude", "A", "how far it swings each way, such as 0.1mm, 500Pa or 2%"},
                {"frequency", "LIST", "as in a sweep, such as 5:5:200Hz; 0 is a lasting change"},
                {"at", "D", "the height above the jet, such as 0.5m"},
                {"wavelength-z", "L", "the swing is a wave of this length across the strip"},
                {"output", "F.csv", "write the table, for a spreadsheet or filmwave plot"}},
    .act_on = response,
};
