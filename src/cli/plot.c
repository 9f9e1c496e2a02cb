/* Hands over to the Python package in io/python. */
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/command.h"
#include "io/files/files.h"

/* The first python3 on PATH is often not the one that has the system's modules. */
static bool can_draw(const char *python) {
    char *const words[] = {(char *)python, "-c",
                           "import sys; sys.path.pop(0); from importlib.util import find_spec as "
                           "f; sys.exit(not (f('matplotlib') and f('netCDF4')))",
                           NULL};
    posix_spawn_file_actions_t silence;
    posix_spawn_file_actions_init(&silence);
    posix_spawn_file_actions_addopen(&silence, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child;
    int ending = -1;
    if (posix_spawnp(&child, python, &silence, NULL, words, environ) == 0)
        waitpid(child, &ending, 0);
    posix_spawn_file_actions_destroy(&silence);
    return ending == 0;
}

static fw_status find_python(const char **python, fw_error *error) {
    const char *chosen = getenv("FILMWAVE_PYTHON"),
               *candidates[] = {chosen ? chosen : "python3", "/usr/bin/python3"};
    for (int k = 0; k < (chosen ? 1 : FW_COUNT(candidates)); k++) {
        *python = candidates[k];
        if (can_draw(*python))
            return FW_OK;
    }
    return FW_FAIL(error, FW_IO_FAILURE,
                   "plot needs a Python with matplotlib and netCDF4 (on Debian: python3-matplotlib "
                   "python3-netcdf4); install them, or point FILMWAVE_PYTHON at one that has them");
}

/* Beside the program in a build folder, in an installation, or round the program if pip put it
 * there. */
static fw_status find_package(fw_path *program, fw_path *folder, fw_error *error) {
    static const char *const places[] = {"/python", ("/" FW_PYTHON_FROM_BIN), "/../../filmwave/.."};
    if (!realpath("/proc/self/exe", program->chars))
        return fw_system_failure("/proc/self/exe", "find the program", error);
    for (int k = 0; k < FW_COUNT(places); k++) {
        FW_TRY(fw_path_with(folder, fw_folder_of(program->chars).chars, places[k], error));
        if (fw_file_exists(folder->chars))
            return FW_OK;
    }
    return FW_FAIL(error, FW_IO_FAILURE, "%s: the plot package is missing; install filmwave again",
                   folder->chars);
}

static fw_status plot(const invocation *call, fw_error *error) {
    const char *python, **words = NULL;
    fw_path program, folder;
    int count = 0;
    FW_TRY(find_package(&program, &folder, error));
    FW_TRY(find_python(&python, error));
    while (call->words[count])
        count++;
    static const char start[] = "import sys; sys.path[0] = sys.argv.pop(1); from filmwave.plot.cli "
                                "import main; sys.exit(main())";
    const char *first[] = {python, "-B", "-c", start, folder.chars};
    FW_TRY(FW_NEW(words, FW_COUNT(first) + count + 1, error));
    for (int k = 0; k < FW_COUNT(first) + count; k++)
        words[k] = k < FW_COUNT(first) ? first[k] : call->words[k - FW_COUNT(first)];
    setenv("FILMWAVE_PROGRAM", program.chars, 1);
    execvp(python, (char *const *)words);
    free(words);
    return fw_system_failure(python, "start it", error);
}

const command plot_command = {
    .name = "plot",
    .operands = "FILE.nc [MORE.nc ...]",
    .purpose = "draw a result, a campaign's summary, or what another command's --output wrote",
    .least_files = 1,
    .most_files = MOST_FILES,
    .runs = WITHOUT_MPI,
    .options =
        {{"kind", "K",
          "profile, space-time, spectra, surface, contour, width, coating, photo, probes, "
          "crests, track, animation, stability, dispersion, spatial, oblique, comparison, knife, "
          "chart, campaign or scaling; chosen from the file if not given"},
         {"output", "F.png", "the picture: .png, .pdf or .svg, or .gif or .mp4 for an animation"},
         {"si", NULL, "label the axes in SI units"},
         {"time", "T", "draw the record nearest this time, not the last"},
         {"z", "Z", "where to cut a 3-D result; its liveliest row if not given"},
         {"figure", "NAME", "which column of a campaign's summary to draw"},
         {"against", "KEY", "which swept key goes along the horizontal axis"},
         {"title", "TEXT", "in place of the usual title"}},
    .act = plot,
};
