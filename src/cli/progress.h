/* Progress on stderr: a bar on a terminal, a line now and then in a log. */
#ifndef FW_CLI_PROGRESS_H
#define FW_CLI_PROGRESS_H

#include "campaign/campaign.h"
#include "cli/command.h"

typedef struct {
    const invocation *call;
    bool terminal, drawn;
    double next, interval;
    fw_message_unit time_unit;
} meter;

meter meter_start(const invocation *call);

/* Shows `text` beside the share that is done, if it is time to. */
void meter_show(meter *m, double share, const char *format, ...) FW_PRINTF(3);

/* Wipes the bar, before other output. */
void meter_clear(meter *m);

/* Run options that report to the meter, stop on signals, and follow --resume and --overwrite. */
fw_status metered_options(meter *m, fw_run_options *options, fw_error *error);

/* Options for checking a campaign's members that report to the meter. */
fw_planning_options metered_planning(meter *m);

#endif
