#include <stdio.h>
#include <stdlib.h>

#include "analysis/comparison.h"
#include "cli/command.h"
#include "io/result/dataset.h"
#include "io/table/table.h"

static fw_status read_options(const invocation *call, const fw_scales *scales,
                              fw_comparison_options *options, fw_error *error) {
    *options = fw_plain_comparison();
    options->adviser = adviser_of(call);
    options->flip = option_text(call, "flip");
    options->align = option_text(call, "align");
    options->x_unit = option_text(call, "x-unit");
    options->h_unit = option_text(call, "h-unit");
    FW_TRY(option_count(call, "x-column", 1, FW_TABLE_COLUMNS, &options->x_column, error));
    FW_TRY(option_count(call, "h-column", 1, FW_TABLE_COLUMNS, &options->h_column, error));
    FW_TRY(option_quantity(call, "shift", FW_LENGTH, scales, &options->shift, error));
    FW_TRY(option_quantity(call, "spacing", FW_LENGTH, scales, &options->spacing, error));
    FW_TRY(option_quantity(call, "from", FW_LENGTH, scales, &options->from, error));
    FW_TRY(option_quantity(call, "to", FW_LENGTH, scales, &options->to, error));
    return option_quantity(call, "z", FW_LENGTH, scales, &options->z, error);
}

static fw_status write_comparison(const char *path, const fw_study *study, double z,
                                  const fw_comparison *found, fw_error *error) {
    double *profile = NULL;
    FW_TRY(FW_NEW(profile, study->nx, error));
    fw_dataset set = {.content = "comparison"};
    fw_dataset_describe_result(&set, &study->file);
    fw_dataset_number(&set, "mape", found->mape);
    fw_dataset_number(&set, "max_error", found->max_error);
    const int x = fw_dataset_axis(&set, "x", "position along gravity", study->x, (size_t)study->nx);
    const int point = fw_dataset_axis(&set, "x_reference", "position of a reference point",
                                      found->x, (size_t)found->count);
    fw_dataset_array(&set, "h", "film thickness", profile, 1, &x);
    fw_dataset_array(&set, "h_reference", "film thickness of the reference", found->reference, 1,
                     &point);
    fw_status status = fw_study_profile(study, study->x, study->nx, z, profile, error);
    if (status == FW_OK)
        status = fw_dataset_write(&set, path, error);
    free(profile);
    return status;
}

static fw_status compare_with(const invocation *call, const fw_study *study, fw_comparison *found,
                              fw_error *error) {
    const double time = study->time[study->records - 1];
    fw_comparison_options options;
    FW_TRY(read_options(call, &study->scales, &options, error));
    FW_TRY(fw_compare(study, call->files[1], &options, found, error));
    if (option_text(call, "output"))
        FW_TRY(write_comparison(option_text(call, "output"), study, options.z, found, error));
    if (fabs(found->reference_time - time) > 1e-6 * time)
        fw_warn(adviser_of(call), "the last records are at different times, %s and %s",
                fw_say(&study->message_units, FW_TIME, time).chars,
                fw_say(&study->message_units, FW_TIME, found->reference_time).chars);
    if (found->mape > 50)
        fw_warn(adviser_of(call), "the two are far apart; check the reference's columns and units "
                                  "(--help lists the options)");
    report_count(call, "points", found->points, NULL);
    report_scaled(call, "max_error", found->max_error, study->scales.h, "m");
    report_scaled(call, "max_error_x", found->max_error_x, study->scales.x, "m");
    report_scaled(call, "rms_error", found->rms_error, study->scales.h, "m");
    report_number(call, "mape", found->mape, "%");
    if (options.align)
        report_scaled(call, "shift", found->shift, study->scales.x, "m");
    return FW_OK;
}

static fw_status compare_study(const invocation *call, const fw_study *study, fw_error *error) {
    fw_comparison found = {0};
    const fw_status status = compare_with(call, study, &found, error);
    fw_comparison_free(&found);
    return status;
}

static fw_status compare(const invocation *call, fw_error *error) {
    return with_study(call, compare_study, error);
}

const command compare_command = {
    .name = "compare",
    .operands = "RESULT.nc REFERENCE",
    .purpose = "the last record's h against another result or a table of x, h",
    .least_files = 2,
    .most_files = 2,
    .runs = ON_FIRST_RANK,
    .options = {{"x-column", "N", "the table's column of x, from 1"},
                {"h-column", "N", "the table's column of h"},
                {"x-unit", "UNIT", "unit of the table's x, such as m"},
                {"h-unit", "UNIT", "unit of the table's h, such as mm"},
                {"spacing", "DX", "cell size of a table without x"},
                {"flip", NULL, "the reference counts x from the other end"},
                {"shift", "X", "add this to the reference's x"},
                {"align", NULL, "shift a table to where it fits best"},
                {"from", "X", "compare from this x"},
                {"to", "X", "compare up to this x"},
                {"z", "Z", "where a 3-D result meets a table; mid-span if not given"},
                {"output", "F.nc", "write both profiles, for filmwave plot"}},
    .act = compare,
};
