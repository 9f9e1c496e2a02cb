/* Opening, defining and closing; planes.c moves the fields. */
#include "io/result/parallel.h"

#include <fcntl.h>
#include <math.h>
#include <pnetcdf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "filmwave/library.h"
#include "io/case/output_times.h"
#include "io/input/input.h"
#include "io/netcdf/classic.h"
#include "io/result/film_attributes.h"
#include "maths/instants.h"
#include "setup/load.h"

#ifndef FW_MOST_IN_CDF2
#define FW_MOST_IN_CDF2 536870911 /* cells */
#endif

/* Lets attributes grow without moving the data. */
enum { SPARE_HEADER = 8192 };

void fw_parallel_note(fw_parallel_file *file, int code) {
    if (file->problem == NC_NOERR)
        file->problem = code;
}

/* PnetCDF 1.15.0 hangs in a collective put to a record variable if a rank has nothing to put. A
 * request and a wait work on every version. */
void fw_parallel_put(fw_parallel_file *file, int variable, const MPI_Offset *from,
                     const MPI_Offset *shape, const double *values) {
    int request = NC_REQ_NULL, outcome = NC_NOERR;
    fw_parallel_note(file,
                     ncmpi_iput_vara_double(file->id, variable, from, shape, values, &request));
    fw_parallel_note(file, ncmpi_wait_all(file->id, 1, &request, &outcome));
    fw_parallel_note(file, outcome);
}

void fw_parallel_get(fw_parallel_file *file, int variable, const MPI_Offset *from,
                     const MPI_Offset *shape, double *values) {
    fw_parallel_note(file, ncmpi_get_vara_double_all(file->id, variable, from, shape, values));
}

/* Left to itself, PnetCDF would align the data to the stripes, and move them to do so. */
void fw_parallel_end_change(fw_parallel_file *file) {
    fw_parallel_note(file, ncmpi__enddef(file->id, 0, 4, 0, 4));
}

void fw_parallel_flush(fw_parallel_file *file) {
    fw_parallel_note(file, ncmpi_sync(file->id));
}

fw_status fw_parallel_agree(fw_parallel_file *file, const char *action, fw_error *error) {
    const int code = file->problem;
    file->problem = NC_NOERR;
    const fw_status status =
        code == NC_NOERR
            ? FW_OK
            : FW_FAIL(error, FW_IO_FAILURE, "%s: cannot %s: %s (on rank %d)", file->path.chars,
                      action, ncmpi_strerror(code), file->domain->rank);
    return fw_agree(file->domain->comm, status, error);
}

const char *fw_pnetcdf_version(void) {
    return ncmpi_inq_libvers();
}

/* Only ROMIO takes a file system's name as a prefix. Its hints cannot tell: Open MPI 4 hides them.
 */
static bool uses_romio(void) {
    static int opened = -1; /* a process keeps its I/O layer */
    MPI_File probe = MPI_FILE_NULL;
    if (opened < 0)
        opened = MPI_File_open(MPI_COMM_SELF, "ufs:/dev/null", MPI_MODE_RDONLY, MPI_INFO_NULL,
                               &probe) == MPI_SUCCESS;
    if (probe != MPI_FILE_NULL)
        MPI_File_close(&probe);
    return opened;
}

/* Opens the file under one number on all ranks, as they must give MPI one name. */
static fw_status open_alias(fw_parallel_file *file, bool creating, fw_error *error) {
    MPI_Comm comm = file->domain->comm;
    const bool makes = creating && fw_rank(comm) == 0;
    const int made = makes ? open(file->path.chars, O_WRONLY | O_CREAT | O_CLOEXEC, 0666) : -1;
    if (made >= 0)
        close(made);
    MPI_Barrier(comm);
    int alias = open(file->path.chars, O_RDONLY | O_CLOEXEC);
    while (fw_maximum(comm, alias < 0) == 0) {
        const int wanted = (int)fw_maximum(comm, alias), old = alias;
        if (fw_maximum(comm, alias != wanted) == 0)
            break;
        alias = old == wanted ? old : fcntl(old, F_DUPFD_CLOEXEC, wanted);
        if (alias != old)
            close(old);
    }
    file->alias = alias > 0 ? alias : 0;
    return fw_agree(comm, alias < 0 ? fw_system_failure(file->path.chars, "open it", error) : FW_OK,
                    error);
}

static void close_alias(fw_parallel_file *file) {
    if (file->alias > 0)
        close(file->alias);
    file->alias = 0;
}

/* MPI-IO takes what stands before a colon for a file system. Only ROMIO can be told otherwise. */
static fw_status name_for_mpi(fw_parallel_file *file, bool creating, fw_path *name,
                              fw_error *error) {
    const char *path = file->path.chars;
    if (!strchr(path, ':') || !file->reads_back)
        return fw_path_with(name, strchr(path, ':') ? "ufs:" : "", path, error);
    FW_TRY(open_alias(file, creating, error));
    return fw_path_with(name, fw_name_of_descriptor(file->alias).chars, "", error);
}

static fw_parallel_file unopened(const fw_domain *domain, const fw_case *setup, fw_file_kind kind) {
    return (fw_parallel_file){domain, kind == FW_RESULT_FILE ? setup->output.cells
                                                             : fw_all_cells(domain->grid)};
}

static fw_status start(fw_parallel_file *file, const fw_case *setup, const char *path, int mode,
                       bool creating, fw_error *error) {
    const fw_domain *domain = file->domain;
    fw_path name;
    MPI_Info info = MPI_INFO_NULL;
    FW_TRY(fw_path_with(&file->path, path, "", error));
    file->reads_back = fw_maximum(domain->comm, fw_rank(domain->comm) == 0 && !uses_romio()) > 0;
    const fw_patch largest = fw_layout_largest(domain->grid, domain->layout);
    const bool gathers = !file->reads_back && domain->ranks > 1 &&
                         (fw_asks_for_writers(setup) || domain->layout.ranks_z == 1 ||
                          (double)largest.nx * largest.nz <= FW_CHUNK_VALUES);
    file->slab_bytes = gathers ? fw_gathered_bytes(setup) : 0;
    fw_status status =
        fw_agree(domain->comm, fw_make_hints(setup, creating, gathers, &info, error), error);
    if (status == FW_OK)
        status = name_for_mpi(file, creating, &name, error);
    if (status == FW_OK) {
        const int code = creating ? ncmpi_create(domain->comm, name.chars, mode, info, &file->id)
                                  : ncmpi_open(domain->comm, name.chars, mode, info, &file->id);
        fw_parallel_note(file, code);
        status =
            fw_parallel_agree(file, creating ? "create it" : "open it; it may be corrupt", error);
        file->open = status == FW_OK;
    }
    if (!file->open)
        close_alias(file);
    if (info != MPI_INFO_NULL)
        MPI_Info_free(&info);
    return status;
}

fw_status fw_parallel_open(fw_parallel_file *file, const fw_domain *domain, const fw_case *setup,
                           const char *path, fw_file_kind kind, bool writing, fw_error *error) {
    *file = unopened(domain, setup, kind);
    FW_TRY(start(file, setup, path, writing ? NC_WRITE : NC_NOWRITE, false, error));
    MPI_Offset length;
    file->si =
        ncmpi_inq_attlen(file->id, NC_GLOBAL, "output_units", &length) == NC_NOERR ? setup : NULL;
    return FW_OK;
}

fw_status fw_parallel_close(fw_parallel_file *file, fw_status status, fw_error *error) {
    fw_parallel_turn_to(file, file->domain);
    if (!file->open)
        return status;
    file->open = false;
    fw_parallel_note(file, ncmpi_close(file->id));
    close_alias(file);
    return status == FW_OK ? fw_parallel_agree(file, "close it", error) : status;
}

void fw_parallel_put_text(fw_parallel_file *file, int variable, const char *name,
                          const char *text) {
    fw_parallel_note(file,
                     ncmpi_put_att_text(file->id, variable, name, (MPI_Offset)strlen(text), text));
}

void fw_parallel_put_number(fw_parallel_file *file, int variable, const char *name, double number) {
    fw_parallel_note(file, ncmpi_put_att_double(file->id, variable, name, NC_DOUBLE, 1, &number));
}

void fw_parallel_put_fingerprints(fw_parallel_file *file, const double *fingerprints) {
    for (int kind = 0; kind < FW_INPUTS; kind++)
        if (!isnan(fingerprints[kind]))
            fw_parallel_put_number(file, NC_GLOBAL, fw_input_forms[kind].attribute,
                                   fingerprints[kind]);
}

double fw_parallel_get_number(fw_parallel_file *file, const char *name) {
    MPI_Offset length = 0;
    double number = NAN;
    if (ncmpi_inq_attlen(file->id, NC_GLOBAL, name, &length) != NC_NOERR || length != 1 ||
        ncmpi_get_att_double(file->id, NC_GLOBAL, name, &number) != NC_NOERR)
        return NAN;
    return number;
}

fw_status fw_parallel_get_text(fw_parallel_file *file, const char *name, char **text,
                               fw_error *error) {
    MPI_Offset length = 0;
    const bool present = ncmpi_inq_attlen(file->id, NC_GLOBAL, name, &length) == NC_NOERR;
    FW_TRY(fw_agree(file->domain->comm, FW_NEW(*text, length + 1, error), error));
    if (!present || ncmpi_get_att_text(file->id, NC_GLOBAL, name, *text) != NC_NOERR)
        return FW_FAIL(
            error, FW_IO_FAILURE,
            "%s: it has no attribute '%s', so it is corrupt or not filmwave's; move it away",
            file->path.chars, name);
    return FW_OK;
}

fw_status fw_parallel_check_version(fw_parallel_file *file, fw_error *error) {
    const double version = fw_parallel_get_number(file, "format_version");
    if (!(version >= 1))
        return FW_FAIL(
            error, FW_IO_FAILURE,
            "%s: it has no format_version, so it is corrupt or not filmwave's; move it away",
            file->path.chars);
    return fw_check_format_version(file->path.chars, version, error);
}

int fw_parallel_dimension(fw_parallel_file *file, const char *name, int64_t length) {
    int id = -1;
    fw_parallel_note(file, ncmpi_def_dim(file->id, name, length, &id));
    return id;
}

int fw_parallel_define(fw_parallel_file *file, const char *name, const char *meaning, bool single,
                       int rank, const int *dimensions) {
    int id = -1;
    fw_parallel_note(
        file, ncmpi_def_var(file->id, name, single ? NC_FLOAT : NC_DOUBLE, rank, dimensions, &id));
    fw_parallel_put_text(file, id, "long_name", meaning);
    fw_parallel_put_text(file, id, "units", fw_stored_unit_of(file->si, name).name);
    return id;
}

int fw_parallel_variable(fw_parallel_file *file, const char *name) {
    int id = -1;
    fw_parallel_note(file, ncmpi_inq_varid(file->id, name, &id));
    return id;
}

fw_status fw_parallel_create(fw_parallel_file *file, const fw_domain *domain, const fw_case *setup,
                             const char *path, fw_file_kind kind, fw_error *error) {
    *file = unopened(domain, setup, kind);
    const bool si = kind == FW_RESULT_FILE && setup->output.si;
    const double largest = fmax(fw_cell_count(&setup->grid), fw_station_bytes(setup) / 8);
    FW_TRY(start(file, setup, path,
                 NC_CLOBBER | (largest > FW_MOST_IN_CDF2 ? NC_64BIT_DATA : NC_64BIT_OFFSET), true,
                 error));
    file->si = si ? setup : NULL;
    if (si)
        fw_parallel_put_text(file, NC_GLOBAL, "output_units", "si");
    const int version = FW_FORMAT_VERSION;
    fw_parallel_note(file,
                     ncmpi_put_att_int(file->id, NC_GLOBAL, "format_version", NC_INT, 1, &version));
    fw_attribute attributes[FW_MOST_FILM_ATTRIBUTES];
    for (int k = 0, count = fw_film_attributes(setup, attributes); k < count; k++)
        if (attributes[k].text)
            fw_parallel_put_text(file, NC_GLOBAL, attributes[k].name, attributes[k].text);
        else
            fw_parallel_put_number(file, NC_GLOBAL, attributes[k].name, attributes[k].number);
    file->dimension_z = fw_parallel_dimension(file, "z", file->cells.z.count);
    file->dimension_x = fw_parallel_dimension(file, "x", file->cells.x.count);
    /* With axis = "X" and "Y", ParaView would take these for longitude and latitude. */
    fw_parallel_define(file, "z", "spanwise position", false, 1, &file->dimension_z);
    fw_parallel_define(file, "x", "position along gravity", false, 1, &file->dimension_x);
    if (fw_is_graded(&setup->grid))
        fw_parallel_define(file, "cell_size", "size of a cell along x", false, 1,
                           &file->dimension_x);
    return FW_OK;
}

fw_status fw_parallel_put_axis(fw_parallel_file *file, const char *name, bool along_x,
                               fw_picks picks, double (*value)(const fw_grid *, int),
                               fw_error *error) {
    const fw_patch *patch = &file->domain->patch;
    const fw_cell_range own = along_x ? fw_picks_among(picks, patch->first_x, patch->nx)
                                      : fw_picks_among(picks, patch->first_z, patch->nz);
    const bool at_edge = (along_x ? patch->first_z : patch->first_x) == 0;
    const MPI_Offset count = at_edge ? own.end - own.first : 0, first = count > 0 ? own.first : 0;
    double *centres = NULL;
    const fw_status status = fw_agree(file->domain->comm, FW_NEW(centres, count, error), error);
    if (status == FW_OK) {
        const double factor = fw_stored_factor(file, name);
        for (int k = 0; k < count; k++)
            centres[k] = factor * value(file->domain->grid, fw_picked_cell(picks, own.first + k));
        fw_parallel_put(file, fw_parallel_variable(file, name), &first, &count, centres);
    }
    free(centres);
    return status;
}

fw_status fw_parallel_commit(fw_parallel_file *file, fw_error *error) {
    const fw_domain *domain = file->domain;
    FW_TRY(fw_parallel_agree(file, "define its contents", error));
    FW_TRY(FW_ON_ROOT(domain->comm, fw_reserve(file->path.chars, 1, error), error));
    fw_parallel_note(file, ncmpi__enddef(file->id, SPARE_HEADER, 0, 0, 0));
    FW_TRY(fw_parallel_agree(file, "write its header", error));
    FW_TRY(FW_ON_ROOT(domain->comm,
                      fw_reserve(file->path.chars, fw_classic_size(file->id, 0), error), error));
    FW_TRY(fw_parallel_put_axis(file, "z", false, file->cells.z, fw_cell_z, error));
    if (fw_is_graded(domain->grid))
        FW_TRY(fw_parallel_put_axis(file, "cell_size", true, file->cells.x, fw_cell_size, error));
    return fw_parallel_put_axis(file, "x", true, file->cells.x, fw_cell_x, error);
}

void fw_parallel_put_ticks(fw_parallel_file *file, const char *name, int64_t count,
                           double interval) {
    enum { BLOCK = 4096 };
    double block[BLOCK];
    const double factor = fw_stored_factor(file, name);
    for (int64_t first = 0; first < count; first += BLOCK) {
        const int64_t some = count - first < BLOCK ? count - first : BLOCK;
        for (int k = 0; k < some && file->domain->rank == 0; k++)
            block[k] = factor * fw_tick(first + k, interval);
        fw_parallel_put_list(file, name, first, some, 1, block);
    }
}

void fw_parallel_put_list(fw_parallel_file *file, const char *name, int64_t first, int64_t count,
                          int width, const double *values) {
    /* PnetCDF swaps bytes in the buffer and back, so it cannot be in read-only memory. */
    const MPI_Offset from[] = {first, 0}, shape[] = {file->domain->rank == 0 ? count : 0, width};
    if (count > 0)
        fw_parallel_put(file, fw_parallel_variable(file, name), from, shape, values);
}

void fw_parallel_get_list(fw_parallel_file *file, const char *name, int64_t first, int64_t count,
                          int width, double *values) {
    const MPI_Offset from[] = {first, 0}, shape[] = {file->domain->rank == 0 ? count : 0, width};
    if (count > 0)
        fw_parallel_get(file, fw_parallel_variable(file, name), from, shape, values);
}
