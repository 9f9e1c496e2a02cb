/* What the default scheme does to a small wave on a flat film, beyond what the model does. */
#ifndef FW_SOLVER_SCHEME_DAMPING_H
#define FW_SOLVER_SCHEME_DAMPING_H

#include "model/film.h"

/* The rate in time at which it damps a plane wave of wavenumber k, on cells of dx and steps of dt.
 * It is negative where the scheme weakens the model's own damping. For `gentle`, see fw_is_gentle.
 */
double fw_scheme_damping(const fw_film *film, bool gentle, double k, double dx, double dt);

#endif
