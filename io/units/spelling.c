#include "io/units/spelling.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

/* All are matched in any letter case. Mega and milli differ only by case, so MPa is not here, and
 * MM is: nobody means megametres. */
// clang-format off
static const char *const wholes[][2] = {
    {"cP", "mPa.s"}, {"mPas", "mPa.s"}, {"mPa.s", "mPa.s"}, {"mPa s", "mPa.s"}, {"mPa*s", "mPa.s"},
    {"Pas", "Pa.s"}, {"Pa.s", "Pa.s"}, {"Pa s", "Pa.s"}, {"Pa*s", "Pa.s"}, {"mpm", "m/min"},
    {"1/s", "Hz"}, {"dyn/cm", "mN/m"}, {"N/m", "N/m"}, {"mN/m", "mN/m"}, {"\u00b5m", "um"},
    {"\u03bcm", "um"}, {"\u039cm", "um"}, {"kg/m\u00b3", "kg/m3"}, {"gsm", "g/m2"},
    {"m\u00b2/s", "m2/s"}, {"kg/ms", "kg/(m s)"}, {"kg/(ms)", "kg/(m s)"}, {"kg/m s", "kg/(m s)"},
    {"kg/m.s", "kg/(m s)"}, {"kg/m*s", "kg/(m s)"}, {"g/m\u00b2", "g/m2"}, {"g/sqm", "g/m2"},
    {"N/m2", "Pa"}, {"N/m^2", "Pa"}, {"N/m\u00b2", "Pa"}, {"barg", "bar"}, {"mbarg", "mbar"},
    {"psig", "psi"}, {"kPag", "kPa"}, {"mmH2O", "9.80665 Pa"}, {"mmWC", "9.80665 Pa"},
    {"mmWS", "9.80665 Pa"}, {"inH2O", "inch_H2O_39F"}, {"fpm", "ft/min"}, {"msec", "ms"},
    {"usec", "us"}, {"micron", "um"}, {"microns", "um"}, {"mu m", "um"}, {"mum", "um"},
    {"\\mu m", "um"}, {"$\\mu$m", "um"}, {"\u00b5 m", "um"}, {"\u00b5", "um"}, {"\u03bc", "um"},
    {"thou", "mil"}, {"mils", "mil"}, {"in.", "inch"}, {"mph", "mile/h"}, {"kph", "km/h"},
    {"kmh", "km/h"}, {"fps", "ft/s"}, {"oz/sq ft", "avoirdupois_ounce/ft2"},
    {"oz/sqft", "avoirdupois_ounce/ft2"}, {"g/sq m", "g/m2"}, {"bar(g)", "bar"}, {"kPa(g)", "kPa"},
    {"kg/m-s", "kg/(m s)"}, {"Ns/m2", "Pa.s"}, {"Ns/m^2", "Pa.s"}, {"Pa-s", "Pa.s"},
    {"inWC", "inch_H2O_39F"}, {"dyn/cm2", "0.1 Pa"},};

/* Within any unit. */
static const char *const words[][2] = {
    {"Hz", "Hz"}, {"Pa", "Pa"}, {"bar", "bar"}, {"cSt", "cSt"}, {"cm", "cm"}, {"h", "h"},
    {"hPa", "hPa"}, {"kHz", "kHz"}, {"kPa", "kPa"}, {"m", "m"}, {"mbar", "mbar"}, {"min", "min"},
    {"mm", "mm"}, {"ms", "ms"}, {"psi", "psi"}, {"s", "s"}, {"um", "um"}, {"us", "us"},
    {"km", "km"}, {"ft", "ft"}, {"in", "in"}, {"kg", "kg"}, {"g", "g"}, {"sec", "s"}, {"secs", "s"},
    {"mins", "min"}, {"hr", "h"}, {"hrs", "h"}, {"gm", "g"}, {"gms", "g"},
    {"oz", "avoirdupois_ounce"}, {"ounce", "avoirdupois_ounce"}, {"ounces", "avoirdupois_ounce"},
    {"lbs", "lb"},};

/* Those whose meaning follows from what they measure. */
static const struct {
    const char *typed, *meant;
    fw_quantity quantity;
} by_quantity[] = {
    {"cps", "Hz", FW_FREQUENCY}, {"cps", "mPa.s", FW_DYNAMIC_VISCOSITY}, {"P", "poise", FW_DYNAMIC_VISCOSITY},
    {"cs", "cSt", FW_KINEMATIC_VISCOSITY}, {"kg/cm2", "kgf/cm2", FW_PRESSURE},
    {"kg/cm^2", "kgf/cm2", FW_PRESSURE}, {"lb/in2", "psi", FW_PRESSURE}, {"lb/in^2", "psi", FW_PRESSURE}};
// clang-format on

static size_t letters_at(const char *at) {
    size_t length = 0;
    while (isalpha((unsigned char)at[length]) || at[length] == '_' ||
           (unsigned char)at[length] >= 0xc3 || ((unsigned char)at[length] == 0xb5))
        length++;
    return length;
}

static bool is_word(const char *at, size_t length, const char *word) {
    return strlen(word) == length && strncasecmp(at, word, length) == 0;
}

fw_spelling fw_usual_spelling(const char *unit, fw_quantity quantity) {
    fw_spelling usual = {""};
    const char *whole = NULL;
    for (int k = 0; k < FW_COUNT(wholes); k++)
        whole = strcasecmp(unit, wholes[k][0]) == 0 ? wholes[k][1] : whole;
    for (int k = 0; k < FW_COUNT(by_quantity); k++)
        if (by_quantity[k].quantity == quantity && strcasecmp(unit, by_quantity[k].typed) == 0)
            whole = by_quantity[k].meant;
    for (const char *at = whole ? whole : unit; *at;) {
        const size_t letters = letters_at(at), length = letters ? letters : 1,
                     used = strlen(usual.chars);
        const char *meant = NULL;
        /* The H of mmH2O is no hour. */
        for (int k = 0; k < FW_COUNT(words) && !whole && strncasecmp(at, "H2O", 3) != 0; k++)
            meant = is_word(at, length, words[k][0]) ? words[k][1] : meant;
        snprintf(usual.chars + used, sizeof usual.chars - used, "%.*s",
                 (int)(meant ? strlen(meant) : length), meant ? meant : at);
        at += length;
    }
    return usual;
}

/* UDUNITS takes a radian for 1, and so a turn for 2 pi. */
static bool is_angular(const char *unit) {
    static const char *const parts[] = {"rad",  "rpm", "rps",      "cyc",   "deg",
                                        "turn", "rev", "rotation", "circle"};
    for (int k = 0; k < FW_COUNT(parts); k++)
        if (strcasestr(unit, parts[k]))
            return true;
    return false;
}

const char *fw_doubt_about_unit(const char *unit) {
    static const char *const doubts[][2] = {{"gr", "it may be a grain or a gram"},
                                            {"ton", "there are several tons"},
                                            {"tons", "there are several tons"},
                                            {"mt", "it may be a metric ton or a thousandth of one"},
                                            {"psia", "pressures here are above the atmosphere's"},
                                            {"bara", "pressures here are above the atmosphere's"},
                                            {"ppm", "it holds a factor"},
                                            {"pi", "it holds a factor"}};
    if (fw_starts_with(unit, "1/") && isdigit((unsigned char)unit[2]))
        return "it holds a fraction";
    if (is_angular(unit))
        return "it is an angular unit, ambiguous by a factor of 2 pi";
    if ((fw_starts_with(unit, "ms") || fw_starts_with(unit, "mmin")) && strpbrk(unit, "-\u207b") &&
        !strchr(unit, ' '))
        return "its m may be a metre or mean milli";
    for (const char *at = unit; *at;) {
        const size_t length = letters_at(at);
        for (int k = 0; k < FW_COUNT(doubts); k++)
            if (is_word(at, length, doubts[k][0]))
                return doubts[k][1];
        if (at > unit && (*at == '%' || (at[-1] == ' ' && isdigit((unsigned char)*at) &&
                                         at - 1 > unit && !strchr("*/^(", at[-2]))))
            return "it holds a factor";
        at += length ? length : 1;
    }
    return NULL;
}
