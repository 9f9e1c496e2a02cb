/* Units, through UDUNITS. */
#ifndef FW_IO_UNITS_H
#define FW_IO_UNITS_H

#include "base/error.h"
#include "model/scales.h"

typedef enum {
    FW_PURE,
    FW_THICKNESS,
    FW_LENGTH,
    FW_TIME,
    FW_FREQUENCY,
    FW_FLOW_RATE,
    FW_PRESSURE,
    FW_SHEAR,
    FW_VELOCITY,
    /* These stay in SI. */
    FW_SPEED,
    FW_DENSITY,
    FW_KINEMATIC_VISCOSITY,
    FW_DYNAMIC_VISCOSITY,
    FW_TENSION,
    FW_WALL_CLOCK,
    FW_AREAL_MASS
} fw_quantity;

typedef struct {
    const char *noun, *si, *examples;
} fw_quantity_name;

extern const fw_quantity_name fw_quantities[];

/* The table of units, which is read on first use. Start it zeroed. */
typedef struct {
    void *system;
} fw_units;

void fw_units_close(fw_units *units);

/* What one `unit` is in SI. Refuses a unit that does not measure `quantity`. */
fw_status fw_unit_in_si(fw_units *units, const char *unit, fw_quantity quantity, double *si,
                        fw_error *error);

/* The model's unit of `quantity`, in SI. */
double fw_scale_of(const fw_scales *scales, fw_quantity quantity);

/* What one `unit` is in the model's units. "", "1" and "-" mean dimensionless already. */
fw_status fw_unit_in_model(fw_units *units, const char *unit, fw_quantity quantity,
                           const fw_scales *scales, double *factor, fw_error *error);

#endif
