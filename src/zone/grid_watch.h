/* Looks at a film now and then, to say at the end how far the grid has put its waves' size off. */
#ifndef FW_ZONE_GRID_WATCH_H
#define FW_ZONE_GRID_WATCH_H

#include "zone/zone.h"

/* A run warns above this. */
#define FW_NOTABLE_ERROR 0.03

static inline bool fw_is_notable(fw_grid_error error) {
    return error.along_x > FW_NOTABLE_ERROR || error.along_z > FW_NOTABLE_ERROR;
}

/* Both are collective. The first looks only now and then, so it may be called after every step. */
void fw_watch_grid(fw_zone *zone);
fw_grid_error fw_judge_grid(const fw_zone *zone);

#endif
