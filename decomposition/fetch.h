/* Brings a rank any columns of its own rows. Only those that other ranks hold are sent. */
#ifndef FW_DECOMPOSITION_FETCH_H
#define FW_DECOMPOSITION_FETCH_H

#include "decomposition/domain.h"
#include "decomposition/field_rows.h"

/* The first `count` fields of `rows`, on a domain. */
typedef struct {
    const fw_domain *domain;
    fw_rows rows;
    int count;
} fw_source;

/* Start it zeroed. It keeps its memory from one use to the next. */
typedef struct {
    fw_source from;
    fw_cell_range wanted;
    fw_cell_range *all_wanted; /* by each rank of the line */
    double *memory;
    MPI_Request *requests;
    size_t room, request_room, line_room;
} fw_fetch;

/* Columns past the ends wrap round on a periodic domain, and are 0 on any other. Collective. */
fw_status fw_fetch_columns(fw_fetch *fetch, fw_source from, fw_cell_range wanted, fw_error *error);

/* The wanted columns of local row j. They hold until the next call, and while the source does. */
const double *fw_fetched_row(const fw_fetch *fetch, int which, int j);

void fw_fetch_close(fw_fetch *fetch);

/* Makes room for `count` things of `size` bytes; what was there is lost. */
fw_status fw_make_room(void **memory, size_t *room, size_t count, size_t size, fw_error *error);

#endif
