/* From the options of `response` to a swing of the case's jet. */
#include <stdio.h>
#include <string.h>

#include "campaign/sweep.h"
#include "cli/response.h"

enum { MOST_FREQUENCIES = 10000 };

static fw_status need_options(const invocation *call, fw_error *error) {
    static const char *const examples[][2] = {{"input", "jet.standoff"},
                                              {"amplitude", "0.1mm"},
                                              {"frequency", "5:5:200Hz"},
                                              {"at", "0.5m"}};
    for (int k = 0; k < FW_COUNT(examples); k++)
        if (!option_text(call, examples[k][0]))
            return FW_REFUSE(error, "--%s is missing; give it, as in --%s %s", examples[k][0],
                             examples[k][0], examples[k][1]);
    return FW_OK;
}

static fw_status need_jet(const fw_case *setup, fw_error *error) {
    if (!setup->jet.present || setup->jet.start.peak_pressure + setup->jet.start.peak_shear == 0)
        return FW_REFUSE(error, "the case has no jet to swing; set jet.nozzle_pressure, jet.slot "
                                "and jet.standoff");
    if (isnan(setup->film.delta))
        return FW_REFUSE_KEY(setup, "film.delta", error,
                             "missing; set it, or give fluid.name and film.speed");
    return FW_OK;
}

static bool changes_gas(const fw_swing *swing) {
    const fw_jet_state *usual = &swing->jet,
                       swung = fw_swung_jet(swing, 0.01 * fw_size_of_input(swing));
    return swung.position != usual->position || swung.peak_pressure != usual->peak_pressure ||
           swung.pressure_width != usual->pressure_width || swung.peak_shear != usual->peak_shear ||
           swung.shear_width != usual->shear_width;
}

static fw_status read_input(const invocation *call, const fw_case *setup, response_request *request,
                            fw_error *error) {
    const char *typed = option_text(call, "input");
    fw_swing *swing = &request->swing;
    fw_word name;
    snprintf(name.chars, sizeof name.chars, "%s%.30s", strchr(typed, '.') ? "" : "jet.", typed);
    const fw_key *key = request->key = fw_key_find(name.chars);
    swing->input = 0;
    while (key && swing->input < FW_JET_INPUTS && key != fw_key_of_jet_input(setup, swing->input))
        swing->input++;
    if (!key || swing->input == FW_JET_INPUTS)
        return FW_REFUSE(error,
                         "--input: '%.60s' is not a number of the jet; choose jet.standoff, "
                         "jet.nozzle_pressure, jet.slot or jet.position",
                         typed);
    if (swing->input == FW_JET_POSITION)
        return FW_OK;
    if (!setup->jet.nozzle)
        return FW_REFUSE_KEY(setup, "gas.file", error,
                             "only the position of its jet can swing; use --input jet.position, or "
                             "describe the jet under [jet]");
    if (!(swing->jet.inputs[swing->input] > 0))
        return FW_REFUSE_KEY(setup, key->name, error,
                             "it has no value above 0 to swing about; set one, or choose another "
                             "--input");
    FW_TRY(fw_link_jet(setup, swing->input, &request->problem.jet, error));
    if (!changes_gas(swing))
        return FW_REFUSE_KEY(setup, key->name, error,
                             "it does not change this jet, whose peaks or half-width are given; "
                             "swing one of those");
    return FW_OK;
}

static fw_status read_amplitude(const invocation *call, const fw_case *setup,
                                response_request *request, fw_error *error) {
    const bool moves = request->swing.input == FW_JET_POSITION;
    const double size = fw_size_of_input(&request->swing);
    double share;
    fw_word unit;
    if (!moves && fw_plain_value(option_text(call, "amplitude"), &share, &unit) &&
        strcmp(unit.chars, "%") == 0)
        request->amplitude = share / 100 * size;
    else
        FW_TRY(option_quantity(call, "amplitude", request->key->quantity, &setup->scales,
                               &request->amplitude, error));
    if (!(request->amplitude > 0 && isfinite(request->amplitude)))
        return FW_REFUSE(error, "--amplitude: give the size of the swing, above 0");
    if (!moves && request->amplitude >= size)
        return FW_REFUSE(error,
                         "--amplitude: it would take %s from %s to 0 or less; lower it, or "
                         "check its unit",
                         request->key->name, fw_say_as(setup, request->key->name, size).chars);
    return FW_OK;
}

static fw_status read_lengths(const invocation *call, const fw_case *setup, fw_swing *swing,
                              fw_error *error) {
    const double width = swing->jet.pressure_width;
    double wavelength = INFINITY;
    FW_TRY(option_quantity(call, "at", FW_LENGTH, &setup->scales, &swing->height, error));
    FW_TRY(option_quantity(call, "wavelength-z", FW_LENGTH, &setup->scales, &wavelength, error));
    if (!(swing->height >= width && swing->height <= 1e5 * width))
        return FW_REFUSE(error, "--at: give a height above the jet, from %s to %s",
                         fw_say_roughly(&setup->message_units, FW_LENGTH, width).chars,
                         fw_say(&setup->message_units, FW_LENGTH, 1e5 * width).chars);
    if (!(wavelength >= 0.1 * width))
        return FW_REFUSE(error, "--wavelength-z: no jet has so fine a pattern; give %s or more",
                         fw_say_roughly(&setup->message_units, FW_LENGTH, 0.1 * width).chars);
    swing->kz = 2 * M_PI / wavelength;
    return FW_OK;
}

static fw_status convert_frequencies(const invocation *call, const fw_case *setup,
                                     const fw_swept_key *list, response_request *request,
                                     fw_error *error) {
    const double highest = fw_highest_frequency(&request->swing.jet);
    invocation silent = *call; /* one warning about a missing unit is enough */
    silent.speaks = false;
    if (list->count > MOST_FREQUENCIES)
        return FW_REFUSE(error, "--frequency: %d are too many; give up to %d", list->count,
                         MOST_FREQUENCIES);
    FW_TRY(FW_NEW(request->ripples, list->count, error));
    request->count = list->count;
    for (int n = 0; n < list->count; n++) {
        double *frequency = &request->ripples[n].frequency;
        FW_TRY(read_quantity(n + 1 < list->count ? &silent : call, "frequency", list->values[n],
                             FW_FREQUENCY, &setup->scales, frequency, error));
        if (!(*frequency >= 0 && *frequency <= highest))
            return FW_REFUSE(error,
                             "--frequency: %s is out of range; give 0 to %s, whose ripple is a "
                             "tenth of the jet's half-width long",
                             list->values[n],
                             fw_say(&setup->message_units, FW_FREQUENCY, highest).chars);
    }
    return FW_OK;
}

static fw_status read_frequencies(const invocation *call, const fw_case *setup,
                                  response_request *request, fw_error *error) {
    fw_swept_key list = {.key = "inlet.frequency"};
    fw_status status = fw_error_locate(
        error, fw_swept_key_read(&list, option_text(call, "frequency"), error), "--frequency");
    if (status == FW_OK)
        status = convert_frequencies(call, setup, &list, request, error);
    fw_swept_key_free(&list);
    return status;
}

fw_status read_request(const invocation *call, const fw_case *setup, response_request *request,
                       fw_error *error) {
    FW_TRY(need_options(call, error));
    FW_TRY(need_jet(setup, error));
    request->problem = fw_case_problem(setup);
    request->swing = (fw_swing){&request->problem, setup->jet.start};
    FW_TRY(read_input(call, setup, request, error));
    FW_TRY(read_amplitude(call, setup, request, error));
    FW_TRY(read_lengths(call, setup, &request->swing, error));
    return read_frequencies(call, setup, request, error);
}
