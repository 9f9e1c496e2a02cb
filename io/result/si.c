#include "io/result/si.h"

#include <string.h>

#include "io/case/settings.h"
#include "io/units/units.h"

fw_stored_unit fw_stored_unit_of(const fw_case *setup, const char *variable) {
    static const struct {
        const char *start;
        fw_quantity quantity;
    } kinds[] = {{"h", FW_THICKNESS},         {"probe_h", FW_THICKNESS}, {"q", FW_FLOW_RATE},
                 {"surface_", FW_VELOCITY},   {"wall_", FW_SHEAR},       {"time", FW_TIME},
                 {"probe_time", FW_TIME},     {"x", FW_LENGTH},          {"z", FW_LENGTH},
                 {"station_h", FW_THICKNESS}, {"station_time", FW_TIME}, {"station_x", FW_LENGTH},
                 {"station_z", FW_LENGTH},    {"cell_size", FW_LENGTH},  {"probe_", FW_LENGTH}};
    for (int k = 0; setup && k < FW_COUNT(kinds); k++)
        if (fw_starts_with(variable, kinds[k].start))
            return (fw_stored_unit){fw_quantities[kinds[k].quantity].si,
                                    fw_scale_of(&setup->scales, kinds[k].quantity)};
    if (!setup || strcmp(variable, "volume") != 0)
        return (fw_stored_unit){"1", 1};
    const double area = setup->scales.h * setup->scales.x;
    return fw_is_given(setup, "grid.length_z") ? (fw_stored_unit){"m3", area * setup->scales.x}
                                               : (fw_stored_unit){"m2", area};
}
