/* A whole run: from a case to its result file and checkpoint. */
#ifndef FILMWAVE_RUN_H
#define FILMWAVE_RUN_H

#include <stdbool.h>
#include <stdint.h>

#include "filmwave/case.h"

typedef enum { FW_START_NEW, FW_START_OVERWRITE, FW_START_RESUME } fw_start;

typedef struct {
    double time, end;
    int64_t steps;
    double seconds_left, cell_steps_per_second;
} fw_progress;

/* Zero is a good value for every member. The functions are called on every rank. */
typedef struct {
    fw_start start;
    double seconds_spent; /* before this call; counts towards time.wall_limit */
    void *context;
    void (*warn)(void *context, const char *message);
    void (*progress)(void *context,
                     const fw_progress *progress); /* a hundred times a second at most */
    bool (*should_stop)(
        void *context); /* every step; true on any rank stops all, with a checkpoint */
} fw_run_options;

typedef enum {
    FW_TIME_KERNEL,
    FW_TIME_EXCHANGE,
    FW_TIME_REDUCTION,
    FW_TIME_OUTPUT,
    FW_TIME_CHECKPOINT,
    FW_TIMERS
} fw_timer;

typedef struct {
    int64_t steps;       /* since t = 0 */
    int64_t steps_taken; /* by this call, which the timers cover */
    int64_t records;
    double time;
    int ranks_x, ranks_z;
    const char *simd;
    double stepping_seconds;
    double seconds[FW_TIMERS]; /* means over the ranks */
    double imbalance;          /* the slowest rank's kernel time over the mean, less 1 */
    double low_order_share;    /* see docs/numerics.md */
    bool already_finished;     /* a resume found nothing to do */
} fw_run_summary;

/* Collective. `summary` is filled also when the run stops early or breaks down. */
FW_PUBLIC fw_status fw_run(MPI_Comm comm, const fw_case *setup, const fw_run_options *options,
                           fw_run_summary *summary, fw_error *error);

#endif
