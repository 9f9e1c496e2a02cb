/* Hands over to jobs/scaling/study. */
#include <stdio.h>
#include <string.h>

#include "cli/command.h"

static const char *text_or(const invocation *call, const char *name, const char *otherwise) {
    return option_text(call, name) ? option_text(call, name) : otherwise;
}

static fw_status read_count(const invocation *call, const char *name, fw_word *count,
                            fw_error *error) {
    const char *text = option_text(call, name);
    if (!text)
        return FW_OK;
    if (*text < '1' || text[strspn(text, FW_DIGITS)] || strlen(text) > 9)
        return FW_REFUSE(error, "--%s: '%.40s' is not a count; give a whole number above 0", name,
                         text);
    snprintf(count->chars, sizeof count->chars, "%s", text);
    return FW_OK;
}

static fw_status scaling(const invocation *call, fw_error *error) {
    /* In a build folder or a wheel, and in an installation. */
    static const char *const places[] = {"/jobs/scaling/study",
                                         ("/" FW_DATA_FROM_BIN "/scaling/study"), NULL};
    const char *study = call->files[0];
    fw_word steps = {""}, repeats = {"5"}, folder;
    fw_path script;
    if (strcmp(study, "strong") != 0 && strcmp(study, "weak") != 0)
        return FW_REFUSE(error, "'%.60s' is not a study; choose strong or weak", study);
    FW_TRY(read_count(call, "steps", &steps, error));
    FW_TRY(read_count(call, "repeats", &repeats, error));
    FW_TRY(find_beside_program(places, &script, error));
    snprintf(folder.chars, sizeof folder.chars, "results/%s", study);
    return hand_over(
        (const char *[]){"bash", script.chars, study, call->files[1] ? call->files[1] : "",
                         text_or(call, "ranks", ""), text_or(call, "cells", ""), steps.chars,
                         repeats.chars, text_or(call, "output", folder.chars),
                         text_or(call, "only", ""), option_text(call, "slurm") ? "yes" : "",
                         call->json ? "yes" : "", NULL},
        call->overrides, "FILMWAVE", error);
}

const command scaling_command = {
    .name = "scaling",
    .operands = "strong|weak [CASE] [section.key=value ...]",
    .purpose = "time a case on more and more ranks, and give the core-hours of its whole run",
    .least_files = 1,
    .most_files = 2,
    .takes_overrides = true,
    .runs = WITHOUT_MPI,
    .options = {{"ranks", "LIST",
                 "the rank counts, as in 1,2,4; powers of two up to the cores if not given"},
                {"cells", "NXxNZ",
                 "the whole grid (strong) or each rank's part (weak), in place of the case's"},
                {"steps", "N", "of each trial; enough for two seconds if not given"},
                {"repeats", "N", "trials for each rank count; 5 if not given"},
                {"output", "FOLDER",
                 "gets scaling.csv and scaling.png; results/strong or weak if not given"},
                {"slurm", NULL, "submit a job for each rank count, and one that makes the table"},
                {"only", "PART", "what one of those jobs does: a rank count, table, or check"}},
    .act = scaling,
};
