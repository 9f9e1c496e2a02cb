/* PnetCDF files that hold fields on the domain.
 *
 * PnetCDF may report an error to one rank only. So the calls here only note it and go on, which
 * keeps the ranks in step, until fw_parallel_agree tells them all. Everything is collective. */
#ifndef FW_IO_RESULT_PARALLEL_H
#define FW_IO_RESULT_PARALLEL_H

#include "base/warning.h"
#include "decomposition/domain.h"
#include "decomposition/field_rows.h"
#include "decomposition/whole_rows.h"
#include "io/files/files.h"
#include "io/netcdf/format.h"
#include "io/result/si.h"

typedef struct {
    const fw_domain *domain;
    fw_selection cells; /* of the domain, that its planes hold */
    const fw_case *si;  /* whose scales the values are stored in; NULL for none */
    fw_path path;
    int id;
    int alias; /* a descriptor through which MPI has it open, or 0 */
    bool open;
    /* Where a few ranks write for all, the most bytes of a plane that go at once; else 0. They are
     * adjacent rows, since ROMIO reads and writes any holes again. And they fit its buffer: if a
     * write fails before the buffer's last filling, the other ranks wait for ever. */
    double slab_bytes;
    bool reads_back; /* its MPI-IO may not report a write that failed */
    int problem;     /* the first PnetCDF error on this rank */
    int dimension_z, dimension_x;
    fw_whole_rows whole; /* open once a layout that is split both ways has moved a field */
    double *chunk;
} fw_parallel_file;

static inline double fw_stored_factor(const fw_parallel_file *file, const char *name) {
    return fw_stored_unit_of(file->si, name).factor;
}

enum { FW_NO_RECORD = -1, FW_CHUNK_VALUES = 1 << 18 };

/* A result has the cells and units that [output] asks for. A checkpoint has all, dimensionless. */
typedef enum { FW_RESULT_FILE, FW_CHECKPOINT_FILE } fw_file_kind;

/* For what only reads a header: rank 0 opens the file as this domain, and the others need not. */
static inline fw_domain fw_domain_alone(const fw_domain *domain) {
    fw_domain alone = *domain;
    alone.comm = MPI_COMM_SELF;
    return alone;
}

/* Starts a file with the dimensions and coordinates z and x and the attributes of the case. */
fw_status fw_parallel_create(fw_parallel_file *file, const fw_domain *domain, const fw_case *setup,
                             const char *path, fw_file_kind kind, fw_error *error);
fw_status fw_parallel_open(fw_parallel_file *file, const fw_domain *domain, const fw_case *setup,
                           const char *path, fw_file_kind kind, bool writing, fw_error *error);

/* hints.c: filmwave's own and those of output.hints. The caller frees them. Not collective. */
fw_status fw_make_hints(const fw_case *setup, bool creating, bool gathers, MPI_Info *info,
                        fw_error *error);
bool fw_asks_for_writers(const fw_case *setup);
double fw_gathered_bytes(const fw_case *setup);

/* Warns of each of output.hints that had no effect on an open file. Not collective. */
void fw_advise_on_hints(fw_adviser to, const fw_parallel_file *file, const fw_case *setup);

const char *fw_pnetcdf_version(void);

/* `status` is how things went so far; a failure keeps its message. */
fw_status fw_parallel_close(fw_parallel_file *file, fw_status status, fw_error *error);

/* Every rank calls these, if only for no values. */
void fw_parallel_put(fw_parallel_file *file, int variable, const MPI_Offset *from,
                     const MPI_Offset *shape, const double *values);
void fw_parallel_get(fw_parallel_file *file, int variable, const MPI_Offset *from,
                     const MPI_Offset *shape, double *values);

/* Ends a change to the attributes of a file that has data, which stay where they are. */
void fw_parallel_end_change(fw_parallel_file *file);

/* Every rank's writes reach the disk. */
void fw_parallel_flush(fw_parallel_file *file);

void fw_parallel_note(fw_parallel_file *file, int code);
fw_status fw_parallel_agree(fw_parallel_file *file, const char *action, fw_error *error);

/* A dimensionless variable of doubles, or of floats if `single`. Returns its id. */
int fw_parallel_define(fw_parallel_file *file, const char *name, const char *meaning, bool single,
                       int rank, const int *dimensions);
int fw_parallel_dimension(fw_parallel_file *file, const char *name, int64_t length);
int fw_parallel_variable(fw_parallel_file *file, const char *name);

/* Ends the definitions, claims the disk space of all but the records, and writes the coordinates.
 */
fw_status fw_parallel_commit(fw_parallel_file *file, fw_error *error);

enum { FW_GLOBAL = -1 };
void fw_parallel_put_text(fw_parallel_file *file, int variable, const char *name, const char *text);
void fw_parallel_put_number(fw_parallel_file *file, int variable, const char *name, double number);
void fw_parallel_put_fingerprints(fw_parallel_file *file, const double *fingerprints);
double fw_parallel_get_number(fw_parallel_file *file, const char *name);
fw_status fw_parallel_get_text(fw_parallel_file *file, const char *name, char **text,
                               fw_error *error);

/* Refuses a file that is not ours, or is of a later format. */
fw_status fw_parallel_check_version(fw_parallel_file *file, fw_error *error);

/* Rows first to first + count - 1 of a variable with one or two dimensions, from or to rank 0. */
void fw_parallel_put_list(fw_parallel_file *file, const char *name, int64_t first, int64_t count,
                          int width, const double *values);
void fw_parallel_get_list(fw_parallel_file *file, const char *name, int64_t first, int64_t count,
                          int width, double *values);

/* A value for each of these cells of an axis, from the ranks along one edge of the process grid. */
fw_status fw_parallel_put_axis(fw_parallel_file *file, const char *name, bool along_x,
                               fw_picks picks, double (*value)(const fw_grid *, int),
                               fw_error *error);

/* A one-dimensional variable whose values are the ticks of an interval. */
void fw_parallel_put_ticks(fw_parallel_file *file, const char *name, int64_t count,
                           double interval);

/* The planes that follow are all of this domain, which has the same ranks and rows. */
void fw_parallel_turn_to(fw_parallel_file *file, const fw_domain *domain);

/* One (z, x) plane. Both return this rank's part of its checksum.
 * With `into` NULL, reading only yields the checksum; otherwise the file must hold all cells. */
uint64_t fw_parallel_put_plane(fw_parallel_file *file, const char *name, int64_t record,
                               const fw_rows *rows, int which);
uint64_t fw_parallel_get_plane(fw_parallel_file *file, const char *name, int64_t record,
                               const fw_fields *into, int which);

#endif
