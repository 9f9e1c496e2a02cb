/* The units of a result's variables when output.units is si. */
#ifndef FW_IO_RESULT_SI_H
#define FW_IO_RESULT_SI_H

#include "io/case/case.h"

typedef struct {
    const char *name;
    double factor; /* from dimensionless */
} fw_stored_unit;

/* Dimensionless if `setup` is NULL. */
fw_stored_unit fw_stored_unit_of(const fw_case *setup, const char *variable);

#endif
