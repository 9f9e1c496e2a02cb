/* The frame in which a film is stepped. docs/strip.md describes that of the strip. */
#ifndef FW_PROBLEM_FRAME_H
#define FW_PROBLEM_FRAME_H

#include <stdbool.h>

typedef enum { FW_FRAME_AUTOMATIC, FW_FRAME_FIXED, FW_FRAME_STRIP } fw_frame;

static inline const char *fw_frame_name(int frame) {
    return frame == FW_FRAME_STRIP ? "strip" : "fixed";
}

/* How the strip's frame divides the film into a near zone, whose cells stand still, and a far zone,
 * whose cells move with the wall. */
typedef struct {
    double start;          /* the highest x of the far zone */
    double cells_per_step; /* the most that the wall moves in one of its steps */
    int refinement;        /* cells of the near zone to one of the laboratory */
    bool demanded;         /* by the user, so that no other frame will do */
} fw_strip_rules;

#endif
