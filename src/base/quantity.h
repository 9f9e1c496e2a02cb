/* What a number measures, and how messages give it: in the unit that the user typed. */
#ifndef FW_BASE_QUANTITY_H
#define FW_BASE_QUANTITY_H

#include "base/text.h"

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
    FW_WAVENUMBER,
    /* These stay in SI. */
    FW_SPEED,
    FW_DENSITY,
    FW_KINEMATIC_VISCOSITY,
    FW_DYNAMIC_VISCOSITY,
    FW_TENSION,
    FW_WETTING_RATE,
    FW_MASS_WETTING_RATE,
    FW_ANGLE, /* in degrees */
    FW_WALL_CLOCK,
    FW_AREAL_MASS
} fw_quantity;

static inline bool fw_is_scaled(fw_quantity quantity) {
    return quantity > FW_PURE && quantity < FW_SPEED;
}

/* What `quantity` is when it is given by mass, as a viscosity in Pa.s is; else itself. */
static inline fw_quantity fw_by_mass(fw_quantity quantity) {
    if (quantity == FW_KINEMATIC_VISCOSITY)
        return FW_DYNAMIC_VISCOSITY;
    return quantity == FW_WETTING_RATE ? FW_MASS_WETTING_RATE : quantity;
}

typedef struct {
    char name[20];    /* empty for dimensionless */
    double per_value; /* how many of it make 1 of the model's */
    bool aside;       /* the user typed bare numbers, so it only follows in parentheses */
} fw_message_unit;

/* Zeroed, all of them are dimensionless. */
typedef struct {
    fw_message_unit of[FW_SPEED];
} fw_message_units;

/* "30 mm", "12.5" or "12.5 (14.3 mm)". */
fw_word fw_say_in(const fw_message_unit *unit, double value);

static inline fw_word fw_say(const fw_message_units *units, fw_quantity quantity, double value) {
    return fw_say_in(&units->of[quantity], value);
}

/* Rounded up to three digits, for advice. */
fw_word fw_say_roughly(const fw_message_units *units, fw_quantity quantity, double value);

/* "x = 30 mm, z = 5 mm, t = 0.2 s", less those that are NaN. */
typedef struct {
    char chars[160];
} fw_place;

fw_place fw_say_place(const fw_message_units *units, double x, double z, double t);

#endif
