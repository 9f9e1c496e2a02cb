#include "base/stopwatch.h"
#include "solver/solver.h"

void fw_stage_with_exchange(fw_solver *solver, const fw_stage *stage) {
    const fw_domain *domain = &solver->domain;
    const fw_region in = fw_interior(stage->patch, solver->boundary.x, solver->boundary.z);
    const int nx = stage->patch->nx, right = in.first + in.width, below = in.top + in.rows;
    const fw_region rim[] = {{0, nx, 0, in.top},
                             {0, in.first, in.top, in.rows},
                             {right, nx - right, in.top, in.rows},
                             {0, nx, below, stage->patch->nz - below}};
    for (int k = 0; k < FW_COUNT(rim); k++)
        fw_traverse_region(solver->kernel, stage, rim[k]);
    double waited = -fw_now();
    fw_exchange_begin(domain, stage->to);
    waited += fw_now();
    for (int top = in.top; top < below; top += stage->block.rows) {
        fw_traverse_region(solver->kernel, stage,
                           fw_region_within((fw_region){0, nx, top, stage->block.rows}, in));
        fw_exchange_nudge(domain);
    }
    waited -= fw_now();
    fw_exchange_end(domain, stage->to);
    solver->seconds[FW_TIME_EXCHANGE] += waited + fw_now();
}
