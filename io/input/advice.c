/* Warnings about an input file that is valid, but may not be read as its author meant. */
#include <math.h>
#include <netcdf.h>
#include <stdlib.h>
#include <string.h>

#include "io/input/input.h"

static const char *key_of(const fw_input *input) {
    return fw_input_forms[input->kind].key;
}

/* Give or take a hundredth. */
static bool covers(const fw_ring *ring, double length) {
    return fw_ring_is_closed(ring) || (fw_axis_start(ring->at, ring->count) <= 0.01 * length &&
                                       fw_axis_end(ring->at, ring->count) >= 0.99 * length);
}

static bool on_coverage(fw_adviser to, const fw_input *input, int field, fw_axis_name which) {
    const fw_case *setup = input->setup;
    const fw_extension extension = fw_input_extension(input, field);
    const fw_ring ring = fw_ring_of(&input->field[field], &extension, which);
    const double length = which == FW_ALONG_X ? setup->grid.length_x : setup->grid.length_z;
    const double span = ring.at[ring.count - 1] - ring.at[0];
    /* Metres taken for dimensionless fall short; millimetres taken for metres overshoot. */
    const bool far_larger = ring.count > 1 && span / (ring.count - 1) > length;
    if (isnan(length) || (covers(&ring, length) && !(far_larger && ring.count > 2)))
        return false;
    fw_warn(to,
            "%s %s: its %s runs from %s to %s, and the domain from 0 to %s%s; check its "
            "coordinates and their units",
            key_of(input),
            covers(&ring, length) ? "has hardly a point within the domain"
                                  : "does not cover the whole domain",
            fw_axis_names[which], fw_say(&setup->message_units, FW_LENGTH, ring.at[0]).chars,
            fw_say(&setup->message_units, FW_LENGTH, ring.at[ring.count - 1]).chars,
            fw_say(&setup->message_units, FW_LENGTH, length).chars,
            covers(&ring, length) ? "" : ", so its values at its edge are held beyond it");
    return true;
}

/* Whether, along a line through the middle of the last record, the field jumps where the axis
 * closes. */
static bool jumps_at_seam(const fw_input *input, int field, fw_axis_name which) {
    const fw_variable *variable = &input->field[field];
    const fw_extension extension = fw_input_extension(input, field);
    const fw_ring ring = fw_ring_of(variable, &extension, which);
    const int columns = variable->axis[FW_ALONG_X].count, rows = variable->axis[FW_ALONG_Z].count,
              last = variable->axis[FW_ALONG_TIME].count - 1;
    double *line = NULL, largest = 0;
    fw_error ignored;
    if (!fw_ring_is_closed(&ring) || ring.count < 8 || FW_NEW(line, ring.count, &ignored) != FW_OK)
        return false;
    const int end = fw_interval_of(ring.at, ring.count, ring.at[0] + ring.period) + 1;
    const bool both_ends =
        fabs(ring.at[end] - ring.at[0] - ring.period) < 0.01 * (ring.at[1] - ring.at[0]);
    const bool read =
        fw_variable_read(variable,
                         which == FW_ALONG_X ? (fw_window){last, rows / 2, 1, 0, columns}
                                             : (fw_window){last, 0, rows, columns / 2, 1},
                         line, &ignored) == FW_OK;
    for (int k = 0; k < end; k++)
        largest = fmax(largest, fabs(line[k + 1] - line[k]));
    const bool jumps = read && fabs(line[end] - line[0]) > 3 * largest &&
                       !(ring.sloping && both_ends && end == ring.count - 1);
    free(line);
    return jumps;
}

static void on_missing_units(fw_adviser to, const fw_input *input) {
    const fw_scales *scales = &input->setup->scales;
    fw_error list = {""};
    bool named[FW_AXES] = {false};
    for (int field = 0; field < FW_INPUT_FIELDS; field++) {
        const fw_variable *variable = &input->field[field];
        for (int k = 0; k <= FW_AXES && input->present[field]; k++) {
            const bool own = k == FW_AXES;
            const fw_quantity quantity = own ? fw_input_forms[input->kind].quantities[field]
                                         : k == FW_ALONG_TIME ? FW_TIME
                                                              : FW_LENGTH;
            if (own ? *variable->encoding.unit.chars || quantity == FW_PURE
                    : *variable->axis[k].unit.chars || variable->axis[k].count == 1 || named[k])
                continue;
            if (!own)
                named[k] = true;
            fw_error_append(&list, "%s%s (1 stands for %.4g %s)", *list.message ? ", " : "",
                            own ? variable->name.chars : fw_axis_names[k],
                            fw_scale_of(scales, quantity), fw_quantities[quantity].si);
        }
    }
    if (*list.message && scales->known && !fw_reader_scales(&input->reader).known)
        fw_warn(to,
                "%s: without units these are dimensionless: %s; give each its unit, or the unit 1 "
                "if that is meant",
                key_of(input), list.message);
}

static bool is_used(const fw_input *input, int id, const char *name) {
    for (int field = 0; field < FW_INPUT_FIELDS; field++)
        for (int which = 0; which < FW_AXES && input->present[field]; which++) {
            const int coordinate = input->field[field].axis[which].coordinate;
            if (input->field[field].id == id || coordinate == id ||
                (coordinate >= 0 &&
                 strcmp(fw_attribute_text(&input->reader, coordinate, "bounds").chars, name) == 0))
                return true;
        }
    return false;
}

/* By its name; or else by being a field with a unit that would do, or with none. */
static bool looks_like_input(const fw_input *input, const fw_reader *group, int id,
                             const char *name) {
    const fw_input_form *form = &fw_input_forms[input->kind];
    int rank = 0, dimension;
    nc_type type = NC_CHAR;
    nc_inq_var(group->id, id, NULL, &type, &rank, NULL, NULL);
    if (type == NC_CHAR || type >= NC_STRING ||
        nc_inq_dimid(group->id, name, &dimension) == NC_NOERR)
        return false;
    for (const char *const *clue = form->clues; *clue; clue++)
        if (strcasestr(name, *clue))
            return true;
    const fw_label unit = fw_attribute_text(group, id, "units");
    bool fits = rank > 0 && (!*unit.chars || fw_means_no_unit(unit.chars));
    for (int field = 0; field < FW_INPUT_FIELDS; field++)
        fits |= fw_find_word(form->names[field], name) >= 0 ||
                (rank > 0 && fw_unit_fits(unit.chars, form->quantities[field]));
    return fits;
}

static void list_unused(const fw_input *input, const fw_reader *group, fw_error *list) {
    enum { MOST_GROUPS = 64 };
    int count = 0, groups[MOST_GROUPS];
    const bool top = group->id == input->reader.id;
    char name[NC_MAX_NAME + 1], group_name[NC_MAX_NAME + 1] = "";
    nc_inq_nvars(group->id, &count);
    if (!top)
        nc_inq_grpname(group->id, group_name);
    for (int id = 0; id < count && strlen(list->message) < 600; id++)
        if (nc_inq_varname(group->id, id, name) == NC_NOERR && !(top && is_used(input, id, name)) &&
            looks_like_input(input, group, id, name))
            fw_error_append(list, "%s%s%s%s", *list->message ? ", " : "", group_name,
                            top ? "" : "/", name);
    if (nc_inq_grps(group->id, &count, NULL) != NC_NOERR || count > MOST_GROUPS ||
        nc_inq_grps(group->id, NULL, groups) != NC_NOERR)
        return;
    for (int k = 0; k < count; k++)
        list_unused(input, &(fw_reader){.id = groups[k]}, list);
}

static void on_unused(fw_adviser to, const fw_input *input) {
    const fw_input_form *form = &fw_input_forms[input->kind];
    fw_error list = input->unused;
    if (input->kind == FW_GAS_INPUT || (input->kind == FW_INITIAL_INPUT &&
                                        isnan(fw_reader_number(&input->reader, "format_version"))))
        list_unused(input, &input->reader, &list);
    if (*input->left_out.message)
        fw_warn(to, "%s", input->left_out.message);
    if (*list.message && input->kind == FW_INLET_INPUT)
        fw_warn(to, "%s: not used: %s; only the first signal is read", form->key, list.message);
    else if (*list.message)
        fw_warn(to,
                "%s: not used: %s; only %s, %s and %s are read, so rename any that is one of those",
                form->key, list.message, form->names[0][0], form->names[1][0], form->names[2][0]);
}

static void on_axes(fw_adviser to, const fw_input *input) {
    const int axes = 1 + fw_is_3d(&input->setup->grid);
    bool uncovered = false, shifted = input->kind == FW_INITIAL_INPUT;
    for (int field = 0; field <= axes; field++) {
        const fw_variable *variable = &input->field[field];
        for (int which = 0; which < axes && input->present[field]; which++) {
            uncovered = uncovered || on_coverage(to, input, field, which);
            if (jumps_at_seam(input, field, which))
                fw_warn(to,
                        "%s: %s jumps where the periodic %s closes; check the domain's length "
                        "against the file's%s",
                        key_of(input), variable->name.chars, fw_axis_names[which],
                        input->kind == FW_GAS_INPUT && field == 0
                            ? ", or give both ends for a mean gradient"
                            : "");
        }
        const fw_axis *time = &variable->axis[FW_ALONG_TIME];
        if (!shifted && time->count > 1 && time->skipped != 0)
            fw_warn(to, "%s: its first time, %.15g %s after its date, is the run's t = 0",
                    key_of(input), time->skipped, time->unit.chars);
        shifted |= time->skipped != 0;
    }
}

/* A logger gives the flow itself, or its share of a set point, and seldom its change. */
static void on_signal_level(fw_adviser to, const fw_input *input) {
    const fw_variable *signal = &input->field[0];
    const int records = signal->axis[FW_ALONG_TIME].count;
    double least = INFINITY;
    fw_error ignored;
    for (int record = 0; record < records && least > 0.2; record++) {
        double value = 0;
        fw_variable_read(signal, (fw_window){record, 0, 1, 0, 1}, &value, &ignored);
        least = fmin(least, value);
    }
    if (least > 0.2)
        fw_warn(to,
                "%s: its signal never falls below %.3g, and so raises the inlet's mean by %.0f %% "
                "or more; if it is the "
                "measured value and not its relative change, divide it by its mean and subtract 1",
                key_of(input), least, 100 * least);
}

void fw_advise_on_input(fw_adviser to, const fw_case *setup, fw_input_kind kind) {
    fw_input input;
    fw_error ignored;
    if (!setup->input_files[kind])
        return;
    if (fw_input_open(&input, setup, kind, &ignored) == FW_OK) {
        on_unused(to, &input);
        on_missing_units(to, &input);
        on_axes(to, &input);
        if (fmax(fw_reader_number(&input.reader, "stride_x"),
                 fw_reader_number(&input.reader, "stride_z")) > 1)
            fw_warn(to,
                    "%s: it holds only every nth cell of its run, so the shorter waves are lost or "
                    "aliased; use a result without output.stride_x and output.stride_z",
                    key_of(&input));
        if (kind == FW_INLET_INPUT)
            on_signal_level(to, &input);
    }
    fw_input_close(&input);
}
