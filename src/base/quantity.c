#include "base/quantity.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

fw_word fw_say_in(const fw_message_unit *unit, double value) {
    fw_word word;
    if (!*unit->name || !isfinite(value))
        snprintf(word.chars, sizeof word.chars, "%.6g", value);
    else if (unit->aside)
        snprintf(word.chars, sizeof word.chars, "%.6g (%.4g %.8s)", value, value * unit->per_value,
                 unit->name);
    else
        snprintf(word.chars, sizeof word.chars, "%.6g %s", value * unit->per_value, unit->name);
    return word;
}

fw_word fw_say_roughly(const fw_message_units *units, fw_quantity quantity, double value) {
    const fw_message_unit *unit = &units->of[quantity];
    const double factor = *unit->name && !unit->aside ? unit->per_value : 1,
                 digit = pow(10, floor(log10(fabs(value * factor))) - 2);
    return fw_say_in(unit, isnormal(digit) ? ceil(value * factor / digit - 1e-9) * digit / factor
                                           : value);
}

fw_place fw_say_place(const fw_message_units *units, double x, double z, double t) {
    const double values[] = {x, z, t};
    fw_place place = {""};
    for (int k = 0; k < FW_COUNT(values); k++) {
        const size_t used = strlen(place.chars);
        if (!isnan(values[k]))
            snprintf(place.chars + used, sizeof place.chars - used, "%s%c = %s", used ? ", " : "",
                     "xzt"[k], fw_say(units, k < 2 ? FW_LENGTH : FW_TIME, values[k]).chars);
    }
    return place;
}
