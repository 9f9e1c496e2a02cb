/* A solver's state as bytes. To take one up, or to start again, a solver builds its zones anew: no
 * cache of the old film can then leak into the new one, and a failure loses nothing. */
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "filmwave/library.h"
#include "io/input/input.h"
#include "run/case_solver.h"
#include "setup/load.h"

_Static_assert(sizeof((fw_solver *)0)->fingerprints == FW_INPUTS * sizeof(double), "one for each");

static const char kind[] = "filmwave " FW_VERSION " state";

typedef struct {
    int inlet, initial;
} seeds;

/* The case's text follows it, and then the planes. */
typedef struct {
    uint64_t checksum; /* of all that follows it */
    char kind[32];
    uint64_t size, text_size;
    int rank, ranks, ranks_x, frame;
    seeds of_case, of_film;
    bool holds[FW_GAS_FIELDS];
    struct {
        bool is_due, has_shear;
    } jump;
    double fingerprints[FW_INPUTS];
    fw_clock clocks[FW_ZONES];
} header;

static size_t text_size(const fw_case *setup) {
    return (strlen(setup->text) / sizeof(double) + 1) * sizeof(double);
}

static uint64_t checksum_of(const header *head) {
    return fw_checksum((const double *)head + 1, head->size / sizeof(double) - 1, 0);
}

/* Counts values, and copies them if it has a place. */
typedef struct {
    double *values;
    size_t count;
    bool loads;
} cursor;

static void pass_plane(cursor *c, const fw_patch *patch, const fw_fields *fields, int field) {
    const size_t bytes = (size_t)patch->nx * sizeof(double);
    for (int j = 0; j < patch->nz; j++, c->count += (size_t)patch->nx)
        if (c->values && c->loads)
            memcpy(fw_row(fields, field, j), c->values + c->count, bytes);
        else if (c->values)
            memcpy(c->values + c->count, fw_row(fields, field, j), bytes);
}

/* A far zone is kept as it was before its last step, which fw_solver_resume takes again. */
static bool is_ahead(const fw_solver *solver, int which) {
    return which == FW_FAR && solver->far.zone->last_step > 0;
}

static void pass_films(cursor *c, const fw_solver *solver) {
    for (int k = 0; k < FW_ZONES; k++) {
        const fw_zone *zone = fw_zone_of(solver, k);
        for (int field = 0; zone && field < zone->domain.patch.fields; field++) {
            pass_plane(c, &zone->domain.patch,
                       is_ahead(solver, k) ? &zone->memory.work : &zone->state, field);
            if (field > 0 && zone->jump.has_shear)
                pass_plane(c, &zone->domain.patch, &zone->jump.shear, field - 1);
        }
    }
}

static void pass_all(cursor *c, const fw_solver *solver) {
    for (int field = 0; solver->near && field < FW_GAS_FIELDS; field++)
        if (solver->near->callers.holds[field])
            pass_plane(c, &solver->near->domain.patch, &solver->near->callers.held, field);
    pass_films(c, solver);
}

size_t fw_solver_state_size(const fw_solver *solver) {
    cursor c = {0};
    pass_all(&c, solver);
    return sizeof(header) + text_size(solver->made_from) + c.count * sizeof(double);
}

void fw_solver_state(const fw_solver *solver, void *state) {
    const fw_case *setup = solver->made_from;
    header *head = memset(state, 0, sizeof(header) + text_size(setup));
    memcpy(head->kind, kind, sizeof kind);
    head->size = fw_solver_state_size(solver);
    head->text_size = text_size(setup);
    head->rank = solver->domain->rank;
    head->ranks = solver->domain->ranks;
    head->ranks_x = solver->domain->layout.ranks_x;
    head->frame = solver->problem.frame;
    head->of_case = (seeds){setup->inlet.seed, setup->initial.noise.seed};
    head->of_film = (seeds){solver->problem.inlet.seed, solver->problem.initial_noise.seed};
    memcpy(head->fingerprints, solver->fingerprints, sizeof head->fingerprints);
    head->clocks[FW_NEAR] = *solver->clock;
    if (solver->near) {
        memcpy(head->holds, solver->near->callers.holds, sizeof head->holds);
        head->jump.is_due = solver->near->jump.is_due;
        head->jump.has_shear = solver->near->jump.has_shear;
    }
    if (solver->far.zone)
        head->clocks[FW_FAR] =
            is_ahead(solver, FW_FAR) ? solver->far.before : solver->far.zone->clock;
    char *text = memcpy(head + 1, setup->text, strlen(setup->text));
    pass_all(&(cursor){(double *)(text + head->text_size)}, solver);
    head->checksum = checksum_of(head);
}

static fw_status check_state(const fw_solver *solver, const header *head, size_t size,
                             fw_error *error) {
    if (size < sizeof *head || strncmp(head->kind, kind, sizeof kind) != 0)
        return FW_REFUSE(error, "this is no state of filmwave " FW_VERSION "; to go on in another "
                                "release, use a run's checkpoint");
    if (head->size != size || head->checksum != checksum_of(head))
        return FW_REFUSE(error, "the state is damaged or cut short; take another");
    if (head->rank != solver->domain->rank || head->ranks != solver->domain->ranks ||
        head->ranks_x != solver->domain->layout.ranks_x)
        return FW_REFUSE(error,
                         "the state is that of rank %d of %d, with %d along x; give each rank "
                         "its own, on the same process grid",
                         head->rank, head->ranks, head->ranks_x);
    const char *text = (const char *)(head + 1);
    fw_case alike = *solver->made_from;
    alike.inlet.seed = head->of_case.inlet;
    alike.initial.noise.seed = head->of_case.initial;
    return strcmp(text, alike.text) == 0
               ? FW_OK
               : fw_case_check_continues(&alike, text, "the state", error);
}

static fw_status check_moment(MPI_Comm comm, const header *head, fw_error *error) {
    const fw_clock *clock = &head->clocks[FW_NEAR];
    const double marks[] = {clock->time,       clock->steps,        clock->extremes[FW_THICKEST],
                            head->frame,       head->of_film.inlet, head->of_film.initial,
                            head->jump.is_due, head->jump.has_shear};
    bool alike = true;
    for (int k = 0; k < FW_COUNT(marks); k++)
        alike &= fw_maximum(comm, marks[k]) == -fw_maximum(comm, -marks[k]);
    return alike ? FW_OK
                 : FW_REFUSE(error, "the ranks' states are not of one moment; take them together");
}

static fw_status open_again(const fw_solver *solver, seeds with, int frame, fw_solver **fresh,
                            fw_error *error) {
    fw_problem problem = fw_case_problem(solver->made_from);
    problem.inlet.seed = with.inlet;
    problem.initial_noise.seed = with.initial;
    problem.frame = frame;
    return fw_solver_open(solver->domain->comm, &problem, solver->domain->layout, fresh, error);
}

static fw_status load_callers_gas(fw_zone *zone, const header *head, cursor *c, fw_error *error) {
    const double *held[FW_GAS_FIELDS] = {0};
    for (int field = 0; field < FW_GAS_FIELDS; field++)
        if (head->holds[field]) {
            held[field] = c->values + c->count;
            c->count += (size_t)zone->domain.patch.nx * (size_t)zone->domain.patch.nz;
        }
    FW_TRY(fw_zone_hold_gas(zone, held, error));
    FW_TRY(head->jump.has_shear ? fw_zone_expect_jump(zone, error) : FW_OK);
    zone->jump.is_due = head->jump.is_due;
    zone->jump.has_shear = head->jump.has_shear;
    return FW_OK;
}

static fw_status load(fw_solver *fresh, const fw_case *setup, header *head, fw_error *error) {
    cursor c = {(double *)((char *)(head + 1) + head->text_size), .loads = true};
    FW_TRY(
        fw_input_fingerprints_for_resume(fresh->domain->comm, setup, fresh->fingerprints, error));
    for (int input = FW_GAS_INPUT; input < FW_INPUTS; input++)
        if (setup->input_files[input] && fresh->fingerprints[input] != head->fingerprints[input])
            return FW_REFUSE(error, "%s has changed since the state was taken; put it back",
                             setup->input_files[input]);
    FW_TRY(fresh->near ? load_callers_gas(fresh->near, head, &c, error) : FW_OK);
    pass_films(&c, fresh);
    *fresh->clock = head->clocks[FW_NEAR];
    if (fresh->far.zone)
        fresh->far.zone->clock = head->clocks[FW_FAR];
    FW_TRY(fw_solver_resume(fresh, error));
    return fw_solver_show_film(fresh, error);
}

/* With the gas function of `callers`, if it has one. */
static fw_status restore(fw_solver *solver, header *head, size_t size, fw_callers_gas callers,
                         fw_solver **fresh, fw_error *error) {
    MPI_Comm comm = solver->domain->comm;
    FW_TRY(fw_agree(comm, check_state(solver, head, size, error), error));
    FW_TRY(check_moment(comm, head, error));
    FW_TRY(open_again(solver, head->of_film, head->frame, fresh, error));
    FW_TRY(load(*fresh, solver->made_from, head, error));
    FW_TRY(fw_solver_set_gas(*fresh, callers.function, callers.context, error));
    fw_solver_become(solver, *fresh);
    return FW_OK;
}

static fw_callers_gas callers_of(const fw_solver *solver) {
    return solver->near ? solver->near->callers : (fw_callers_gas){0};
}

fw_status fw_solver_restore(fw_solver *solver, const void *state, size_t size, fw_error *error) {
    double *aligned = NULL;
    fw_solver *fresh = NULL;
    fw_status status =
        fw_agree(solver->domain->comm, FW_NEW(aligned, size / sizeof *aligned + 1, error), error);
    if (status == FW_OK)
        status =
            restore(solver, memcpy(aligned, state, size), size, callers_of(solver), &fresh, error);
    fw_solver_free(fresh);
    free(aligned);
    return status;
}

fw_status fw_solver_copy(const fw_solver *solver, fw_solver **copy, fw_error *error) {
    const size_t size = fw_solver_state_size(solver);
    MPI_Comm comm = solver->domain->comm;
    double *state = NULL;
    fw_solver *fresh = NULL;
    *copy = NULL;
    fw_status status = fw_agree(comm, FW_NEW(state, size / sizeof *state, error), error);
    if (status == FW_OK) {
        fw_solver_state(solver, state);
        status = fw_solver_open_for_caller(comm, solver->given, copy, error);
    }
    if (status == FW_OK)
        status = restore(*copy, (header *)state, size, callers_of(solver), &fresh, error);
    fw_solver_free(fresh);
    free(state);
    if (status != FW_OK) {
        fw_solver_free(*copy);
        *copy = NULL;
    }
    return status;
}

fw_status fw_solver_reset(fw_solver *solver, int seed, fw_error *error) {
    const fw_case *setup = solver->made_from;
    MPI_Comm comm = solver->domain->comm;
    fw_solver *fresh = NULL;
    if (fw_maximum(comm, seed) != -fw_maximum(comm, -(double)seed))
        return FW_REFUSE(error, "the ranks give different seeds; give one to all");
    fw_status status = open_again(solver,
                                  seed < 0 ? (seeds){setup->inlet.seed, setup->initial.noise.seed}
                                           : (seeds){seed, seed},
                                  fw_case_problem(setup).frame, &fresh, error);
    if (status == FW_OK)
        status = fw_case_solver_start(setup, fresh, fresh->fingerprints, error);
    if (status == FW_OK)
        status = fw_solver_show_film(fresh, error);
    if (status == FW_OK)
        fw_solver_become(solver, fresh);
    fw_solver_free(fresh);
    return status;
}
