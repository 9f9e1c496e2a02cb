/* The frame of a run. Like the cells, the choice becomes keys, so that a resume keeps it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decomposition/collective.h"
#include "grid/grading.h"
#include "io/case/resolve.h"
#include "resolution/need.h"
#include "setup/load.h"
#include "setup/rules.h"
#include "strip/plan.h"
#include "zone/steady.h"

/* The guess at the work is rough, so the strip's frame must promise to halve it. On many given
 * cells it is also far more accurate, and need only cost no more. */
static double least_gain(const fw_case *setup, const fw_grid_choice *choice) {
    return !*choice->spacing && setup->grid.cells_x >= 500 ? 1 : 2;
}

bool fw_is_chosen(const fw_case *setup, const char *key) {
    const fw_setting *setting = fw_settings_find(setup->settings, key);
    return setting && strcmp(setting->place, FW_CHOSEN) == 0;
}

static fw_status refuse_strip(const fw_case *setup, const char *obstacle, fw_error *error) {
    return FW_REFUSE_KEY(setup, "grid.frame", error,
                         "the strip's frame cannot be had, since %s; set it to fixed or automatic",
                         obstacle);
}

/* Gives the problem the cells of a choice. False if they are bad, which their own rules will say.
 * Free its grading in either case. */
static bool lay_cells(fw_problem *problem, fw_grid_choice *choice) {
    fw_grid *grid = &problem->grid;
    fw_error reported_later;
    grid->length_x = choice->length;
    if (choice->cells_z > 0) {
        grid->cells_z = choice->cells_z;
        grid->dz = grid->length_z / grid->cells_z;
    }
    if (*choice->spacing)
        grid->spacing_x = (fw_expression){choice->spacing, "the automatic cells",
                                          strchr(choice->spacing, '(') ? FW_USES_X : 0,
                                          strtod(choice->spacing, NULL), &problem->message_units};
    if (grid->spacing_x.text)
        return fw_grade(grid, problem->boundary.x == FW_X_PERIODIC, &reported_later) == FW_OK;
    grid->dx = grid->length_x / grid->cells_x;
    return grid->cells_x >= 4;
}

typedef struct {
    const char *obstacle;
    fw_strip_rules rules;
    double gain;
} prospect;

static fw_status weigh_strip(const fw_case *setup, fw_grid_choice *for_fixed,
                             fw_grid_choice *for_strip, prospect *found, fw_error *error) {
    fw_problem fixed = fw_case_problem(setup), strip = fixed;
    fixed.frame = FW_FRAME_FIXED;
    strip.frame = FW_FRAME_STRIP;
    FW_TRY(fw_choose_grid(&strip, setup->chooses_cells_z, fw_steady_refinement, for_strip, error));
    const bool has_fixed_cells = lay_cells(&fixed, for_fixed);
    fw_status status = FW_OK;
    if (lay_cells(&strip, for_strip))
        status = fw_plan_strip(&strip, &found->obstacle, error);
    else
        found->obstacle = "its cells cannot be laid";
    found->rules = strip.strip;
    if (status == FW_OK && !found->obstacle)
        found->gain =
            has_fixed_cells ? fw_work_per_time(&fixed) / fw_work_per_time(&strip) : INFINITY;
    fw_grading_free(&fixed.grid);
    fw_grading_free(&strip.grid);
    return status;
}

static fw_status choose_number(fw_case *setup, const char *key, double value, const char *unit,
                               fw_error *error) {
    char text[64];
    snprintf(text, sizeof text, "%.12g%s", value, unit);
    return fw_is_given(setup, key) ? FW_OK : fw_add_key(setup, key, text, FW_CHOSEN, error);
}

static fw_status take_strip(fw_case *setup, const prospect *found, fw_error *error) {
    const fw_strip_rules *rules = &found->rules;
    FW_TRY(choose_number(setup, "strip.cells_per_step", rules->cells_per_step, "", error));
    if (setup->boundary.x != FW_X_PERIODIC) {
        FW_TRY(choose_number(setup, "strip.start", rules->start, " dimensionless", error));
        FW_TRY(choose_number(setup, "strip.refinement", rules->refinement, "", error));
    }
    if (setup->frame == FW_FRAME_STRIP)
        return FW_OK;
    FW_TRY(fw_add_key(setup, "grid.frame", "strip", FW_CHOSEN, error));
    return fw_format(&setup->frame_reason, error,
                     "cells that move with the wall take about %g times less work",
                     fw_two_digits(found->gain));
}

static fw_status stay_fixed(fw_case *setup, const char *reason, fw_error *error) {
    if (setup->frame == FW_FRAME_STRIP)
        return refuse_strip(setup, reason, error);
    FW_TRY(fw_add_key(setup, "grid.frame", "fixed", FW_CHOSEN, error));
    return fw_format(&setup->frame_reason, error, "%s", reason);
}

fw_status fw_choose_frame(fw_case *setup, fw_grid_choice *choice, fw_error *error) {
    const fw_problem problem = fw_case_problem(setup);
    const bool asked = setup->frame == FW_FRAME_STRIP;
    prospect found = {fw_strip_obstacle(&problem)};
    fw_grid_choice for_strip = *choice;
    setup->strip.demanded = asked && !fw_is_chosen(setup, "grid.frame");
    /* A result opens as it was run, even if its input files are gone. */
    if (setup->frame == FW_FRAME_FIXED || setup->settings->is_stored)
        return FW_OK;
    if (!found.obstacle && !asked)
        found.obstacle = fw_strip_doubt(&problem);
    FW_TRY(found.obstacle ? FW_OK : weigh_strip(setup, choice, &for_strip, &found, error));
    if (found.obstacle)
        return stay_fixed(setup, found.obstacle, error);
    if (!asked && found.gain < least_gain(setup, choice))
        return stay_fixed(setup, "cells that move with the wall would save too little work", error);
    *choice = for_strip;
    return take_strip(setup, &found, error);
}

fw_status fw_check_frame(const fw_case *setup, fw_error *error) {
    const fw_problem problem = fw_case_problem(setup);
    const char *misfit = setup->frame == FW_FRAME_STRIP ? fw_strip_misfit(&problem) : NULL;
    return misfit ? refuse_strip(setup, misfit, error) : FW_OK;
}

static fw_status settings_for_fixed(const fw_case *setup, fw_settings *settings, fw_error *error) {
    FW_TRY(fw_settings_copy(settings, setup->settings, error));
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++)
        if (fw_is_chosen(setup, key->name))
            FW_TRY(fw_settings_put(settings, key->name, key->may_be_automatic ? "automatic" : "",
                                   FW_CHOSEN, false, error));
    return fw_settings_put(settings, "grid.frame", "fixed", FW_CHOSEN, false, error);
}

fw_status fw_case_in_fixed_frame(MPI_Comm comm, const fw_case *setup, fw_case **fixed,
                                 fw_error *error) {
    fw_settings settings = {0};
    fw_status status = fw_agree(comm, settings_for_fixed(setup, &settings, error), error);
    if (status == FW_OK)
        status = fw_case_resolve_on(comm, &settings, FW_FOR_RUN, fixed, error);
    fw_settings_free(&settings);
    return status;
}
