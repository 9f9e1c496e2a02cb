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

/* The global attributes that hold the clock. */
typedef struct {
    fw_clock clock;
    double records, probe_samples;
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
};

static bool is_in(int k, double version) {
    return version >= header_names[k].first &&
           (header_names[k].last == 0 || version <= header_names[k].last);
}

static double *header_value(header *values, int k) {
    return (double *)((char *)values + header_names[k].offset);
}

static double header_checksum(header *values, const char *case_text, double version) {
    uint64_t sum = fw_hash_string(case_text);
    for (int k = 0; k < FW_COUNT(header_names); k++)
        sum += is_in(k, version) ? fw_checksum(header_value(values, k), 1, (uint64_t)k) : 0;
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

static void define_contents(fw_parallel_file *file, const fw_case *setup,
                            const fw_checkpoint *contents) {
    header values = {*contents->clock, (double)*contents->records, (double)contents->probes->count};
    const int plane[] = {file->dimension_z, file->dimension_x},
              one = fw_parallel_dimension(file, "one", 1);
    fw_parallel_put_text(file, FW_GLOBAL, "title", "filmwave checkpoint");
    for (int k = 0; k < FW_COUNT(header_names); k++)
        if (is_in(k, FW_FORMAT_VERSION))
            fw_parallel_put_number(file, FW_GLOBAL, header_names[k].name,
                                   *header_value(&values, k));
    fw_parallel_put_fingerprints(file, contents->fingerprints);
    fw_parallel_put_number(file, FW_GLOBAL, "header_checksum",
                           header_checksum(&values, setup->text, FW_FORMAT_VERSION));
    for (int field = 0; field < file->domain->patch.fields; field++)
        fw_parallel_define(file, fw_record_fields[field].name, fw_record_fields[field].meaning,
                           false, 2, plane);
    for (int k = 0; k < FW_STATISTICS && contents->statistics; k++)
        fw_parallel_define(file, statistics_names[k], "running statistic of h", false, 2, plane);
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
    const fw_rows state = fw_rows_of(contents->state),
                  statistics = fw_rows_of(contents->statistics);
    uint64_t sum = 0;
    for (int field = 0; field < file->domain->patch.fields; field++)
        sum +=
            fw_parallel_put_plane(file, fw_record_fields[field].name, FW_NO_RECORD, &state, field);
    for (int k = 0; k < FW_STATISTICS && contents->statistics; k++)
        sum += fw_parallel_put_plane(file, statistics_names[k], FW_NO_RECORD, &statistics, k);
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
    fw_status status = fw_parallel_create(&file, domain, setup, partial.chars, false, error);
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
    header values = {.clock.calm_since = -INFINITY};
    FW_TRY(fw_parallel_check_version(file, error));
    FW_TRY(fw_parallel_get_text(file, "case", case_text, error));
    for (int k = 0; k < FW_COUNT(header_names); k++)
        if (is_in(k, version))
            *header_value(&values, k) = fw_parallel_get_number(file, header_names[k].name);
    if (header_checksum(&values, *case_text, version) !=
        fw_parallel_get_number(file, "header_checksum"))
        return corrupt(file, error);
    FW_TRY(FW_ON_ROOT(domain->comm,
                      fw_case_check_continues(setup, *case_text, file->path.chars, error), error));
    if (!fw_reached(setup->time.end, values.clock.time) ||
        values.probe_samples > (double)fw_probe_sample_count(setup))
        return FW_REFUSE_KEY(setup, "time.end", error,
                             "%s lies before the checkpoint, at t = %s; choose a later end",
                             fw_say_as(setup, "time.end", setup->time.end).chars,
                             fw_say_as(setup, "time.end", values.clock.time).chars);
    *contents->clock = values.clock;
    *contents->version = (int)version;
    *contents->records = (int64_t)values.records;
    contents->probes->count = (int64_t)values.probe_samples;
    uint64_t sum = 0;
    double stored = 0;
    for (int field = 0; field < domain->patch.fields; field++)
        sum += fw_parallel_get_plane(file, fw_record_fields[field].name, FW_NO_RECORD,
                                     contents->state, field);
    for (int k = 0; k < FW_STATISTICS && contents->statistics; k++)
        sum +=
            fw_parallel_get_plane(file, statistics_names[k], FW_NO_RECORD, contents->statistics, k);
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
    FW_TRY(fw_parallel_open(&file, domain, setup, contents->path, false, error));
    const fw_status status = read_contents(&file, setup, &case_text, contents, error);
    free(case_text);
    return fw_parallel_close(&file, status, error);
}
