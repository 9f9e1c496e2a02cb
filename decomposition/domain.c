/* The DMDA decides who owns what. Its own local-to-local exchange would rewrite the whole interior,
 * and it holds 16 bytes per cell, so it is used once: to build a PetscSF (its exchange layer) that
 * moves only ghost cells, within our padded arrays. */
#include "decomposition/domain.h"

#include <petscdmda.h>
#include <petscsf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "filmwave/library.h"
#include "maths/periodic_interpolation.h"

fw_status fw_domain_check_size(const fw_grid *grid, fw_layout layout, fw_error *error) {
    const double local = (double)FW_FIELDS * (double)fw_layout_largest(grid, layout).size;
    if (fw_cell_count(grid) > (double)PETSC_MAX_INT)
        return FW_REFUSE(error,
                         "%.4g cells are more than this PETSc can number (%.4g); use fewer, or "
                         "build filmwave against a PETSc configured --with-64-bit-indices",
                         fw_cell_count(grid), (double)PETSC_MAX_INT);
    if (layout.ranks_x * layout.ranks_z > 1 && local > (double)PETSC_MAX_INT)
        return FW_REFUSE(
            error,
            "%.4g values per rank are more than this PETSc can number (%.4g); use more ranks, or "
            "build filmwave against a PETSc configured --with-64-bit-indices",
            local, (double)PETSC_MAX_INT);
    return FW_OK;
}

static PetscErrorCode start_petsc(void) {
    PetscBool started = PETSC_FALSE;
    PetscCall(PetscInitialized(&started));
    if (started)
        return 0;
    /* Our own arguments keep ~/.petscrc and the user's flags away from PETSc. Starting it on each
     * rank alone lets groups of ranks do so at different times. */
    static char *words[] = {"filmwave", "-skip_petscrc", "-no_signal_handler", NULL};
    char **argv = words;
    int argc = 3;
    PETSC_COMM_WORLD = MPI_COMM_SELF;
    /* So is PETSC_OPTIONS, whose -log_view would print into our own output. */
    const char *given = getenv("PETSC_OPTIONS");
    char *options = given ? strdup(given) : NULL;
    unsetenv("PETSC_OPTIONS");
    const PetscErrorCode code = PetscInitialize(&argc, &argv, NULL, NULL);
    if (options)
        setenv("PETSC_OPTIONS", options, 1);
    free(options);
    return code;
}

void fw_finalize(void) {
    PetscBool started = PETSC_FALSE;
    if (PetscInitialized(&started) == 0 && started)
        PetscFinalize();
}

/* One axis of the process grid, seen from this rank. */
typedef struct {
    const PetscInt *cells; /* of each rank along it */
    int ranks, mine;
    bool periodic;
} axis;

/* Who owns local index `index`, and as which of theirs: a neighbour, or the rank beyond a small
 * one. False past a physical edge. */
static bool find_owner(const axis *along, int index, int *owner, int *remote) {
    *owner = along->mine;
    *remote = index;
    while (*remote < 0 || *remote >= along->cells[*owner]) {
        const int step = *remote < 0 ? -1 : 1, next = fw_wrap(*owner + step, along->ranks);
        if (along->ranks == 1 || (!along->periodic && next != *owner + step))
            return false;
        *remote -= step * (int)along->cells[step < 0 ? next : *owner];
        *owner = next;
    }
    return true;
}

static PetscInt offset_in(const fw_patch *patch, int field, int i, int j) {
    return (PetscInt)(field * patch->size + patch->origin + j * patch->stride + i);
}

static PetscErrorCode connect_ghosts(fw_domain *domain, const axis *x, const axis *z) {
    const fw_patch *patch = &domain->patch;
    const size_t most =
        (size_t)patch->fields * 2 * FW_GHOSTS *
        ((size_t)patch->nx * (z->ranks > 1) + (size_t)patch->nz + (size_t)2 * FW_GHOSTS);
    PetscInt *ghosts = NULL, count = 0;
    PetscSFNode *owners = NULL;
    PetscCall(PetscMalloc1(most, &ghosts));
    PetscCall(PetscMalloc1(most, &owners));
    for (int field = 0; field < patch->fields; field++)
        for (int j = -patch->ghost_rows; j < patch->nz + patch->ghost_rows; j++)
            for (int i = -FW_GHOSTS; i < patch->nx + FW_GHOSTS; i++) {
                if (i == 0 && j >= 0 && j < patch->nz)
                    i = patch->nx;
                int owner_x, owner_z, remote_i, remote_j;
                if (!find_owner(x, i, &owner_x, &remote_i) ||
                    !find_owner(z, j, &owner_z, &remote_j))
                    continue;
                const fw_patch theirs = fw_patch_make(domain->grid, 0, 0, (int)x->cells[owner_x],
                                                      (int)z->cells[owner_z]);
                ghosts[count] = offset_in(patch, field, i, j);
                owners[count++] = (PetscSFNode){owner_z * x->ranks + owner_x,
                                                offset_in(&theirs, field, remote_i, remote_j)};
            }
    PetscSF exchange = NULL;
    PetscCall(PetscSFCreate(domain->group, &exchange));
    domain->exchange = exchange;
    PetscCall(PetscSFSetGraph(exchange, (PetscInt)(patch->fields * patch->size), count, ghosts,
                              PETSC_OWN_POINTER, owners, PETSC_OWN_POINTER));
    return PetscSFSetUp(exchange);
}

static PetscErrorCode split(fw_domain *domain, fw_boundaries boundary, DM *dm) {
    const fw_layout layout = domain->layout;
    axis x = {.ranks = layout.ranks_x,
              .mine = domain->rank % layout.ranks_x,
              .periodic = boundary.x == FW_X_PERIODIC};
    axis z = {.ranks = layout.ranks_z,
              .mine = fw_rank(domain->group) / layout.ranks_x,
              .periodic = boundary.z == FW_Z_PERIODIC};
    PetscCall(DMDACreate2d(domain->group,
                           x.periodic && x.ranks > 1 ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_NONE,
                           z.periodic && z.ranks > 1 ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_NONE,
                           DMDA_STENCIL_BOX, domain->grid->cells_x, domain->grid->cells_z, x.ranks,
                           z.ranks, 1, FW_LEAST_CELLS, NULL, NULL, dm));
    PetscCall(DMSetUp(*dm));
    PetscInt first_x, first_z, nx, nz;
    PetscCall(DMDAGetCorners(*dm, &first_x, &first_z, NULL, &nx, &nz, NULL));
    PetscCall(DMDAGetOwnershipRanges(*dm, &x.cells, &z.cells, NULL));
    domain->patch = fw_patch_make(domain->grid, (int)first_x, (int)first_z, (int)nx, (int)nz);
    for (int k = 0; k < x.ranks; k++)
        domain->first_columns[k + 1] = domain->first_columns[k] + (int)x.cells[k];
    return connect_ghosts(domain, &x, &z);
}

static fw_status explain(PetscErrorCode code, fw_error *error) {
    if (code == 0)
        return FW_OK;
    const char *cause = NULL;
    PetscErrorMessage(code, &cause, NULL);
    return FW_FAIL(error, FW_IO_FAILURE, "PETSc could not split the grid: %s",
                   cause ? cause : "unknown error");
}

fw_status fw_domain_open(fw_domain *domain, MPI_Comm comm, const fw_grid *grid,
                         fw_boundaries boundary, fw_layout layout, fw_error *error) {
    *domain = (fw_domain){.comm = comm,
                          .rank = fw_rank(comm),
                          .ranks = fw_ranks(comm),
                          .group = MPI_COMM_SELF,
                          .line = MPI_COMM_SELF,
                          .periodic_x = boundary.x == FW_X_PERIODIC,
                          .grid = grid,
                          .layout = layout};
    const int copy = domain->rank % (domain->ranks / layout.ranks_z) / layout.ranks_x;
    domain->is_copy = copy > 0;
    if (layout.ranks_x * layout.ranks_z == 1) {
        domain->patch = fw_layout_largest(grid, layout);
        return FW_OK;
    }
    FW_TRY(fw_agree(comm, FW_NEW(domain->first_columns, layout.ranks_x + 1, error), error));
    MPI_Comm_split(comm, copy, domain->rank, &domain->group);
    MPI_Comm_split(comm, domain->rank / layout.ranks_x, domain->rank, &domain->line);
    FW_TRY(fw_agree(comm, explain(start_petsc(), error), error));
    DM dm = NULL;
    PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
    const PetscErrorCode code = split(domain, boundary, &dm);
    DMDestroy(&dm);
    PetscPopErrorHandler();
    return fw_agree(comm, explain(code, error), error);
}

void fw_domain_close(fw_domain *domain) {
    PetscSF exchange = domain->exchange;
    if (exchange)
        PetscSFDestroy(&exchange);
    if (domain->first_columns && domain->group != MPI_COMM_SELF) {
        MPI_Comm_free(&domain->group);
        MPI_Comm_free(&domain->line);
    }
    free(domain->first_columns);
    domain->first_columns = NULL;
    domain->exchange = NULL;
}

void fw_exchange_begin(const fw_domain *domain, const fw_fields *state) {
    if (domain->exchange)
        PetscSFBcastBegin(domain->exchange, MPI_DOUBLE, state->memory, state->memory, MPI_REPLACE);
}

void fw_exchange_end(const fw_domain *domain, const fw_fields *state) {
    if (domain->exchange)
        PetscSFBcastEnd(domain->exchange, MPI_DOUBLE, state->memory, state->memory, MPI_REPLACE);
}

void fw_exchange_nudge(const fw_domain *domain) {
    int waiting;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, domain->comm, &waiting, MPI_STATUS_IGNORE);
}

fw_word fw_petsc_version(void) {
    fw_word version;
    snprintf(version.chars, sizeof version.chars, "%d.%d.%d, %d-bit indices", PETSC_VERSION_MAJOR,
             PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR, (int)(8 * sizeof(PetscInt)));
    return version;
}
