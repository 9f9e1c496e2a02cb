#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/stopwatch.h"
#include "cli/command.h"
#include "cli/process.h"
#include "decomposition/collective.h"
#include "filmwave/library.h"

static const command *const commands[] = {
    &run_command,      &check_command,    &keys_command,     &stability_command, &analyze_command,
    &compare_command,  &converge_command, &campaign_command, &wipe_command,      &response_command,
    &velocity_command, &plot_command,     &scaling_command,  &selftest_command,  NULL};

/* What the program says of itself; false if `word` asks for none of it. */
static bool describe(const char *word) {
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0)
        print_usage(commands);
    else if (strcmp(word, "--version") == 0)
        puts("filmwave " FW_VERSION);
    else if (strcmp(word, "--manual-page") == 0)
        print_manual_page(commands);
    else if (strcmp(word, "--bash-completion") == 0)
        print_completion(commands);
    else
        return false;
    return true;
}

static fw_status find_command(const char *name, const command **found, fw_error *error) {
    *found = &run_command;
    for (const command *const *chosen = commands; *chosen; chosen++)
        if (fw_edit_distance(name, (*chosen)->name) < fw_edit_distance(name, (*found)->name))
            *found = *chosen;
    if (strcmp(name, (*found)->name) == 0)
        return FW_OK;
    fw_error_set(error, "'%.60s' is not a command; ", name);
    if (fw_is_slip(name, (*found)->name))
        fw_error_append(error, "did you mean %s? ", (*found)->name);
    fw_error_append(error, "`filmwave --help` lists them");
    return FW_BAD_INPUT;
}

static fw_status dispatch(invocation *call, const char *name, fw_error *error) {
    FW_TRY(find_command(name, &call->command, error));
    FW_TRY(parse_arguments(call, error));
    const command *chosen = call->command;
    if (call->help && call->speaks)
        print_command_help(chosen);
    if (call->help || (chosen->runs == WITHOUT_MPI && !call->speaks))
        return FW_OK;
    if (chosen->runs == WITHOUT_MPI)
        return act(call, error);
    if (chosen->stops_on_signal)
        catch_stop_signals();
    FW_TRY(start_mpi(chosen->runs == ON_ALL_RANKS ? call->words : NULL, error));
    call->speaks = fw_rank(MPI_COMM_WORLD) == 0;
    call->comm = chosen->runs == ON_FIRST_RANK ? MPI_COMM_SELF : MPI_COMM_WORLD;
    return chosen->runs == ON_FIRST_RANK ? FW_ON_ROOT(MPI_COMM_WORLD, act(call, error), error)
                                         : act(call, error);
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_usage(commands);
        return FW_BAD_INPUT;
    }
    if (describe(argv[1]))
        return FW_OK;
    invocation call = {.words = argv + 2,
                       .speaks = launcher_rank() == 0,
                       .launched = fw_now(),
                       .report = json_object()};
    fw_error error = {""};
    const fw_status status = dispatch(&call, argv[1], &error);
    if (call.speaks && status != FW_OK) {
        fprintf(stderr, "filmwave: %s%s\n", status == FW_STOPPED ? "" : "error: ", error.message);
        json_object_set_new(call.report, "error", json_text(error.message));
    }
    if (call.speaks && call.json && !call.help) {
        json_dumpf(call.report, stdout, JSON_INDENT(2));
        putchar('\n');
    }
    const bool printed = fflush(stdout) == 0;
    if (!printed)
        perror("filmwave: error: cannot write to stdout");
    json_decref(call.report);
    free(call.overrides);
    end_mpi(status);
    return printed ? (int)status : FW_IO_FAILURE;
}
