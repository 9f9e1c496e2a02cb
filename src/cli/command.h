/* What a command is, and what it is called with. */
#ifndef FW_CLI_COMMAND_H
#define FW_CLI_COMMAND_H

#include <jansson.h>
#include <mpi.h>
#include <stdbool.h>

#include "advice/advice.h"
#include "analysis/stations.h"
#include "io/files/files.h"
#include "setup/load.h"

enum { MOST_OPTIONS = 16, MOST_FILES = 8 };

typedef struct {
    const char *name;  /* without the dashes; NULL ends a list */
    const char *value; /* what follows it, or NULL for a flag */
    const char *meaning;
} option;

typedef struct invocation invocation;

typedef struct {
    const char *name, *operands, *purpose;
    int least_files, most_files;
    bool takes_overrides, stops_on_signal;
    enum { WITHOUT_MPI, ON_FIRST_RANK, READING_ON_ALL_RANKS, ON_ALL_RANKS } runs;
    option options[MOST_OPTIONS];
    /* A command has one of these. The first is for those that take a case. */
    fw_status (*act_on)(const invocation *call, const fw_settings *settings, fw_error *error);
    fw_status (*act)(const invocation *call, fw_error *error);
} command;

struct invocation {
    const command *command;
    const char *files[MOST_FILES];
    const char **overrides; /* NULL-terminated */
    const char *values[MOST_OPTIONS];
    char **words; /* all that follows the command's name */
    bool help, json, quiet;
    MPI_Comm comm;
    bool speaks; /* this is the rank that prints */
    double launched;
    json_t *report; /* what --json prints */
};

extern const command run_command, check_command, keys_command, stability_command, analyze_command,
    compare_command, converge_command, campaign_command, wipe_command, response_command,
    velocity_command, plot_command, scaling_command, selftest_command;

/* arguments.c */
fw_status parse_arguments(invocation *call, fw_error *error);

/* The value of one of the command's options, "" for a flag, or NULL if it was not given. */
const char *option_text(const invocation *call, const char *name);

/* `text` is the value of that option, or an item of it. */
fw_status read_quantity(const invocation *call, const char *name, const char *text,
                        fw_quantity quantity, const fw_scales *scales, double *value,
                        fw_error *error);

/* These leave *value alone if the option was not given. The first two take units. */
fw_status option_quantity(const invocation *call, const char *name, fw_quantity quantity,
                          const fw_scales *scales, double *value, fw_error *error);
fw_status option_band(const invocation *call, const char *name, const fw_scales *scales,
                      fw_band *band, fw_error *error);
fw_status option_count(const invocation *call, const char *name, int least, int most, int *value,
                       fw_error *error);

/* operands.c */

/* Has the command act, on its case file and overrides if it takes those. */
fw_status act(const invocation *call, fw_error *error);

/* Resolves the settings and gives the case's warnings. The case lasts while `use` does. */
fw_status with_case(const invocation *call, const fw_settings *settings, fw_purpose purpose,
                    fw_status (*use)(const invocation *, const fw_case *, fw_error *),
                    fw_error *error);

/* Opens the result that is the first file, with its case if that can be read. The ranks of a
 * team each call `use`. */
fw_status with_study(const invocation *call,
                     fw_status (*use)(const invocation *, const fw_study *, fw_error *),
                     fw_error *error);

/* analyze_stations.c */
void report_stations(const invocation *call, const fw_study *study, const fw_station_set *found);

/* hand_over.c. Lists end with NULL. */

/* The first of these places that exists, as seen from the program's folder. */
fw_status find_beside_program(const char *const *places, fw_path *found, fw_error *error);

/* Becomes the program that these words call, with this one's path in an environment variable.
 * Returns only if it cannot. */
fw_status hand_over(const char *const *first, const char *const *rest, const char *variable,
                    fw_error *error);

/* help.c */
void print_usage(const command *const *commands);
void print_command_help(const command *chosen);
void print_manual_page(const command *const *commands);
void print_completion(const command *const *commands);

/* report.c. A figure goes into the JSON object, as null if it is not finite, or else on a line of
 * text. */
void report_number(const invocation *call, const char *name, double value, const char *remark);
void report_count(const invocation *call, const char *name, double count, const char *remark);
void report_text(const invocation *call, const char *name, const char *text);
void report_flag(const invocation *call, const char *name, bool value);

/* As report_number, with the SI value as its remark and, in JSON, as NAME_si. */
void report_scaled(const invocation *call, const char *name, double value, double scale,
                   const char *unit);

/* The same for a list of two; null unless both are finite. */
void report_pair(const invocation *call, const char *name, double first, double second,
                 double scale, const char *unit);

/* These add to a list of the JSON object, and print nothing. The second adds to NAME_si too. */
void append_item(const invocation *call, const char *name, json_t *item);
void append_scaled(const invocation *call, const char *name, double value, double scale);

json_t *json_number(double value);
json_t *json_numbers(const double *values, int count);
json_t *json_text(const char *text);

/* Text that is not JSON: on stdout, from one rank, unless --json. */
void say(const invocation *call, const char *format, ...) FW_PRINTF(2);

/* With so many digits, or "-" if it is not finite. */
fw_word figure(double value, int digits);

/* Warnings go to stderr and into the JSON object. */
fw_adviser adviser_of(const invocation *call);

#endif
