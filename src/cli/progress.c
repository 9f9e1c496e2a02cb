#include "cli/progress.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/stopwatch.h"
#include "cli/process.h"

enum { BAR = 20 };

/* mpirun gives its ranks a pipe for stderr, but writes it to its own. */
static bool stderr_is_terminal(void) {
    char link[64], target[16] = "";
    snprintf(link, sizeof link, "/proc/%d/fd/2", (int)getppid());
    return isatty(STDERR_FILENO) ||
           (getenv("OMPI_COMM_WORLD_SIZE") && readlink(link, target, sizeof target - 1) > 0 &&
            (fw_starts_with(target, "/dev/pts/") || fw_starts_with(target, "/dev/tty")));
}

meter meter_start(const invocation *call) {
    const bool terminal = stderr_is_terminal();
    const double interval = terminal ? 0.1 : 5;
    return (meter){
        .call = call, .terminal = terminal, .interval = interval, .next = fw_now() + interval};
}

void meter_show(meter *m, double share, const char *format, ...) {
    const double now = fw_now();
    if (!m->call->speaks || m->call->quiet || now < m->next)
        return;
    if (!m->terminal) /* a week's log stays short */
        m->interval = fmin(1.5 * m->interval, 600);
    m->next = now + m->interval;
    char text[200], bar[BAR + 1] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!m->terminal) {
        fprintf(stderr, "%3.0f %%  %s\n", floor(100 * share), text);
        return;
    }
    struct winsize window = {0};
    const int columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 40 ? window.ws_col : 80;
    for (int k = 0; k < BAR; k++)
        bar[k] = k < share * BAR ? '#' : '.';
    fprintf(stderr, "\r[%s] %3.0f %% %.*s\033[K", bar, floor(100 * share), columns - BAR - 10,
            text);
    m->drawn = true;
}

void meter_clear(meter *m) {
    if (m->drawn)
        fputs("\r\033[K", stderr);
    m->drawn = false;
}

static void show_run(void *m, const fw_progress *progress) {
    meter_show(m, progress->time / progress->end, "t = %s, %s left, %.3g M cell-steps/s",
               fw_say_in(&((meter *)m)->time_unit, progress->time).chars,
               fw_readable_seconds(progress->seconds_left).chars,
               progress->cell_steps_per_second / 1e6);
}

static void warn(void *m, const char *message) {
    meter_clear(m);
    fw_warn(adviser_of(((meter *)m)->call), "%s", message);
}

static void show_planning(void *context, int checked, int members) {
    enum { MANY = 1000 };
    meter *m = context;
    if (checked == 0 && members >= MANY && m->call->speaks && !m->call->quiet)
        fprintf(stderr, "filmwave: checking %d members\n", members);
    meter_show(m, (double)checked / members, "%d of %d members checked", checked, members);
}

fw_planning_options metered_planning(meter *m) {
    return (fw_planning_options){{warn, m}, m, show_planning, stop_was_asked};
}

fw_status metered_options(meter *m, fw_run_options *options, fw_error *error) {
    const bool resume = option_text(m->call, "resume"),
               overwrite = option_text(m->call, "overwrite");
    *options = (fw_run_options){.start = resume      ? FW_START_RESUME
                                         : overwrite ? FW_START_OVERWRITE
                                                     : FW_START_NEW,
                                .seconds_spent = fw_now() - m->call->launched,
                                .context = m,
                                .warn = warn,
                                .progress = show_run,
                                .should_stop = stop_was_asked};
    return resume && overwrite
               ? FW_REFUSE(error,
                           "--resume continues a result and --overwrite replaces it; choose one")
               : FW_OK;
}
