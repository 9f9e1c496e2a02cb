/* An input file behind the interface by which the solver takes sampled fields. */
#include <stdlib.h>

#include "io/case/settings.h"
#include "io/input/input.h"

typedef struct {
    fw_samples samples; /* first, so that a pointer to it leads here */
    fw_input input;
} sampled_input;

static fw_status interpolate(const fw_samples *samples, int field, int record,
                             const fw_targets *targets, fw_error *error) {
    const fw_input *input = &((const sampled_input *)samples)->input;
    const fw_extension extension = fw_input_extension(input, field);
    return fw_input_locate(
        input, fw_resample(&input->field[field], &extension, record, targets, error), error);
}

static void close_input(fw_samples *samples) {
    fw_input_close(&((sampled_input *)samples)->input);
    free(samples);
}

static fw_status open_input(const fw_sample_source *source, fw_samples **opened, fw_error *error) {
    const fw_case *setup = source->context;
    sampled_input *file = NULL;
    FW_TRY(FW_NEW(file, 1, error));
    file->samples = (fw_samples){
        .origin = fw_settings_origin(setup->settings, fw_input_forms[source->which].key),
        .interpolate = interpolate,
        .close = close_input};
    *opened = &file->samples;
    FW_TRY(fw_input_open(&file->input, setup, source->which, error));
    for (int field = 0; field < FW_INPUT_FIELDS; field++) {
        const fw_axis *axis = file->input.field[field].axis;
        file->samples.field[field] = (fw_sampled_field){
            file->input.present[field],
            axis[FW_ALONG_Z].count > 1,
            {axis[FW_ALONG_TIME].at, axis[FW_ALONG_TIME].count, fw_input_period(&file->input)}};
    }
    return FW_OK;
}

fw_sample_source fw_input_source(const fw_case *setup, fw_input_kind kind) {
    return (fw_sample_source){setup->input_files[kind] ? open_input : NULL, setup, (int)kind};
}
