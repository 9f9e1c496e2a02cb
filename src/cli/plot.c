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

static fw_status plot(const invocation *call, fw_error *error) {
    /* Beside the program in a build folder, in an installation, or round it if pip put it there. */
    static const char *const places[] = {"/python", ("/" FW_PYTHON_FROM_BIN), "/../../filmwave/..",
                                         NULL};
    static const char start[] = "import sys; sys.path[0] = sys.argv.pop(1); from filmwave.plot.cli "
                                "import main; sys.exit(main())";
    const char *python;
    fw_path folder;
    FW_TRY(find_beside_program(places, &folder, error));
    FW_TRY(find_python(&python, error));
    return hand_over((const char *[]){python, "-B", "-c", start, folder.chars, NULL},
                     (const char *const *)call->words, "FILMWAVE_PROGRAM", error);
}

const command plot_command = {
    .name = "plot",
    .operands = "FILE.nc [MORE.nc ...]",
    .purpose = "draw a result, a campaign's summary, or what another command's --output wrote",
    .least_files = 1,
    .most_files = MOST_FILES,
    .runs = WITHOUT_MPI,
    .options = {{"kind", "K",
                 "profile, space-time, spectra, surface, contour, width, coating, photo, probes, "
                 "crests, track, passage, stations, waviness, distribution, wavenumbers, "
                 "streamlines, velocity, animation, stability, dispersion, spatial, oblique, "
                 "absolute, comparison, knife, "
                 "chart, residuals, across, response, campaign or scaling; chosen from the file if "
                 "not given"},
                {"output", "F.png",
                 "the picture: .png, .pdf or .svg, or .gif or .mp4 for an animation"},
                {"si", NULL, "label the axes in SI units"},
                {"time", "T", "draw the record nearest this time, not the last"},
                {"z", "Z", "where to cut a 3-D result; its liveliest row if not given"},
                {"figure", "NAME", "which column of a campaign's summary to draw"},
                {"against", "KEY", "which swept key goes along the horizontal axis, or height"},
                {"members", "KEY=A,B",
                 "draw only the members with these values; give it once for each key"},
                {"zoom", "X0,X1,Y0,Y1",
                 "the part to draw, in the axes' units; the last two may be left out"},
                {"log", "AXES", "make these logarithmic: x, y or xy"},
                {"size", "WxH", "of the picture, in inches"},
                {"band", "A,B", "the wavelengths of waviness, as for analyze"},
                {"frame", "F", "of streamlines and velocity: laboratory, wall, wave, or a speed"},
                {"title", "TEXT", "in place of the usual title"}},
    .act = plot,
};
