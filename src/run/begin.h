/* How a run begins: afresh, or from its checkpoint. */
#ifndef FW_RUN_BEGIN_H
#define FW_RUN_BEGIN_H

#include "run/recorder.h"

/* Takes the lock, fills the solver and opens the result; bad input is found before any file
 * changes. Sets summary->already_finished, and opens nothing, if a resume finds no work left.
 * Collective. */
fw_status fw_begin(fw_recorder *recorder, fw_start start, fw_lock *lock, fw_adviser adviser,
                   fw_run_report *report, fw_error *error);

#endif
