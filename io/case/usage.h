/* How each key was given its unit. From that follow the units that messages use, and the warnings
 * about bare numbers that were probably meant in units. */
#ifndef FW_IO_CASE_USAGE_H
#define FW_IO_CASE_USAGE_H

#include "base/warning.h"
#include "io/case/keys.h"
#include "io/case/value.h"

typedef struct fw_usage {
    fw_message_unit unit; /* as typed, if one was */
    bool of_mass;         /* that unit is the key's own times a density, as Pa.s is */
    bool bare;            /* it, or an item of it, has no unit and takes none from a name */
    double bare_value;    /* NaN for a formula that varies */
    bool doubled;         /* it has a unit, and takes one from a name too */
    bool mixed;
    unsigned bare_variables; /* FW_USES_*: those that it takes to be in some unit */
} fw_usage;

static inline fw_usage *fw_usage_of(const fw_case *setup, const char *key) {
    return &setup->usages[fw_key_find(key) - fw_keys];
}

/* `factor` turns the value, as read, into the model's units. */
void fw_note_usage(fw_usage *usage, fw_quantity quantity, const fw_value *value, double factor);

/* Once all keys are read: sets the units of messages, for the case and its formulas. */
void fw_choose_message_units(fw_case *setup);

/* The unit that was typed for a key, and a value in it. */
fw_message_unit fw_unit_of_key(const fw_case *setup, const char *key);
fw_word fw_say_as(const fw_case *setup, const char *key, double value);

void fw_advise_on_units(fw_adviser to, const fw_case *setup);

/* Whether a key of this quantity was typed with a unit, of those that are resolved so far. */
bool fw_any_has_unit(const fw_case *setup, fw_quantity quantity);

#endif
