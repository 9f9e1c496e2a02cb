/* The grid, shared between ranks by a PETSc DMDA, and the exchange of ghost cells. */
#ifndef FW_DECOMPOSITION_DOMAIN_H
#define FW_DECOMPOSITION_DOMAIN_H

#include "base/text.h"
#include "decomposition/collective.h"
#include "decomposition/layout.h"

/* A layout may take only a part of each line of ranks along x. The other parts then hold copies of
 * the grid, and do the same work: that costs no more than waiting, and no rank is a special case.
 */
typedef struct {
    MPI_Comm comm; /* all the ranks, for agreements and maxima */
    int rank, ranks;
    MPI_Comm group; /* those that share this copy, for sums */
    MPI_Comm line;  /* those of them that share this rank's rows */
    bool is_copy;   /* false in the first group */
    bool periodic_x;
    const fw_grid *grid;
    fw_layout layout;
    fw_patch patch;
    int *first_columns; /* of each rank of the line, and then the end; NULL in a group of one */
    void *exchange;     /* a PetscSF; NULL in a group of one */
} fw_domain;

/* Refuses a grid that PETSc's integers cannot number. Not collective. */
fw_status fw_domain_check_size(const fw_grid *grid, fw_layout layout, fw_error *error);

/* Collective, as are those below. `layout` comes from fw_layout_choose, or has a divisor of
 * its ranks_x. Close it also after a failure. */
fw_status fw_domain_open(fw_domain *domain, MPI_Comm comm, const fw_grid *grid,
                         fw_boundaries boundary, fw_layout layout, fw_error *error);
void fw_domain_close(fw_domain *domain);

/* Fill the ghost cells shared with other ranks, in place; physical edges are left alone. */
void fw_exchange_begin(const fw_domain *domain, const fw_fields *state);

/* Lets messages move on; MPI does little for them between its calls. */
void fw_exchange_nudge(const fw_domain *domain);
void fw_exchange_end(const fw_domain *domain, const fw_fields *state);

fw_word fw_petsc_version(void);

#endif
