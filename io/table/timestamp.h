/* Dates and times of day, as loggers write them. */
#ifndef FW_IO_TABLE_TIMESTAMP_H
#define FW_IO_TABLE_TIMESTAMP_H

#include <stdbool.h>

enum { FW_DATE_ORDERS = 11 };

typedef struct {
    bool has_date, has_clock;
    bool lacks_hours;            /* as a spreadsheet's 59:59.9 does */
    double days[FW_DATE_ORDERS]; /* since 1970, for each order of day, month and year; NaN if it
                                    does not fit */
    double seconds;              /* since midnight, in UTC if it names its zone */
} fw_timestamp;

/* False unless all of the text is a date, a time of day, or the one and then the other. */
bool fw_read_timestamp(const char *text, fw_timestamp *stamp);

#endif
