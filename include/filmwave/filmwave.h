/* libfilmwave: waves on liquid films. */
#ifndef FILMWAVE_FILMWAVE_H
#define FILMWAVE_FILMWAVE_H

#include "filmwave/case.h"
#include "filmwave/library.h"
#include "filmwave/run.h"
#include "filmwave/solver.h"

#endif
