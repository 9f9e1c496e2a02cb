/* Units, through UDUNITS. */
#ifndef FW_IO_UNITS_UNITS_H
#define FW_IO_UNITS_UNITS_H

#include <mpi.h>

#include "base/quantity.h"
#include "model/scales.h"

typedef struct {
    const char *noun, *si, *examples;
} fw_quantity_name;

extern const fw_quantity_name fw_quantities[];

/* UDUNITS reads its table on the first question that this process has not had answered before. This
 * gives every rank the answers of rank 0, so that most never do. Collective. */
void fw_units_share(MPI_Comm comm);

/* What one `unit` is in SI. Refuses a unit that does not measure `quantity`. */
fw_status fw_unit_in_si(const char *unit, fw_quantity quantity, double *si, fw_error *error);

/* Whether it is one of the words for no unit: "1", "-", "dimensionless" and so on. */
bool fw_means_no_unit(const char *unit);

/* Whether it is what an instrument measures in, such as volts or litres a minute. */
bool fw_is_foreign_unit(const char *unit);

/* Whether UDUNITS knows it, as it does many short words. */
bool fw_is_any_unit(const char *unit);

/* Whether `unit` measures `quantity`. */
bool fw_unit_fits(const char *unit, fw_quantity quantity);

/* What one `unit` is in the model's units. No unit means dimensionless already. */
fw_status fw_unit_in_model(const char *unit, fw_quantity quantity, const fw_scales *scales,
                           double *factor, fw_error *error);

#endif
