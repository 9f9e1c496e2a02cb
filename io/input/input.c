#include "io/input/input.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "io/case/settings.h"
#include "io/case/usage.h"
#include "io/files/files.h"

const fw_input_form fw_input_forms[FW_INPUTS] = {
    {"initial.file",
     "initial_file_checksum",
     {{"h"}, {"qx"}, {"qz"}},
     {FW_THICKNESS, FW_FLOW_RATE, FW_FLOW_RATE},
     {"thick", "flow", "flux", "q_"}},
    {"gas.file",
     "gas_file_checksum",
     {{"pressure", "p"}, {"shear_x", "tau_x", "tx"}, {"shear_z", "tau_z", "tz"}},
     {FW_PRESSURE, FW_SHEAR, FW_SHEAR},
     {"press", "shear", "tau", "stress"}},
    {"inlet.file", "inlet_file_checksum", {{"signal", "s"}}, {FW_PURE}},
};

bool fw_input_is_table(const char *path) {
    return fw_is_regular_file(path) && !fw_is_netcdf(path) &&
           !strcasestr(strrchr(path, '/') ? strrchr(path, '/') : path, ".nc");
}

static fw_shared_file *shared_file(const fw_input *input) {
    fw_shared_file *shared = input->setup->settings->files[input->kind];
    return shared && strcmp(shared->path, input->setup->input_files[input->kind]) == 0 ? shared
                                                                                       : NULL;
}

const char *fw_input_shared_text(const fw_input *input) {
    return shared_file(input) && shared_file(input)->is_table ? shared_file(input)->bytes : NULL;
}

static void close_shared(void *reader) {
    fw_reader_close(reader);
    free(reader);
}

static fw_status borrow_reader(fw_input *input, fw_shared_file *shared, fw_error *error) {
    if (!shared->reader) {
        fw_reader *reader = NULL;
        FW_TRY(FW_NEW(reader, 1, error));
        const fw_status status =
            fw_reader_open_checked(reader, shared->path, shared->bytes, shared->size, error);
        if (status != FW_OK) {
            close_shared(reader);
            return status;
        }
        shared->reader = reader;
        shared->close = close_shared;
    }
    input->reader = *(fw_reader *)shared->reader;
    input->borrows_reader = true;
    return FW_OK;
}

static fw_status open_file(fw_input *input, const char *path, fw_error *error) {
    fw_shared_file *shared = shared_file(input);
    if (shared ? shared->is_table : fw_input_is_table(path))
        return fw_input_read_table(input, error);
    return shared ? borrow_reader(input, shared, error)
                  : fw_reader_open(&input->reader, path, error);
}

static fw_status check_times(const fw_input *input, const fw_variable *variable, fw_error *error) {
    const fw_case *setup = input->setup;
    const fw_axis *time = &variable->axis[FW_ALONG_TIME];
    const double first = time->at[0], last = time->at[time->count - 1],
                 slack = 1e-6 * (last - first);
    if (input->kind == FW_INITIAL_INPUT || time->count == 1)
        return FW_OK;
    if (fw_input_period(input) < last - first - slack)
        return FW_REFUSE(error, "it spans %s, more than gas.period = %s; give the file one period",
                         fw_say_as(setup, "gas.period", last - first).chars,
                         fw_say_as(setup, "gas.period", setup->gas.period).chars);
    if (isnan(fw_input_period(input)) && (first > slack || last < setup->time.end - slack))
        return FW_REFUSE(
            error, "it covers t = %s to %s, but the run 0 to %s; %s%s",
            fw_say(&setup->message_units, FW_TIME, first).chars,
            fw_say(&setup->message_units, FW_TIME, last).chars,
            fw_say_as(setup, "time.end", setup->time.end).chars,
            first > slack ? "subtract its first time from all, or give them units such as 'seconds "
                            "since 2000-01-01', which "
                            "are read from the first"
                          : "shorten time.end",
            input->kind == FW_GAS_INPUT ? ", or set gas.period to repeat it" : "");
    return FW_OK;
}

static fw_status open_fields(fw_input *input, fw_error *error) {
    const fw_input_form *form = &fw_input_forms[input->kind];
    const char *path = input->setup->input_files[input->kind];
    FW_TRY(open_file(input, path, error));
    for (int field = 0; field < FW_INPUT_FIELDS; field++) {
        const char *const *name = form->names[field];
        while (*name && !fw_reader_has(&input->reader, *name))
            name++;
        if (!*name)
            continue;
        fw_variable *variable = &input->field[field];
        FW_TRY(fw_variable_open(variable, &input->reader, *name, error));
        FW_TRY(
            fw_variable_convert(variable, form->quantities[field], &input->setup->scales, error));
        FW_TRY(check_times(input, variable, error));
        for (int i = 0; input->kind == FW_GAS_INPUT && i < variable->axis[FW_ALONG_X].count; i++)
            variable->axis[FW_ALONG_X].at[i] += input->setup->gas.shift;
        input->present[field] = true;
    }
    if (input->kind == FW_INITIAL_INPUT && !input->present[0])
        return FW_REFUSE(
            error,
            "%s: it has no variable h; rename yours or, for a result, add it to output.fields",
            path);
    if (input->kind == FW_INLET_INPUT &&
        (!input->present[0] || input->field[0].axis[FW_ALONG_X].count > 1))
        return FW_REFUSE(error, "%s: it has no `signal` against time and z alone; name yours so",
                         path);
    if (!input->present[0] && !input->present[1] && !input->present[2])
        return FW_REFUSE(error, "%s has no variable pressure, shear_x or shear_z; rename yours",
                         path);
    return FW_OK;
}

fw_status fw_input_locate(const fw_input *input, fw_status status, fw_error *error) {
    return status == FW_OK ? status
                           : fw_error_locate(error, status,
                                             fw_settings_origin(input->setup->settings,
                                                                fw_input_forms[input->kind].key)
                                                 .chars);
}

fw_status fw_input_open(fw_input *input, const fw_case *setup, fw_input_kind kind,
                        fw_error *error) {
    *input = (fw_input){.setup = setup, .kind = kind};
    const fw_status status = open_fields(input, error);
    return fw_input_locate(input, status, error);
}

void fw_input_close(fw_input *input) {
    for (int field = 0; field < FW_INPUT_FIELDS; field++)
        fw_variable_close(&input->field[field]);
    if (!input->borrows_reader)
        fw_reader_close(&input->reader);
}

fw_extension fw_input_extension(const fw_input *input, int field) {
    const fw_case *setup = input->setup;
    return (fw_extension){
        {setup->boundary.x == FW_X_PERIODIC ? setup->grid.length_x : 0,
         setup->boundary.z == FW_Z_PERIODIC && fw_is_3d(&setup->grid) ? setup->grid.length_z : 0},
        fw_input_forms[input->kind].quantities[field]};
}
