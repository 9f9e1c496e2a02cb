/* Whether a case's strides and stations sample its waves too seldom. The warnings before a run and
 * the analyses after it both ask this. */
#ifndef FW_SETUP_ALIASING_H
#define FW_SETUP_ALIASING_H

#include "io/case/case.h"

typedef struct {
    bool aliases;
    double wave;    /* the length or period of the shortest */
    double advised; /* the stride or interval that gives it four samples */
} fw_sampling;

typedef struct {
    fw_sampling stride_x, stride_z, stations;
} fw_aliasing;

fw_aliasing fw_aliasing_of(const fw_case *setup);

#endif
