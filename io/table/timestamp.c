#include "io/table/timestamp.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "base/text.h"

static const char *const orders[FW_DATE_ORDERS] = {
    "%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y",    "%m %d %y", "%y %m %d",
    "%d %b %Y", "%d %b %y", "%b %d %Y", "%a %b %d %Y", "%Y%m%d"};

static bool read_date(const char *text, size_t length, fw_timestamp *stamp) {
    char plain[64];
    snprintf(plain, sizeof plain, "%.*s", (int)length, text);
    for (char *at = strpbrk(plain, "-/.,_"); at; at = strpbrk(at, "-/.,_"))
        *at = ' ';
    const char *date = fw_trim(plain);
    for (int k = 0; k < FW_DATE_ORDERS; k++) {
        struct tm parts = {0};
        const char *end = strptime(date, orders[k], &parts);
        /* strptime would also read fields that nothing separates. */
        const bool spaced = strchr(date, ' ') != strrchr(date, ' '),
                   fits = end && !*end && parts.tm_year >= 0 && parts.tm_year < 300 &&
                          (strchr(orders[k], ' ') ? spaced : strlen(date) == 8);
        stamp->days[k] = fits ? (double)timegm(&parts) / 86400 : NAN;
        stamp->has_date |= fits;
    }
    return stamp->has_date;
}

static int take_digits(const char **at, double *value) {
    const int count = (int)strspn(*at, FW_DIGITS);
    *value = 0;
    for (int k = 0; k < count; k++)
        *value = 10 * *value + (*(*at)++ - '0');
    return count;
}

static bool read_zone(const char *at, fw_timestamp *stamp) {
    at += strncasecmp(at, "UTC", 3) == 0 || strncasecmp(at, "GMT", 3) == 0 ? 3 : 0;
    struct tm zone = {0};
    const char *end = *at ? strptime(at, "%z", &zone) : at;
    stamp->seconds -= (double)zone.tm_gmtoff;
    return end && !*end;
}

/* h:mm:ss with any fraction; or h:mm after a date; or a stopwatch's m:ss.s. */
static bool read_clock(const char *at, fw_timestamp *stamp) {
    double parts[3] = {0}, fraction = 0;
    int count = 0, decimals = 0;
    do {
        at += count > 0;
        if (take_digits(&at, &parts[count++]) == 0)
            return false;
    } while (count < 3 && *at == ':');
    if (*at && strchr(".,:", *at) && isdigit((unsigned char)at[1])) {
        at++;
        decimals = take_digits(&at, &fraction);
    }
    if (count == 2 && decimals == 0 && !stamp->has_date)
        return false;
    at += *at == ' ';
    if (strncasecmp(at, "AM", 2) == 0 || strncasecmp(at, "PM", 2) == 0) {
        parts[0] = fmod(parts[0], 12) + 12 * (toupper((unsigned char)*at) == 'P');
        at += 2 + (at[2] == ' ');
    }
    stamp->has_clock = true;
    stamp->lacks_hours = count == 2 && decimals > 0;
    stamp->seconds = (stamp->lacks_hours ? 60 * parts[0] + parts[1]
                                         : 3600 * parts[0] + 60 * parts[1] + parts[2]) +
                     fraction / pow(10, decimals);
    return read_zone(at, stamp);
}

bool fw_read_timestamp(const char *text, fw_timestamp *stamp) {
    const size_t length = strlen(text);
    const char *clock = strchr(text, ':');
    *stamp = (fw_timestamp){0};
    if (length < 6 || length > 60 || !strpbrk(text, FW_DIGITS))
        return false;
    if (!clock)
        return read_date(text, length, stamp);
    while (clock > text && isdigit((unsigned char)clock[-1]))
        clock--;
    return (clock == text || read_date(text, (size_t)(clock - 1 - text), stamp)) &&
           read_clock(clock, stamp);
}
