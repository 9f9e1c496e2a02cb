/* What becomes of an impulse on the flat film, by plane waves. If it grows where it began, the film
 * oscillates by itself, and a rate of decay along x means nothing. All is NaN without surface
 * tension, or if no saddle is found. */
#ifndef FW_STABILITY_ABSOLUTE_H
#define FW_STABILITY_ABSOLUTE_H

#include "stability/theory.h"

/* The growth rate at a fixed point. */
double fw_absolute_growth(const fw_theory *theory, const fw_film *film);

/* The speeds along x between which it grows; NaN if no wave does. */
typedef struct {
    double low, high;
} fw_fronts;

fw_fronts fw_front_speeds(const fw_theory *theory, const fw_film *film);

#endif
