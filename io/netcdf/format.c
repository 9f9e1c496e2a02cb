#include "io/netcdf/format.h"

#include "base/hash.h"

const fw_record_field fw_record_fields[FW_RECORD_FIELDS] = {
    {"h", "film thickness", FW_OUT_H},
    {"qx", "flow rate along x", FW_OUT_QX},
    {"qz", "flow rate along z", FW_OUT_QZ},
    {"surface_velocity_x", "surface velocity along x", FW_OUT_SURFACE_VELOCITY},
    {"surface_velocity_z", "surface velocity along z", FW_OUT_SURFACE_VELOCITY},
    {"wall_shear_x", "wall shear stress along x", FW_OUT_WALL_SHEAR},
    {"wall_shear_z", "wall shear stress along z", FW_OUT_WALL_SHEAR},
};

const char *const fw_statistics_names[FW_STATISTICS][2] = {
    {"h_min", "minimum of h over time"},
    {"h_max", "maximum of h over time"},
    {"h_mean", "mean of h over time"},
    {"h_std", "standard deviation of h over time"}};

double fw_record_checksum(uint64_t fields, double time, double volume) {
    const double scalars[] = {time, volume};
    return fw_checksum_stored(fields + fw_checksum(scalars, 2, 0));
}

uint64_t fw_station_checksum(const double *rows, int count, int64_t sample, int station,
                             int first_row) {
    const uint64_t salt = fw_mix((uint64_t)sample * FW_MOST_STATIONS + (uint64_t)station);
    return fw_checksum(rows, (size_t)count, salt + (uint64_t)first_row);
}

double fw_station_seal(uint64_t sum) {
    return fmax(fw_checksum_stored(sum), 1);
}

fw_status fw_check_format_version(const char *path, double version, fw_error *error) {
    if (version > FW_FORMAT_VERSION)
        return FW_FAIL(
            error, FW_IO_FAILURE,
            "%s: format version %g is later than this filmwave reads (%d); use a later release",
            path, version, FW_FORMAT_VERSION);
    return FW_OK;
}
