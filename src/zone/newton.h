/* Newton's method on a 2-D film of one rank, under a steady gas. */
#ifndef FW_ZONE_NEWTON_H
#define FW_ZONE_NEWTON_H

#include "zone/zone.h"

/* Turns the zone's film into a steady one; FW_BREAKDOWN if none is found. */
fw_status fw_zone_settle(fw_zone *zone, fw_error *error);

/* Takes the film so far on in long steps of first order, which follow only its slow changes. */
fw_status fw_zone_march(fw_zone *zone, double duration, fw_error *error);

#endif
