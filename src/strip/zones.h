/* The zones that a problem is stepped in. In the fixed frame the near zone is all of it. Nothing
 * here is collective.
 *
 *        x = 0                   hand_over       start           length_x
 *     |--|-----------------------|---- band -----|               |
 *     far zone: its cells move with the wall, towards low x
 *                        |-------|---------------|---------------|
 *                        near zone: its cells stand still
 *
 * The laboratory's film is the far zone's below the hand-over, and the near zone's above it. */
#ifndef FW_STRIP_ZONES_H
#define FW_STRIP_ZONES_H

#include "decomposition/layout.h"
#include "problem/problem.h"

enum { FW_NEAR, FW_FAR, FW_ZONES };

/* Its problems point to what the whole one does. */
typedef struct {
    bool has[FW_ZONES];
    fw_problem of[FW_ZONES];
    double hand_over; /* infinite without a near zone, and minus that without a far one */
    int band;         /* the far zone's last cells, which the near zone overwrites */
} fw_zones;

fw_zones fw_zones_of(const fw_problem *problem);

/* Whether the strip's rules leave the near zone room for its outlet. */
bool fw_zones_fit(const fw_zones *zones);

/* A zone's layout, from that of the laboratory's cells. */
fw_layout fw_zone_layout(const fw_zones *zones, int which, fw_layout whole);

/* A guess, from a flat film. */
double fw_usual_step(const fw_problem *zone);

/* For choosing a layout. They point into `zones`. */
fw_parts fw_parts_of(const fw_zones *zones);

#endif
