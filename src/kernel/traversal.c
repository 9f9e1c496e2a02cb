#include "kernel/traversal.h"

#include "kernel/denormals.h"

typedef struct {
    const fw_kernel *kernel;
    const fw_stage *stages;
    int count;
    const fw_ghost_store *ghosts; /* of all stages but the last */
    fw_region cells;
} traversal;

static ptrdiff_t seam_size(const fw_patch *patch) {
    return patch->ghost_rows > 0 ? FW_FIELDS * patch->stride : 0;
}

/* The workspace, then a seam for each stage. A block's columns lie on a page each, unless the
 * scratch is a huge page. */
size_t fw_scratch_size(const fw_patch *patch) {
    const size_t needed = FW_WORKSPACE + FW_STAGES * seam_size(patch),
                 huge = FW_HUGE_PAGE / sizeof(double);
    return fw_is_past_cache(patch) && needed < huge ? huge : needed;
}

static bool is_empty(fw_region region) {
    return region.width <= 0 || region.rows <= 0;
}

/* `block` with so many more rows before and after it, as far as rows exist, and moved right. */
static fw_region stretched(fw_region block, int before, int after, int right,
                           const fw_patch *patch) {
    const int first = block.first + right;
    return fw_region_within(
        (fw_region){first, block.width, block.top - before, block.rows + before + after},
        (fw_region){first, block.width, -FW_GHOSTS, patch->nz + 2 * FW_GHOSTS});
}

/* Lists what the stages will be the first to touch in `block`. */
static void look_ahead(const traversal *path, fw_region block, fw_lookahead *ahead) {
    const fw_stage *stage = path->stages;
    const fw_patch *patch = stage->patch;
    const int lag = FW_GHOSTS * (path->count - 1);
    ahead->count = ahead->fetched = 0;
    if (is_empty(block))
        return;
    const fw_region stencil = stretched(block, lag > 0 ? lag : FW_GHOSTS, FW_GHOSTS, FW_PAD, patch);
    fw_lookahead_add(ahead, stage->from, 0, FW_FIELDS, stencil);
    fw_lookahead_add(ahead, stage->base == stage->from ? stage->to : stage->base, 0, FW_FIELDS,
                     stretched(block, 2 * lag, 0, 0, patch));
    const fw_statistics *statistics = stage->statistics;
    if (statistics && statistics->count == FW_BATCH)
        fw_lookahead_add(ahead, &statistics->planes, 0, FW_STATISTICS_PLANES, block);
    else if (statistics)
        fw_lookahead_add(ahead, &statistics->planes, fw_waiting_plane(statistics), 1, block);
    for (int k = 0; k < path->count; k++) {
        const fw_gas_fields *gas = stage[k].gas;
        if (!gas || (k > 0 && gas == stage->gas))
            continue;
        const fw_region shear = stretched(block, lag + FW_GHOSTS, FW_GHOSTS, FW_PAD, patch),
                        gradient = stretched(block, lag, 0, 0, patch);
        fw_lookahead_add(ahead, &gas->shear_x, 0, 1, shear);
        fw_lookahead_add(ahead, &gas->shear_z, 0, 1, shear);
        fw_lookahead_add(ahead, &gas->gradient_x, 0, 1, gradient);
        fw_lookahead_add(ahead, &gas->gradient_z, 0, 1, gradient);
    }
    ahead->per_row = ahead->count / (path->count * block.rows) + 1;
}

/* The block after `block` in `area`; its top lies past the area if there is none. */
static fw_region next_block(fw_region block, fw_region area) {
    block.first += block.width;
    if (block.first >= area.first + area.width)
        block = (fw_region){area.first, block.width, block.top + block.rows, block.rows};
    return block;
}

/* The ghost cells that stage k's result has in `block`. Those of an open end copy the film, and
 * are filled once the block holds the cell that they copy. */
static void restore_ghosts(const traversal *path, int k, fw_region block) {
    const fw_stage *stage = &path->stages[k];
    const int end = block.first + block.width, nx = stage->patch->nx;
    const bool at_end[] = {block.first <= 0 && end > 0, block.first < nx + FW_GHOSTS && end > nx};
    const fw_region cells = fw_region_within(block, path->cells);
    if (cells.width == block.width && cells.rows == block.rows && !at_end[FW_LOW])
        return;
    fw_ghosts_restore(&path->ghosts[k], stage->to, block);
    for (int side = FW_LOW; side <= FW_HIGH; side++)
        if (at_end[side] && stage->boundary->x[side] == FW_EDGE_OPEN)
            fw_boundary_fill_end(stage->boundary, stage->patch, stage->to, side, cells.top,
                                 cells.rows);
}

static fw_seam seam_of(const traversal *path, int k, fw_region cells) {
    return (fw_seam){path->stages->scratch + FW_WORKSPACE + k * seam_size(path->stages->patch),
                     cells.top > path->cells.top};
}

static void run(const traversal *path) {
    const fw_patch *patch = path->stages->patch;
    const fw_model_kernel *kernel = path->kernel->models[path->stages->problem->film.model];
    const bool fetching = fw_is_past_cache(patch);
    /* Fused, the first stage starts early to take in its ghost cells, and the last ends late. */
    const int early = path->count > 1, extra = early + path->count - 1;
    const fw_region area = {path->cells.first - early * FW_PAD, path->cells.width + extra * FW_PAD,
                            path->cells.top - early * FW_GHOSTS,
                            path->cells.rows + extra * FW_GHOSTS};
    const fw_block_shape shape = path->stages->block;
    fw_region block = {area.first, patch->ghost_rows ? shape.width : FW_TILE, area.top, shape.rows};
    fw_lookahead ahead;
    ahead.count = ahead.fetched = ahead.per_row = 0;
    const unsigned mode = fw_flush_denormals();
    for (; block.top < area.top + area.rows; block = next_block(block, area)) {
        if (fetching)
            look_ahead(path, fw_region_within(next_block(block, area), path->cells), &ahead);
        fw_region lagging = block;
        for (int k = 0; k < path->count; k++, lagging.first -= FW_PAD, lagging.top -= FW_GHOSTS) {
            const fw_region cells = fw_region_within(lagging, path->cells);
            if (!is_empty(cells))
                kernel->high_order(&path->stages[k], cells, seam_of(path, k, cells), &ahead);
            if (k < path->count - 1)
                restore_ghosts(path, k, lagging);
        }
    }
    fw_restore_denormals(mode);
}

static fw_region all_of(const fw_patch *patch) {
    return (fw_region){0, patch->nx, 0, patch->nz};
}

void fw_traverse(const fw_kernel *kernel, const fw_stage *stage) {
    run(&(traversal){kernel, stage, 1, NULL, all_of(stage->patch)});
}

void fw_traverse_region(const fw_kernel *kernel, const fw_stage *stage, fw_region cells) {
    if (!is_empty(cells))
        run(&(traversal){kernel, stage, 1, NULL, cells});
}

fw_region fw_interior(const fw_patch *patch, const fw_edge x[2], const fw_edge z[2]) {
    const int across = patch->nx >= 3 * FW_LEAST_WIDTH ? FW_LEAST_WIDTH : FW_PAD;
    const int down = !patch->ghost_rows               ? 0
                     : patch->nz >= 3 * FW_LEAST_ROWS ? FW_LEAST_ROWS
                                                      : FW_GHOSTS;
    const int first = x[FW_LOW] == FW_EDGE_SHARED ? across : 0,
              top = z[FW_LOW] == FW_EDGE_SHARED ? down : 0,
              end =
                  x[FW_HIGH] == FW_EDGE_SHARED ? (patch->nx - across) / FW_PAD * FW_PAD : patch->nx,
              bottom = z[FW_HIGH] == FW_EDGE_SHARED ? patch->nz - down : patch->nz;
    const fw_region interior = {first, end - first, top, bottom - top};
    return is_empty(interior) ? (fw_region){0} : interior;
}

void fw_traverse_rim(const fw_kernel *kernel, const fw_stage *stage, int depth) {
    const int nx = stage->patch->nx, nz = stage->patch->nz, right = (nx - depth) / FW_PAD * FW_PAD;
    const fw_edge *x = stage->boundary->x;
    /* In the order that a sliding stage needs. */
    const fw_region sides[] = {
        {0, nx, 0, depth},
        {0, x[FW_LOW] != FW_EDGE_OPEN ? depth : 0, depth, nz - 2 * depth},
        {right, x[FW_HIGH] != FW_EDGE_OPEN ? nx - right : 0, depth, nz - 2 * depth},
        {0, nx, nz - depth, depth}};
    fw_stage unsampled = *stage;
    unsampled.statistics = NULL;
    for (int k = 0; k < FW_COUNT(sides); k++)
        fw_traverse_region(kernel, &unsampled, sides[k]);
}

void fw_traverse_fused(const fw_kernel *kernel, const fw_stage stages[FW_STAGES],
                       const fw_ghost_store ghosts[FW_STAGES - 1]) {
    run(&(traversal){kernel, stages, FW_STAGES, ghosts, all_of(stages->patch)});
}
