#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "io/case/list.h"
#include "io/case/value.h"
#include "io/files/files.h"

static int option_index(const command *chosen, const char *name, size_t length) {
    for (int k = 0; chosen->options[k].name; k++)
        if (strlen(chosen->options[k].name) == length &&
            strncmp(chosen->options[k].name, name, length) == 0)
            return k;
    return -1;
}

/* Moves *word on past the option's value. */
static fw_status take_option(invocation *call, char ***word, fw_error *error) {
    const command *chosen = call->command;
    const char *name = **word + strspn(**word, "-"), *equals = strchr(name, '=');
    const int k = option_index(chosen, name, strcspn(name, "="));
    if (k < 0)
        return FW_REFUSE(error, "%s has no option '%.60s'; `filmwave %s --help` lists them",
                         chosen->name, **word, chosen->name);
    if (!chosen->options[k].value && equals)
        return FW_REFUSE(error, "--%s takes no value; remove it", chosen->options[k].name);
    if (chosen->options[k].value && !equals && !(*word)[1])
        return FW_REFUSE(error, "--%s needs a value; write --%s %s", name, name,
                         chosen->options[k].value);
    call->values[k] = !chosen->options[k].value ? "" : equals ? equals + 1 : *++*word;
    return FW_OK;
}

/* A file's name may hold a '=' too. */
static bool is_override(const invocation *call, const char *word) {
    return call->command->takes_overrides && strchr(word, '=') && !fw_is_regular_file(word);
}

fw_status parse_arguments(invocation *call, fw_error *error) {
    const command *chosen = call->command;
    int words = 0, files = 0, overrides = 0;
    for (; call->words[words]; words++)
        call->help |=
            strcmp(call->words[words], "--help") == 0 || strcmp(call->words[words], "-h") == 0;
    FW_TRY(FW_NEW(call->overrides, words + 1, error));
    for (char **word = call->words; *word && !call->help; word++) {
        if (strcmp(*word, "--json") == 0)
            call->json = true;
        else if (strcmp(*word, "--quiet") == 0)
            call->quiet = true;
        else if (**word == '-' && !fw_file_exists(*word))
            FW_TRY(take_option(call, &word, error));
        else if (is_override(call, *word))
            call->overrides[overrides++] = *word;
        else if (files < chosen->most_files)
            call->files[files++] = *word;
        else
            return FW_REFUSE(error, "unexpected '%.100s'%s; usage: filmwave %s %s", *word,
                             chosen->takes_overrides ? " (quote an override that holds spaces)"
                                                     : "",
                             chosen->name, chosen->operands);
    }
    if (!call->help &&
        (files < chosen->least_files || (chosen->takes_overrides && files + overrides == 0)))
        return FW_REFUSE(error, "a file is missing; usage: filmwave %s %s", chosen->name,
                         chosen->operands);
    return FW_OK;
}

const char *option_text(const invocation *call, const char *name) {
    const int k = option_index(call->command, name, strlen(name));
    return k < 0 ? NULL : call->values[k];
}

fw_status read_quantity(const invocation *call, const char *name, const char *text,
                        fw_quantity quantity, const fw_scales *scales, double *value,
                        fw_error *error) {
    fw_value read;
    double factor = 1;
    fw_status status = fw_value_read(text, NULL, NULL, &read, error);
    if (status == FW_OK)
        status = fw_unit_in_model(read.unit, quantity, scales ? scales : &(fw_scales){0}, &factor,
                                  error);
    if (status == FW_OK)
        *value = read.formula.value * factor;
    if (status == FW_OK && !*read.unit && fw_is_scaled(quantity) && scales && scales->known &&
        *value != 0 && (quantity != FW_WAVENUMBER || *value > 10))
        fw_warn(adviser_of(call),
                "--%s: it has no unit, so it is dimensionless, and %g stands for %.4g %s; add a "
                "unit such "
                "as %s, or the word dimensionless if that is meant",
                name, *value, *value * fw_scale_of(scales, quantity), fw_quantities[quantity].si,
                fw_quantities[quantity].examples);
    free(read.formula.text);
    fw_word place;
    snprintf(place.chars, sizeof place.chars, "--%s", name);
    return fw_error_locate(error, status, place.chars);
}

fw_status option_quantity(const invocation *call, const char *name, fw_quantity quantity,
                          const fw_scales *scales, double *value, fw_error *error) {
    const char *text = option_text(call, name);
    return text ? read_quantity(call, name, text, quantity, scales, value, error) : FW_OK;
}

fw_status option_band(const invocation *call, const char *name, const fw_scales *scales,
                      fw_band *band, fw_error *error) {
    const char *text = option_text(call, name);
    fw_list list = {0};
    double ends[2] = {NAN, NAN};
    if (!text)
        return FW_OK;
    const bool is_pair =
        fw_list_split(&list, text, FW_ITEMS_OF_TEXT, error) == FW_OK && list.count == 2;
    fw_status status = FW_OK;
    for (int k = 0; k < 2 && is_pair && status == FW_OK; k++)
        status = read_quantity(call, name, fw_item_with_unit(&list, k).chars, FW_LENGTH, scales,
                               &ends[k], error);
    fw_list_free(&list);
    FW_TRY(status);
    *band = (fw_band){fmin(ends[0], ends[1]), fmax(ends[0], ends[1])};
    if (!(band->shortest > 0 && band->longest > band->shortest))
        return FW_REFUSE(error, "--%s: '%.60s' is not a band; give two wavelengths, as in 5mm,20mm",
                         name, text);
    return FW_OK;
}

fw_status option_count(const invocation *call, const char *name, int least, int most, int *value,
                       fw_error *error) {
    double number = NAN;
    FW_TRY(option_quantity(call, name, FW_PURE, NULL, &number, error));
    if (isnan(number))
        return FW_OK;
    if (number != floor(number) || number < least || number > most)
        return FW_REFUSE(error, "--%s: %g is out of range; give a whole number from %d to %d", name,
                         number, least, most);
    *value = (int)number;
    return FW_OK;
}
