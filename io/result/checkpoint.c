#include "io/result/checkpoint.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "io/case/output_times.h"
#include "io/netcdf/classic.h"
#include "maths/instants.h"
#include "setup/load.h"

static const char *const statistics_names[FW_STATISTICS] = {"lowest", "highest", "mean", "squares"};

/* The global attributes that hold a zone's clock. Those of a far zone have a prefix. */
typedef struct {
    fw_clock clock;
    double records, probe_samples;
    double next_sample;      /* of a far zone's statistics */
    double speed_x, speed_z; /* format 1 had these in place of the rate */
} header;

static const struct {
    const char *name;
    size_t offset;
    int first, last; /* the format versions that have it; a last of 0 is today's */
} header_names[] = {
    {"time", offsetof(header, clock.time)},
    {"steps", offsetof(header, clock.steps)},
    {"speed_x", offsetof(header, speed_x), 1, 1},
    {"speed_z", offsetof(header, speed_z), 1, 1},
    {"thickest", offsetof(header, clock.extremes[FW_THICKEST])},
    {"minus_thinnest", offsetof(header, clock.extremes[FW_MINUS_THINNEST])},
    {"first_step", offsetof(header, clock.first_step)},
    {"sampled_time", offsetof(header, clock.sampled_time)},
    {"owed_weight", offsetof(header, clock.owed_weight)},
    {"records", offsetof(header, records)},
    {"probe_samples", offsetof(header, probe_samples)},
    {"rate", offsetof(header, clock.extremes[FW_RATE]), 2},
    {"calm_since", offsetof(header, clock.calm_since), 3},
    {"widest_range", offsetof(header, clock.widest_range), 3},
    {"watch_time", offsetof(header, clock.watch.time), 3},
    {"watch_steps", offsetof(header, clock.watch.steps), 3},
    {"watch_damped_x", offsetof(header, clock.watch.damped_x), 3},
    {"watch_damped_z", offsetof(header, clock.watch.damped_z), 3},
    {"watch_largest_size", offsetof(header, clock.watch.largest_size), 3},
    {"watch_error_x", offsetof(header, clock.watch.while_large.along_x), 3},
    {"watch_error_z", offsetof(header, clock.watch.while_large.along_z), 3},
    {"thickest_ever", offsetof(header, clock.thickest_ever), 4},
    {"shifted", offsetof(header, clock.shifted), 4},
    {"next_sample", offsetof(header, next_sample), 4},
};

static fw_word name_in(int zone, const char *name) {
    fw_word word;
    snprintf(word.chars, sizeof word.chars, "%s%s", zone == FW_FAR ? "far_" : "", name);
    return word;
}

static int clocks_in(const fw_checkpoint *contents) {
    return contents->zones[FW_FAR].domain ? FW_ZONES : 1;
}

static bool is_in(int k, double version) {
    return version >= header_names[k].first &&
           (header_names[k].last == 0 || version <= header_names[k].last);
}

static double *header_value(header *values, int k) {
    return (double *)((char *)values + header_names[k].offset);
}

static double header_checksum(header *values, int clocks, const char *case_text, double version) {
    uint64_t sum = fw_hash_string(case_text);
    for (int zone = 0; zone < clocks; zone++)
        for (int k = 0; k < FW_COUNT(header_names); k++)
            sum += is_in(k, version) ? fw_checksum(header_value(&values[zone], k), 1,
                                                   (uint64_t)k + 1000 * (uint64_t)zone)
                                     : 0;
    return fw_checksum_stored(sum);
}

static double data_checksum(const fw_domain *domain, const fw_case *setup, uint64_t planes,
                            const fw_probe_series *probes) {
    if (domain->rank == 0)
        planes += fw_checksum(probes->values,
                              (size_t)probes->count * (size_t)setup->output.probes.count, 0);
    return fw_checksum_stored(fw_sum_bits(domain->comm, planes));
}

fw_status fw_checkpoint_path(const fw_case *setup, fw_path *path, fw_error *error) {
    /* If the result has been moved and linked since, its checkpoint may have stayed by the link. */
    FW_TRY(fw_path_with(path, setup->output.file, ".checkpoint", error));
    if (!fw_file_exists(path->chars) &&
        strcmp(fw_through_links(path->chars).chars, path->chars) == 0)
        FW_TRY(
            fw_path_with(path, fw_through_links(setup->output.file).chars, ".checkpoint", error));
    *path = fw_through_links(path->chars);
    return FW_OK;
}

/* A zone's planes: its film, and then its statistics. */
static int planes_of(const fw_stored_zone *zone) {
    return zone->domain ? zone->domain->patch.fields + (zone->statistics ? FW_STATISTICS : 0) : 0;
}

typedef struct {
    fw_word name;
    const char *meaning;
    const fw_fields *fields;
    int which;
} plane;

static plane plane_of(const fw_checkpoint *contents, int zone, int k) {
    const fw_stored_zone *stored = &contents->zones[zone];
    const int statistic = k - stored->domain->patch.fields;
    if (statistic >= 0)
        return (plane){name_in(zone, statistics_names[statistic]), "running statistic of h",
                       stored->statistics, statistic};
    return (plane){name_in(zone, fw_record_fields[k].name),
                   zone == FW_FAR && k == FW_QX ? "flow rate against the wall"
                                                : fw_record_fields[k].meaning,
                   stored->state, k};
}

static void define_planes(fw_parallel_file *file, const fw_checkpoint *contents, int zone) {
    const fw_domain *domain = contents->zones[zone].domain;
    const int shape[] = {file->dimension_z,
                         domain == file->domain
                             ? file->dimension_x
                             : fw_parallel_dimension(file, zone == FW_FAR ? "far_x" : "near_x",
                                                     domain->grid->cells_x)};
    for (int k = 0; k < planes_of(&contents->zones[zone]); k++) {
        const plane p = plane_of(contents, zone, k);
        fw_parallel_define(file, p.name.chars, p.meaning, false, 2, shape);
    }
}

/* Gives this rank's part of their checksum. */
static uint64_t carry_planes(fw_parallel_file *file, const fw_checkpoint *contents, bool writing) {
    const fw_domain *whole = file->domain;
    uint64_t sum = 0;
    for (int zone = 0; zone < FW_ZONES; zone++)
        for (int k = 0; k < planes_of(&contents->zones[zone]); k++) {
            const plane p = plane_of(contents, zone, k);
            const fw_rows rows = fw_rows_of(p.fields);
            if (k == 0)
                fw_parallel_turn_to(file, contents->zones[zone].domain);
            sum += writing
                       ? fw_parallel_put_plane(file, p.name.chars, FW_NO_RECORD, &rows, p.which)
                       : fw_parallel_get_plane(file, p.name.chars, FW_NO_RECORD, p.fields, p.which);
        }
    fw_parallel_turn_to(file, whole);
    return sum;
}

static void define_contents(fw_parallel_file *file, const fw_case *setup,
                            const fw_checkpoint *contents) {
    header values[FW_ZONES] = {{*contents->zones[FW_NEAR].clock, (double)*contents->records,
                                (double)contents->probes->count}};
    if (contents->zones[FW_FAR].domain) {
        values[FW_FAR] =
            (header){*contents->zones[FW_FAR].clock, .next_sample = *contents->far_next_sample};
        values[FW_FAR].clock.sampled_time = *contents->far_sampled_time;
    }
    const int one = fw_parallel_dimension(file, "one", 1), clocks = clocks_in(contents);
    fw_parallel_put_text(file, FW_GLOBAL, "title", "filmwave checkpoint");
    for (int zone = 0; zone < clocks; zone++)
        for (int k = 0; k < FW_COUNT(header_names); k++)
            if (is_in(k, FW_FORMAT_VERSION))
                fw_parallel_put_number(file, FW_GLOBAL, name_in(zone, header_names[k].name).chars,
                                       *header_value(&values[zone], k));
    fw_parallel_put_fingerprints(file, contents->fingerprints);
    fw_parallel_put_number(file, FW_GLOBAL, "header_checksum",
                           header_checksum(values, clocks, setup->text, FW_FORMAT_VERSION));
    for (int zone = 0; zone < FW_ZONES; zone++)
        if (contents->zones[zone].domain)
            define_planes(file, contents, zone);
    if (contents->probes->count > 0) {
        const int shape[] = {fw_parallel_dimension(file, "probe_time", contents->probes->count),
                             fw_parallel_dimension(file, "probe", setup->output.probes.count)};
        fw_parallel_define(file, "probe_h", "film thickness at a probe", false, 2, shape);
    }
    fw_parallel_define(file, "data_checksum", "checksum of the fields and probes", false, 1, &one);
}

static fw_status write_contents(fw_parallel_file *file, const fw_case *setup,
                                const fw_checkpoint *contents, fw_error *error) {
    define_contents(file, setup, contents);
    FW_TRY(fw_parallel_commit(file, error));
    const uint64_t sum = carry_planes(file, contents, true);
    fw_parallel_put_list(file, "probe_h", 0, contents->probes->count, setup->output.probes.count,
                         contents->probes->values);
    double checksum = data_checksum(file->domain, setup, sum, contents->probes);
    fw_parallel_put_list(file, "data_checksum", 0, 1, 1, &checksum);
    fw_parallel_flush(file);
    return fw_parallel_agree(file, "write", error);
}

fw_status fw_checkpoint_write(const fw_domain *domain, const fw_case *setup,
                              const fw_checkpoint *contents, fw_error *error) {
    fw_path partial;
    fw_parallel_file file;
    FW_TRY(fw_path_with(&partial, contents->path, ".partial", error));
    fw_status status =
        fw_parallel_create(&file, domain, setup, partial.chars, FW_CHECKPOINT_FILE, error);
    if (status == FW_OK)
        status = write_contents(&file, setup, contents, error);
    status = fw_parallel_close(&file, status, error);
    if (status == FW_OK)
        status = FW_ON_ROOT(domain->comm, fw_replace(partial.chars, contents->path, error), error);
    if (status != FW_OK && domain->rank == 0)
        remove(partial.chars);
    return status;
}

static fw_status corrupt(const fw_parallel_file *file, fw_error *error) {
    return FW_FAIL(error, FW_IO_FAILURE,
                   "%s: the checkpoint is corrupt (its checksum differs); restore it from a copy, "
                   "or start again with --overwrite",
                   file->path.chars);
}

static fw_status read_contents(fw_parallel_file *file, const fw_case *setup, char **case_text,
                               const fw_checkpoint *contents, fw_error *error) {
    const fw_domain *domain = file->domain;
    const double version = fw_parallel_get_number(file, "format_version");
    header all[FW_ZONES] = {{.clock.calm_since = -INFINITY}};
    /* By the file itself, since the case may have changed. */
    const int clocks = isnan(fw_parallel_get_number(file, "far_time")) ? 1 : FW_ZONES;
    FW_TRY(fw_parallel_check_version(file, error));
    FW_TRY(fw_parallel_get_text(file, "case", case_text, error));
    for (int zone = 0; zone < clocks; zone++)
        for (int k = 0; k < FW_COUNT(header_names); k++)
            if (is_in(k, version))
                *header_value(&all[zone], k) =
                    fw_parallel_get_number(file, name_in(zone, header_names[k].name).chars);
    if (header_checksum(all, clocks, *case_text, version) !=
        fw_parallel_get_number(file, "header_checksum"))
        return corrupt(file, error);
    FW_TRY(FW_ON_ROOT(domain->comm,
                      fw_case_check_continues(setup, *case_text, file->path.chars, error), error));
    const header values = all[FW_NEAR];
    if (!fw_reached(setup->time.end, values.clock.time) ||
        values.probe_samples > (double)fw_probe_sample_count(setup))
        return FW_REFUSE_KEY(setup, "time.end", error,
                             "%s lies before the checkpoint, at t = %s; choose a later end",
                             fw_say_as(setup, "time.end", setup->time.end).chars,
                             fw_say_as(setup, "time.end", values.clock.time).chars);
    for (int zone = 0; zone < clocks_in(contents); zone++)
        *contents->zones[zone].clock = all[zone].clock;
    if (contents->zones[FW_FAR].domain) {
        *contents->far_sampled_time = all[FW_FAR].clock.sampled_time;
        *contents->far_next_sample = all[FW_FAR].next_sample;
    }
    *contents->version = (int)version;
    *contents->records = (int64_t)values.records;
    contents->probes->count = (int64_t)values.probe_samples;
    const uint64_t sum = carry_planes(file, contents, false);
    double stored = 0;
    fw_parallel_get_list(file, "probe_h", 0, contents->probes->count, setup->output.probes.count,
                         contents->probes->values);
    fw_parallel_get_list(file, "data_checksum", 0, 1, 1, &stored);
    FW_TRY(fw_parallel_agree(file, "read it; it may be corrupt", error));
    const bool intact = data_checksum(domain, setup, sum, contents->probes) == stored;
    return FW_ON_ROOT(domain->comm, intact ? FW_OK : corrupt(file, error), error);
}

fw_status fw_checkpoint_read(const fw_domain *domain, const fw_case *setup,
                             const fw_checkpoint *contents, fw_error *error) {
    fw_parallel_file file;
    char *case_text = NULL;

    FW_TRY(FW_ON_ROOT(domain->comm, fw_classic_check_whole(contents->path, error), error));
    FW_TRY(
        fw_parallel_open(&file, domain, setup, contents->path, FW_CHECKPOINT_FILE, false, error));
    const fw_status status = read_contents(&file, setup, &case_text, contents, error);
    free(case_text);
    return fw_parallel_close(&file, status, error);
}
