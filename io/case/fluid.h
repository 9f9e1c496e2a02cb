/* The fluid, and the scales that one of speed, Reynolds number and thickness sets with it. */
#ifndef FW_IO_CASE_FLUID_H
#define FW_IO_CASE_FLUID_H

#include "io/case/case.h"

/* The keys that the scales follow from, but for film.h0. NULL-terminated. */
extern const char *const fw_scale_keys[];

/* Whether film.h0 is in metres and sets the scales, as it does on a falling film with a unit. */
bool fw_thickness_sets_scales(const fw_case *setup);

/* Once those keys are read: the scales, and the keys of [film] that follow from them. */
fw_status fw_set_scales(fw_case *setup, fw_error *error);

#endif
