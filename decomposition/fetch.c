#include "decomposition/fetch.h"

#include <stdlib.h>
#include <string.h>

#include "maths/integers.h"
#include "maths/periodic_interpolation.h"

/* A run of wanted columns that one rank of the line holds. Start it zeroed. */
typedef struct {
    int owner, column; /* the first, in the owner's patch */
    int place, count;  /* among the wanted ones */
} piece;

static bool next_piece(const fw_domain *domain, fw_cell_range wanted, piece *p) {
    const int cells = domain->grid->cells_x, *first = domain->first_columns;
    p->place += p->count;
    if (!domain->periodic_x && wanted.first + p->place < 0)
        p->place = -wanted.first;
    const int next = wanted.first + p->place;
    if (next >= wanted.end || (!domain->periodic_x && next >= cells))
        return false;
    const int column = fw_wrap(next, cells);
    for (p->owner = 0; first && column >= first[p->owner + 1];)
        p->owner++;
    p->column = column - (first ? first[p->owner] : 0);
    p->count = fw_lesser(wanted.end - next, (first ? first[p->owner + 1] : cells) - column);
    return true;
}

static int place_in_line(const fw_domain *domain) {
    return domain->rank % domain->layout.ranks_x;
}

static size_t values_in(const fw_fetch *fetch, piece p) {
    return (size_t)fetch->from.count * (size_t)fetch->from.domain->patch.nz * (size_t)p.count;
}

/* The memory holds a row of the source, a wanted row, and then what is received and what is sent.
 */
static double *wanted_row(const fw_fetch *fetch) {
    return fetch->memory + fetch->from.domain->patch.nx;
}

static double *messages(const fw_fetch *fetch) {
    return wanted_row(fetch) + (fetch->wanted.end - fetch->wanted.first);
}

static const double *own_row(const fw_fetch *fetch, int which, int j) {
    return fetch->from.rows.row(fetch->from.rows.context, which, j, fetch->memory);
}

static void pack(const fw_fetch *fetch, piece p, double *values) {
    for (int which = 0; which < fetch->from.count; which++)
        for (int j = 0; j < fetch->from.domain->patch.nz; j++, values += p.count)
            memcpy(values, own_row(fetch, which, j) + p.column, (size_t)p.count * sizeof *values);
}

typedef struct {
    size_t values, messages;
} traffic;

/* Counts this rank's messages, and if `posting` starts them. */
static traffic go_through_messages(fw_fetch *fetch, bool posting) {
    const fw_domain *domain = fetch->from.domain;
    const int mine = place_in_line(domain);
    traffic all = {0};
    for (piece p = {0}; next_piece(domain, fetch->wanted, &p);) {
        if (p.owner == mine)
            continue;
        if (posting)
            MPI_Irecv(messages(fetch) + all.values, (int)values_in(fetch, p), MPI_DOUBLE, p.owner,
                      0, domain->line, &fetch->requests[all.messages]);
        all = (traffic){all.values + values_in(fetch, p), all.messages + 1};
    }
    for (int other = 0; other < domain->layout.ranks_x; other++)
        for (piece p = {0}; other != mine && next_piece(domain, fetch->all_wanted[other], &p);) {
            if (p.owner != mine)
                continue;
            if (posting) {
                pack(fetch, p, messages(fetch) + all.values);
                MPI_Isend(messages(fetch) + all.values, (int)values_in(fetch, p), MPI_DOUBLE, other,
                          0, domain->line, &fetch->requests[all.messages]);
            }
            all = (traffic){all.values + values_in(fetch, p), all.messages + 1};
        }
    return all;
}

fw_status fw_make_room(void **memory, size_t *room, size_t count, size_t size, fw_error *error) {
    if (count <= *room)
        return FW_OK;
    free(*memory);
    *memory = fw_zeroed(count, size);
    *room = *memory ? count : 0;
    return *memory ? FW_OK : FW_NO_MEMORY(error);
}

static fw_status make_room_for(fw_fetch *fetch, traffic all, fw_error *error) {
    const int rows = fetch->from.domain->patch.nx + fetch->wanted.end - fetch->wanted.first;
    FW_TRY(fw_make_room((void **)&fetch->requests, &fetch->request_room, all.messages,
                        sizeof(MPI_Request), error));
    return fw_make_room((void **)&fetch->memory, &fetch->room, (size_t)rows + all.values,
                        sizeof *fetch->memory, error);
}

fw_status fw_fetch_columns(fw_fetch *fetch, fw_source from, fw_cell_range wanted, fw_error *error) {
    const fw_domain *domain = from.domain;
    const size_t line = (size_t)domain->layout.ranks_x;
    fetch->from = from;
    fetch->wanted = wanted;
    if (line > fetch->line_room) /* which is so on all ranks, or on none */
        FW_TRY(fw_agree(domain->comm,
                        fw_make_room((void **)&fetch->all_wanted, &fetch->line_room, line,
                                     sizeof wanted, error),
                        error));
    if (line > 1)
        MPI_Allgather(&wanted, 2, MPI_INT, fetch->all_wanted, 2, MPI_INT, domain->line);
    const traffic all = go_through_messages(fetch, false);
    FW_TRY(fw_agree(domain->comm, make_room_for(fetch, all, error), error));
    if (all.messages > 0) {
        go_through_messages(fetch, true);
        MPI_Waitall((int)all.messages, fetch->requests, MPI_STATUSES_IGNORE);
    }
    return FW_OK;
}

const double *fw_fetched_row(const fw_fetch *fetch, int which, int j) {
    const fw_domain *domain = fetch->from.domain;
    const int width = fetch->wanted.end - fetch->wanted.first;
    const double *own = NULL, *received = messages(fetch);
    double *row = wanted_row(fetch);
    int filled = 0;
    for (piece p = {0}; next_piece(domain, fetch->wanted, &p); filled = p.place + p.count) {
        const bool is_own = p.owner == place_in_line(domain);
        own = is_own && !own ? own_row(fetch, which, j) : own;
        const double *values = is_own
                                   ? own + p.column
                                   : received + ((ptrdiff_t)which * domain->patch.nz + j) * p.count;
        if (p.count == width)
            return values;
        memset(row + filled, 0, (size_t)(p.place - filled) * sizeof *row);
        memcpy(row + p.place, values, (size_t)p.count * sizeof *row);
        received += is_own ? 0 : values_in(fetch, p);
    }
    memset(row + filled, 0, (size_t)(width - filled) * sizeof *row);
    return row;
}

void fw_fetch_close(fw_fetch *fetch) {
    free(fetch->all_wanted);
    free(fetch->memory);
    free(fetch->requests);
    *fetch = (fw_fetch){0};
}
