#include "io/units/units.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <udunits2.h>

#include "base/text.h"
#include "io/units/spelling.h"

const fw_quantity_name fw_quantities[] = {
    [FW_PURE] = {"pure number", "1", "no unit, or %"},
    [FW_THICKNESS] = {"thickness", "m", "um or mm"},
    [FW_LENGTH] = {"length", "m", "mm or m"},
    [FW_TIME] = {"time", "s", "ms or s"},
    [FW_FREQUENCY] = {"frequency", "Hz", "Hz"},
    [FW_FLOW_RATE] = {"flow rate", "m2/s", "m2/s"},
    [FW_PRESSURE] = {"pressure", "Pa", "Pa, kPa or mbar"},
    [FW_SHEAR] = {"shear stress", "Pa", "Pa"},
    [FW_VELOCITY] = {"velocity", "m/s", "m/s"},
    [FW_WAVENUMBER] = {"wavenumber", "1/m", "1/m"},
    [FW_SPEED] = {"speed", "m/s", "m/s or m/min"},
    [FW_DENSITY] = {"density", "kg/m3", "kg/m3"},
    [FW_KINEMATIC_VISCOSITY] = {"viscosity", "m2/s", "m2/s, cSt, Pa.s or cP"},
    [FW_DYNAMIC_VISCOSITY] = {"viscosity", "Pa.s", "m2/s, cSt, Pa.s or cP"},
    [FW_TENSION] = {"surface tension", "N/m", "N/m or mN/m"},
    [FW_WETTING_RATE] = {"flow rate per width", "m2/s", "m2/s or kg/(m s)"},
    [FW_MASS_WETTING_RATE] = {"flow rate per width", "kg/(m s)", "m2/s or kg/(m s)"},
    [FW_ANGLE] = {"angle", "arc_degree", "deg"},
    [FW_WALL_CLOCK] = {"wall-clock time", "s", "s, min or h"},
    [FW_AREAL_MASS] = {"coating weight", "kg/m2", "g/m2"},
};

enum { LONGEST_UNIT = 40 };

/* What UDUNITS has said of a unit as a measure of a quantity. */
typedef struct {
    char unit[LONGEST_UNIT + 1];
    fw_quantity quantity;
    bool known, fits;
    double si;
} answer;

static struct {
    int count;
    answer said[200];
} answers;

void fw_units_share(MPI_Comm comm) {
    MPI_Bcast(&answers.count, 1, MPI_INT, 0, comm);
    MPI_Bcast(answers.said, answers.count * (int)sizeof(answer), MPI_BYTE, 0, comm);
}

/* False for a unit of something else, and for one with an offset or a logarithm. */
static bool ratio_of(ut_unit *given, ut_unit *wanted, double *ratio) {
    cv_converter *converter = ut_get_converter(given, wanted);
    if (!converter)
        return false;
    *ratio = cv_convert_double(converter, 1);
    const bool linear =
        cv_convert_double(converter, 0) == 0 && cv_convert_double(converter, 2) == 2 * *ratio;
    cv_free(converter);
    return linear && *ratio > 0;
}

static fw_status ask(answer *asked, fw_error *error) {
    static ut_system *table;
    if (!table)
        table = ut_read_xml(NULL);
    if (!table)
        return FW_FAIL(error, FW_IO_FAILURE,
                       "cannot read the UDUNITS table; install its data package, or point "
                       "UDUNITS2_XML_PATH at udunits2.xml");
    ut_unit *given =
                ut_parse(table, fw_usual_spelling(asked->unit, asked->quantity).chars, UT_UTF8),
            *wanted = ut_parse(table, fw_quantities[asked->quantity].si, UT_UTF8);
    asked->known = given != NULL;
    asked->fits = asked->known && ratio_of(given, wanted, &asked->si);
    ut_free(given);
    ut_free(wanted);
    return FW_OK;
}

static fw_status recall_or_ask(answer *asked, fw_error *error) {
    for (const answer *said = answers.said; said < answers.said + answers.count; said++)
        if (said->quantity == asked->quantity && strcmp(said->unit, asked->unit) == 0) {
            *asked = *said;
            return FW_OK;
        }
    FW_TRY(ask(asked, error));
    if (answers.count < FW_COUNT(answers.said))
        answers.said[answers.count++] = *asked;
    return FW_OK;
}

static fw_status convert(const char *unit, fw_quantity quantity, double *si, fw_error *error) {
    const fw_quantity_name *name = &fw_quantities[quantity];
    answer found = {.quantity = quantity};
    snprintf(found.unit, sizeof found.unit, "%s", unit);
    FW_TRY(recall_or_ask(&found, error));
    if (found.fits) {
        *si = found.si;
        return FW_OK;
    }
    if (found.known)
        return FW_REFUSE(error, "'%s' is not a unit of %s; use %s", unit, name->noun,
                         name->examples);
    return FW_REFUSE(
        error, "unknown unit '%s'; use %s, once, at the end of the value (a product needs a *)",
        unit, name->examples);
}

fw_status fw_unit_in_si(const char *unit, fw_quantity quantity, double *si, fw_error *error) {
    if (strlen(unit) > LONGEST_UNIT || strpbrk(unit, ",+@") ||
        (quantity == FW_PURE && strcmp(unit, "%") != 0))
        return FW_REFUSE(error, "cannot read '%.60s' as a unit of %s; use %s (a product needs a *)",
                         unit, fw_quantities[quantity].noun, fw_quantities[quantity].examples);
    if (quantity == FW_ANGLE) {
        static const char *const angles[] = {"rad",     "radian", "radians", "deg", "degree",
                                             "degrees", "\u00b0", "\u00ba",  NULL};
        const int found = fw_find_word(angles, unit);
        *si = found < 3 ? 180 / M_PI : 1;
        return found >= 0 ? FW_OK
                          : FW_REFUSE(error, "'%s' is not a unit of angle; use deg, or none", unit);
    }
    if (fw_doubt_about_unit(unit))
        return FW_REFUSE(error, "'%s' is refused as a unit, since %s; give the %s in %s", unit,
                         fw_doubt_about_unit(unit), fw_quantities[quantity].noun,
                         fw_quantities[quantity].examples);
    const ut_error_message_handler printing = ut_set_error_message_handler(ut_ignore);
    const fw_status status = convert(unit, quantity, si, error);
    ut_set_error_message_handler(printing);
    return status;
}

bool fw_means_no_unit(const char *unit) {
    static const char *const none[] = {
        "1", "-", "none", "dimensionless", "nondimensional", "non-dimensional", "unitless", NULL};
    return fw_find_word(none, unit) >= 0;
}

bool fw_is_foreign_unit(const char *unit) {
    static const char *const units[] = {
        "V",    "mV",   "volt", "volts", "mA",  "L/min", "mL/min", "L/h", "L/s",  "mL/s",    "m3/h",
        "m3/s", "kg/s", "kg/h", "g/s",   "gpm", "rpm",   "counts", "K",   "degC", "\u00b0C", NULL};
    return fw_find_word(units, unit) >= 0;
}

bool fw_is_any_unit(const char *unit) {
    answer found = {.quantity = FW_LENGTH};
    fw_error ignored;
    snprintf(found.unit, sizeof found.unit, "%s", unit);
    const ut_error_message_handler printing = ut_set_error_message_handler(ut_ignore);
    const bool known = recall_or_ask(&found, &ignored) == FW_OK && found.known;
    ut_set_error_message_handler(printing);
    return known && *unit && !strchr(FW_DIGITS, *unit);
}

bool fw_unit_fits(const char *unit, fw_quantity quantity) {
    double si;
    fw_error ignored;
    return *unit && fw_unit_in_si(unit, quantity, &si, &ignored) == FW_OK;
}

fw_status fw_unit_in_model(const char *unit, fw_quantity quantity, const fw_scales *scales,
                           double *factor, fw_error *error) {
    *factor = 1;
    if (!*unit || fw_means_no_unit(unit))
        return FW_OK;
    FW_TRY(fw_unit_in_si(unit, quantity, factor, error));
    if (fw_is_scaled(quantity) && !scales->known)
        return FW_REFUSE(error,
                         "the unit '%s' needs a [fluid] to set the scales; add fluid.name and "
                         "film.speed or film.reynolds, or give a dimensionless value",
                         unit);
    *factor /= fw_scale_of(scales, quantity);
    return FW_OK;
}
