/* Defaults that depend on other keys, and what keys must satisfy together. */
#ifndef FW_IO_CASE_RULES_H
#define FW_IO_CASE_RULES_H

#include "model/case_data.h"

/* Each needs fewer keys than the one before. */
typedef enum {
    FW_FOR_RUN,
    FW_FOR_FILM,    /* no grid and no end time */
    FW_FOR_KNIFE,   /* nor delta, h0 or the jet's position */
    FW_FOR_PRESSURE /* nor the nozzle pressure, which is to be found */
} fw_purpose;

fw_status fw_apply_rules(fw_case *setup, fw_purpose purpose, fw_error *error);

#endif
