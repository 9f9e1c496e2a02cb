#include "zone/schedule.h"

#include <stdlib.h>

#include "zone/zone.h"

const fw_schedule *fw_schedule_for(const fw_problem *problem, fw_layout layout) {
    const fw_patch patch = fw_layout_largest(&problem->grid, layout);
    if (problem->scheme.name != FW_HIGH_ORDER)
        return &fw_paper_schedule;
    if (fw_gas_feels_film(problem))
        return &fw_coupled_schedule;
    /* On larger patches, the third copy costs more time than a network does. */
    if (layout.ranks_x * layout.ranks_z > 1 && patch.size <= FW_CACHED_CELLS / 2)
        return &fw_overlapped_schedule;
    /* At these least sides, the rim costs a tenth more arithmetic. */
    if (fw_is_past_cache(&patch) && patch.nx >= 128 && patch.nz >= 48)
        return &fw_fused_schedule;
    return &fw_plain_schedule;
}

/* Counts a field as spanwise whenever it might be. */
static int gas_planes(const fw_problem *problem) {
    const fw_expression *formula = problem->gas.formula;
    const unsigned sampled = problem->gas.samples.open ? FW_USES_Z | FW_USES_T : 0,
                   jet = fw_jet_uses(&problem->jet);
    const int felt = fw_gas_feels_film(problem);
    unsigned uses[FW_GAS_FIELDS];
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        uses[field] = formula[field].uses | sampled | (field != FW_GAS_SHEAR_Z ? jet : 0) |
                      (formula[field].uses & FW_USES_H ? FW_USES_Z : 0);
    const unsigned pressure = uses[0], shear_x = uses[1], shear_z = uses[2];
    const int snapshots = felt * FW_GAS_TRIALS +
                          ((pressure | shear_x | shear_z) & FW_USES_T || fw_moves_with_wall(problem)
                               ? fw_gas_snapshots(problem)
                               : 1);
    return (pressure & FW_USES_Z ? 1 + 2 * snapshots : 0) + (shear_x & FW_USES_Z ? snapshots : 0) +
           (shear_z & FW_USES_Z ? snapshots : 0) + (sampled ? 2 * FW_GAS_FIELDS : 0) + felt;
}

/* The doubles that a zone holds for each cell. */
static int planes_of(const fw_problem *problem, const fw_schedule *schedule,
                     const fw_patch *patch) {
    return schedule->copies * patch->fields +
           (isnan(problem->statistics_from) ? 0 : FW_STATISTICS_PLANES) + gas_planes(problem);
}

double fw_zone_bytes(const fw_problem *problem, fw_layout layout) {
    const fw_patch patch = fw_layout_largest(&problem->grid, layout);
    const fw_schedule *schedule = fw_schedule_for(problem, layout);
    const int planes = planes_of(problem, schedule, &patch), rows = 4;
    const size_t ghosts =
        schedule->keeps_ghosts ? (FW_STAGES - 1) * fw_ghost_store_size(&patch) : 0;
    return sizeof(double) *
           ((double)planes * (double)patch.size + (double)rows * (double)patch.stride +
            (double)ghosts + (double)fw_scratch_size(&patch));
}

fw_status fw_zone_follow(fw_zone *zone, const fw_schedule *schedule, fw_error *error) {
    const fw_patch *patch = &zone->domain.patch;
    fw_step_memory *memory = &zone->memory;
    fw_step_memory_free(memory);
    zone->schedule = schedule;
    memory->block = fw_block_for(fw_caches_found(), planes_of(&zone->problem, schedule, patch));
    FW_TRY(fw_fields_allocate(&memory->work, patch, patch->fields, false, error));
    if (schedule->copies > 2)
        FW_TRY(fw_fields_allocate(&memory->spare, patch, patch->fields, false, error));
    for (int k = 0; k < FW_COUNT(memory->ghosts) && schedule->keeps_ghosts; k++)
        FW_TRY(fw_ghost_store_allocate(&memory->ghosts[k], patch, error));
    return fw_allocate_aligned(&memory->scratch, fw_scratch_size(patch), error);
}

void fw_step_memory_free(fw_step_memory *memory) {
    fw_fields_free(&memory->work);
    fw_fields_free(&memory->spare);
    for (int k = 0; k < FW_COUNT(memory->ghosts); k++)
        fw_ghost_store_free(&memory->ghosts[k]);
    free(memory->scratch);
    *memory = (fw_step_memory){0};
}
