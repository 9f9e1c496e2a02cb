/* What a run writes: which cells, where its probes and stations are, and how often they sample. */
#include <stdio.h>
#include <stdlib.h>

#include "grid/grading.h"
#include "io/case/resolve.h"
#include "io/case/settings.h"
#include "io/case/usage.h"
#include "maths/instants.h"
#include "resolution/need.h"
#include "resolution/shortest_waves.h"
#include "setup/load.h"
#include "setup/rules.h"

static const double most_records = 1e7, most_probe_values = 2e7, most_station_samples = 2e7;

static fw_status check_inside(const fw_case *setup, const char *key, char axis, double position,
                              fw_error *error) {
    const double length = axis == 'x' ? setup->grid.length_x : setup->grid.length_z;
    if (position >= 0 && position <= length * (1 + 1e-12))
        return FW_OK;
    return FW_REFUSE_KEY(setup, key, error, "%c = %s lies outside the domain, 0 to %s; move it",
                         axis, fw_say_as(setup, key, position).chars,
                         fw_say_as(setup, key, length).chars);
}

static fw_status pick_cells(const fw_case *setup, char axis, const fw_points *window, int stride,
                            fw_picks *picks, fw_error *error) {
    const fw_grid *grid = &setup->grid;
    const char *key = axis == 'x' ? "output.window_x" : "output.window_z";
    double index[2] = {0, (axis == 'x' ? grid->cells_x : grid->cells_z) - 1};
    for (int k = 0; k < window->count && k < 2; k++) {
        const double position = window->at[k].x,
                     at = axis == 'x' ? fw_index_at(grid, position) : position / grid->dz - 0.5;
        FW_TRY(check_inside(setup, key, axis, position, error));
        index[k] = k == 0 ? fmax(index[0], ceil(at - 1e-9)) : fmin(index[1], floor(at + 1e-9));
    }
    if (index[1] < index[0])
        return FW_REFUSE_KEY(
            setup, key, error, "it holds no cell's centre; widen it to a cell or more, which is %s",
            fw_say_as(setup, key, axis == 'x' ? fw_size_at(grid, window->at[0].x) : grid->dz)
                .chars);
    *picks = (fw_picks){(int)index[0], stride, (int)(index[1] - index[0]) / stride + 1};
    return FW_OK;
}

static fw_status record_rules(fw_case *setup, fw_error *error) {
    if (setup->time.end / setup->output.every > most_records)
        return FW_REFUSE_KEY(
            setup, "output.every", error,
            "more than the limit of %g records; write less often, or use output.probes",
            most_records);
    if (!fw_reached(setup->time.end, setup->output.from))
        return FW_REFUSE_KEY(setup, "output.from", error,
                             "%s lies after time.end = %s, so there would be no record; lower it",
                             fw_say_as(setup, "output.from", setup->output.from).chars,
                             fw_say_as(setup, "time.end", setup->time.end).chars);
    setup->output.cells = fw_all_cells(&setup->grid);
    FW_TRY(pick_cells(setup, 'x', &setup->output.window_x, setup->output.stride_x,
                      &setup->output.cells.x, error));
    return fw_is_3d(&setup->grid)
               ? pick_cells(setup, 'z', &setup->output.window_z, setup->output.stride_z,
                            &setup->output.cells.z, error)
               : FW_OK;
}

static fw_status probe_rules(fw_case *setup, fw_error *error) {
    const fw_points *probes = &setup->output.probes;
    if (isnan(setup->output.probe_every))
        setup->output.probe_every =
            setup->inlet.frequency > 0 ? 1 / (32 * setup->inlet.frequency) : 0.1;
    for (int k = 0; k < probes->count; k++) {
        if (isnan(probes->at[k].z) || !fw_is_3d(&setup->grid))
            probes->at[k].z = setup->grid.length_z / 2;
        FW_TRY(check_inside(setup, "output.probes", 'x', probes->at[k].x, error));
        FW_TRY(check_inside(setup, "output.probes", 'z', probes->at[k].z, error));
    }
    if (probes->count * (setup->time.end / setup->output.probe_every) > most_probe_values)
        return FW_REFUSE_KEY(
            setup, "output.probe_every", error,
            "more than the limit of %g probe values; sample less often, or use fewer probes",
            most_probe_values);
    return FW_OK;
}

/* The cells resolve the waves, so a sample every two of them does. The factor keeps the samples
 * from falling on the same few phases of a regular wave. */
static fw_status choose_station_interval(fw_case *setup, fw_error *error) {
    const fw_points *stations = &setup->output.stations, *band = &setup->analysis.band;
    const fw_problem problem = fw_case_problem(setup);
    fw_shortest_waves shortest;
    double cell = INFINITY;
    FW_TRY(fw_expect_waves(&problem, &shortest, error));
    for (int k = 0; k < stations->count; k++)
        cell = fmin(cell, fw_size_at(&setup->grid, stations->at[k].x));
    const double wanted =
                     fmin(shortest.along_x / 6, band->count > 0 ? band->at[0].x / 4 : INFINITY),
                 spacing = 3 / M_PI * fmin(2 * cell, fmax(wanted, cell / 2));
    fw_word value;
    snprintf(value.chars, sizeof value.chars, "%.5g dimensionless",
             spacing / fw_carrying_speed(&setup->film));
    return fw_add_key(setup, "output.station_every", value.chars, FW_CHOSEN, error);
}

static fw_status station_rules(fw_case *setup, fw_error *error) {
    const fw_points *stations = &setup->output.stations;
    if (stations->count == 0)
        return FW_OK;
    if (stations->count > FW_MOST_STATIONS)
        return FW_REFUSE_KEY(setup, "output.stations", error,
                             "%d are more than the limit of %d; use records with output.stride_x",
                             stations->count, FW_MOST_STATIONS);
    for (int k = 0; k < stations->count; k++)
        FW_TRY(check_inside(setup, "output.stations", 'x', stations->at[k].x, error));
    if (isnan(setup->output.station_every))
        FW_TRY(choose_station_interval(setup, error));
    if (setup->time.end / setup->output.station_every > most_station_samples)
        return FW_REFUSE_KEY(setup, "output.station_every", error,
                             "more than the limit of %g samples; sample less often",
                             most_station_samples);
    return FW_OK;
}

fw_status fw_check_band(const fw_case *setup, fw_band band, fw_error *error) {
    const fw_points *stations = &setup->output.stations;
    const double spacing = setup->output.station_every * fw_carrying_speed(&setup->film);
    double cell = stations->count > 0 ? 0 : setup->grid.dx;
    for (int k = 0; k < stations->count; k++)
        cell = fmax(cell, fw_size_at(&setup->grid, stations->at[k].x));
    const fw_word shortest = fw_say_roughly(&setup->message_units, FW_LENGTH, band.shortest);
    if (band.shortest < 2 * cell)
        return FW_REFUSE(error,
                         "cells of %s cannot hold a wave of %s; start the band at two cells or "
                         "more, or raise %s",
                         fw_say_roughly(&setup->message_units, FW_LENGTH, cell).chars,
                         shortest.chars,
                         setup->grid.spacing_x.text ? "grid.refine_x" : "grid.cells_x");
    if (stations->count > 0 && band.shortest < 2 * spacing)
        return FW_REFUSE(error,
                         "the stations' samples lie %s apart on the film, and cannot hold a wave "
                         "of %s; start the band at twice that, or lower output.station_every",
                         fw_say_roughly(&setup->message_units, FW_LENGTH, spacing).chars,
                         shortest.chars);
    if (band.longest > setup->grid.length_x * (1 + 1e-12))
        return FW_REFUSE(
            error, "a wave of %s is longer than the domain, of %s; end the band sooner",
            fw_say_roughly(&setup->message_units, FW_LENGTH, band.longest).chars,
            fw_say_roughly(&setup->message_units, FW_LENGTH, setup->grid.length_x).chars);
    return FW_OK;
}

fw_status fw_output_rules(fw_case *setup, fw_error *error) {
    FW_TRY(record_rules(setup, error));
    FW_TRY(probe_rules(setup, error));
    FW_TRY(station_rules(setup, error));
    if (setup->analysis.band.count > 0)
        FW_TRY(fw_error_locate(error, fw_check_band(setup, fw_band_of(setup), error),
                               fw_settings_origin(setup->settings, "analysis.band").chars));
    if (setup->output.file)
        return FW_OK;
    char *name = NULL;
    FW_TRY(fw_case_name(setup->settings, &name, error));
    const fw_status status = fw_format(&setup->output.file, error, "%s.nc", name);
    free(name);
    return status;
}
