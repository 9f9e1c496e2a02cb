/* The edges of the domain: ghost cells, and the sponge that lets waves leave. */
#ifndef FW_KERNEL_BOUNDARY_H
#define FW_KERNEL_BOUNDARY_H

#include "kernel/patch.h"
#include "problem/problem.h"

typedef enum {
    FW_EDGE_SHARED, /* another rank fills these ghosts */
    FW_EDGE_WRAP,   /* periodic, and the other end is on this rank */
    FW_EDGE_INLET,
    FW_EDGE_OPEN,
    FW_EDGE_WALL
} fw_edge;

enum { FW_LOW, FW_HIGH };

/* An edge of the domain that a patch's ghost cells reach. `gap` cells of another rank lie between,
 * which is so only where ranks have fewer cells than ghosts. */
typedef struct {
    fw_edge kind; /* FW_EDGE_SHARED if there is none */
    int gap;
} fw_domain_edge;

typedef struct {
    fw_edge x[2], z[2];
    fw_domain_edge near_x[2], near_z[2];

    fw_inlet inlet;     /* when an edge is the inlet; row 0 is the first ghost row */
    fw_fields sponge_x; /* 0 in the interior, rising to 1 at an open end */
    int inlet_degree;   /* of the polynomial that fills its ghost cells */
    double rise;        /* of h per cell, past the high end of x */
    double *sponge_z;   /* the same per row, from the first ghost row */
} fw_boundary;

fw_status fw_boundary_open(fw_boundary *boundary, const fw_problem *problem, const fw_patch *patch,
                           fw_error *error);
void fw_boundary_close(fw_boundary *boundary);

/* Fills the ghost cells at time t, corners included, once the shared ones are in place. */
fw_status fw_boundary_fill(fw_boundary *boundary, const fw_patch *patch, const fw_fields *state,
                           double t, fw_error *error);

/* The same for fields that are mirrored as the film's are, but go on unchanged past every other
 * edge. */
void fw_boundary_extend(const fw_boundary *boundary, const fw_patch *patch,
                        const fw_fields *fields);

/* Only those at one end of some rows. An inlet gives what it gave last. */
void fw_boundary_fill_end(const fw_boundary *boundary, const fw_patch *patch,
                          const fw_fields *state, int side, int top, int rows);

#endif
