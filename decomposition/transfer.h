/* Interpolates fields along x, from the cells of one domain to those of another with the same rows.
 * The values do not depend on how either is split. */
#ifndef FW_DECOMPOSITION_TRANSFER_H
#define FW_DECOMPOSITION_TRANSFER_H

#include "decomposition/fetch.h"
#include "maths/six_points.h"

typedef struct {
    const fw_domain *domain;
    const fw_fields *fields;
    fw_cell_range columns; /* of the whole grid: those to fill */
    double ahead;          /* a cell takes the value that the source has so much higher in x */
} fw_destination;

/* Start it zeroed. */
typedef struct {
    fw_fetch fetch;
    fw_six_taps *taps;
    size_t room;
} fw_transfer;

/* The first field is a thickness. Collective. */
fw_status fw_transfer_fields(fw_transfer *transfer, fw_source from, fw_destination to,
                             fw_error *error);
void fw_transfer_close(fw_transfer *transfer);

/* Those of some columns of the whole grid that are in a patch, by its own index. */
fw_cell_range fw_columns_in(const fw_patch *patch, fw_cell_range columns);

#endif
