/* A table with rows for many operating points. A point that fails leaves the others alone. */
#ifndef FW_CLI_SHEET_H
#define FW_CLI_SHEET_H

#include "campaign/points.h"
#include "cli/progress.h"

typedef struct {
    const invocation *call;
    fw_operating_points points;
    fw_text csv;
    meter progress;
    int failed, warned;
    fw_error first_failure;
} sheet;

/* For the points of --table or of a [sweep], or else for the case alone. Close it also after a
 * failure. */
fw_status sheet_open(sheet *s, const invocation *call, const fw_settings *settings,
                     fw_error *error);
void sheet_close(sheet *s);

/* Gathers warnings for a row's last column. */
fw_adviser note_taker(fw_error *note);

/* An empty cell for NaN. */
void add_number(sheet *s, double number);
void end_row(sheet *s, const fw_error *note);

/* Counts a point as done, and passes the first few notes on as warnings. */
void tell_of_point(sheet *s, int point, bool failed, const fw_error *note);

/* Writes --output if it is given, and else puts the text in the JSON object or, if `shown`, on
 * stdout. Refuses a sheet whose points have all failed. */
fw_status hand_in(sheet *s, bool shown, fw_error *error);

/* Fails if any point did. */
fw_status sheet_status(const sheet *s, const char *lacking, fw_error *error);

#endif
