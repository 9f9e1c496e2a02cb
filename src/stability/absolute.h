/* Whether a disturbance of the flat film grows where it began. The film then oscillates by itself,
 * and a rate of decay along x means nothing. */
#ifndef FW_STABILITY_ABSOLUTE_H
#define FW_STABILITY_ABSOLUTE_H

#include "model/film.h"

/* The growth rate at a fixed point after an impulse, by the film's model. Far below 0 it is only
 * an upper bound. NaN if no wave grows, or without surface tension. */
double fw_absolute_growth(const fw_film *film);

#endif
