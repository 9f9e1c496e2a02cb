/* The numbers of a case, for the library's callers. */
#include <strings.h>

#include "setup/load.h"

double fw_case_number(const fw_case *setup, const char *key) {
    const fw_scales *si = &setup->scales;
    const double known = si->known ? 1 : NAN;
    /* The first two set the scales, and so the case holds them in SI. */
    const struct {
        const char *name;
        double value;
    } special[] = {{"film.flow_rate", setup->film.q0}, {"film.speed", known},
                   {"scale_h", known * si->h},         {"scale_x", known * si->x},
                   {"scale_t", known * si->t},         {"scale_u", known * si->u},
                   {"scale_q", known * si->q},         {"scale_pressure", known * si->pressure},
                   {"scale_shear", known * si->shear}};
    for (int k = 0; k < FW_COUNT(special); k++)
        if (strcasecmp(key, special[k].name) == 0)
            return special[k].value;
    return fw_key_number(setup, key);
}
