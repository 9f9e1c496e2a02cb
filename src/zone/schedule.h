/* A schedule is the order in which a rank takes the stages and exchanges of a step. Those of the
 * default scheme all give the same bits; each is the fastest on patches of some size. */
#ifndef FW_ZONE_SCHEDULE_H
#define FW_ZONE_SCHEDULE_H

#include "decomposition/layout.h"
#include "filmwave/solver.h"
#include "kernel/traversal.h"

typedef struct fw_zone fw_zone;

/* What any rank may ask of all. */
typedef struct {
    double stop, checkpoint; /* 0 or 1 */
} fw_requests;

/* What the ranks tell each other at the end of a step, in one reduction. All are maxima. */
typedef struct {
    double extremes[FW_EXTREMES];
    fw_requests requested;
    double status;
} fw_reduction;

typedef struct {
    double start, dt, end;
    const fw_statistics *statistics; /* if the film at the start is to be sampled; else NULL */
    fw_reduction reduction;
} fw_step;

typedef struct {
    const char *name;
    int copies;        /* of the film, the state included */
    bool keeps_ghosts; /* of every stage but the last */
    /* Leaves the new film in memory.work, with its ghost cells, and joins the ranks' reductions. */
    void (*take)(fw_zone *zone, fw_step *step);
} fw_schedule;

/* A file each, in schedules/. */
extern const fw_schedule fw_plain_schedule, fw_fused_schedule, fw_overlapped_schedule,
    fw_coupled_schedule, fw_paper_schedule;

/* The same for all ranks. Not collective. */
const fw_schedule *fw_schedule_for(const fw_problem *problem, fw_layout layout);

/* A step whose first stage is in the third copy already; dt is 0 if there is none. */
typedef struct {
    double start, dt;
    bool stiff;
} fw_head_start;

/* What the schedules work in. */
typedef struct {
    fw_fields work;
    fw_fields slid[FW_STAGES]; /* views of it, for each stage's result */
    fw_fields spare;           /* the third copy, if there is one */
    fw_ghost_store ghosts[FW_STAGES - 1];
    double *scratch;
    fw_block_shape block;
    fw_head_start head_start;
} fw_step_memory;

/* Has the zone follow a schedule from now on, and gives it the memory for that. Not collective.
 */
fw_status fw_zone_follow(fw_zone *zone, const fw_schedule *schedule, fw_error *error);
void fw_step_memory_free(fw_step_memory *memory);

/* The bytes that a zone takes on the rank with the most cells. Not collective. */
double fw_zone_bytes(const fw_problem *problem, fw_layout layout);

#endif
