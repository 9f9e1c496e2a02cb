/* Units as engineers write them, where UDUNITS lacks them or reads them otherwise. */
#ifndef FW_IO_UNITS_SPELLING_H
#define FW_IO_UNITS_SPELLING_H

#include "base/quantity.h"

typedef struct {
    char chars[200];
} fw_spelling;

/* What to ask UDUNITS for. */
fw_spelling fw_usual_spelling(const char *unit, fw_quantity quantity);

/* Why a unit could mean two things, or is no unit at all; NULL if nothing is in doubt. */
const char *fw_doubt_about_unit(const char *unit);

#endif
