/* Help, the manual page and shell completion, all from the tables of commands and keys. */
#include <stdio.h>
#include <string.h>

#include "cli/command.h"
#include "filmwave/library.h"
#include "io/case/keys.h"

static const char about[] = "waves on liquid films, on a moving substrate or a fixed wall";
static const char exit_codes[] = "0 done; 2 bad input; 3 the solution broke down; 4 reading or "
                                 "writing failed;\n85 stopped early with a checkpoint.";
static const option common_options[] = {
    {"json", NULL, "print one JSON object on stdout, and nothing else there"},
    {"quiet", NULL, "print no progress"},
    {"help", NULL, "print this help"},
    {0}};

void print_usage(const command *const *commands) {
    printf("filmwave: %s\n\nusage: filmwave COMMAND [CASE] [section.key=value ...] [options]\n\n",
           about);
    for (; *commands; commands++)
        printf("  %-10s %s\n", (*commands)->name, (*commands)->purpose);
    printf("\nOverrides win over the case file, and are enough without one.\n`filmwave COMMAND "
           "--help` lists a command's options; --version prints the version.\nExit codes: %s\n",
           exit_codes);
}

static void print_options(const option *options) {
    for (; options->name; options++) {
        const int width = printf("  --%s %s", options->name, options->value ? options->value : "");
        const char *text = options->meaning;
        for (int indent = width < 22 ? 22 - width : 1; *text; indent = 22) {
            size_t length = strlen(text);
            while (length > 76 || (text[length] && text[length] != ' '))
                length--;
            printf("%*s%.*s\n", indent, "", (int)length, text);
            text += length + (text[length] == ' ');
        }
    }
}

void print_command_help(const command *chosen) {
    printf("usage: filmwave %s %s [options]\n\n%s\n\n", chosen->name, chosen->operands,
           chosen->purpose);
    print_options(chosen->options);
    print_options(common_options);
}

static void print_manual_options(const option *options) {
    for (; options->name; options++)
        printf(".TP\n.B \\-\\-%s %s\n%s\n", options->name, options->value ? options->value : "",
               options->meaning);
}

void print_manual_page(const command *const *commands) {
    printf(".TH FILMWAVE 1 \"\" \"filmwave " FW_VERSION
           "\"\n.SH NAME\nfilmwave \\- %s\n.SH SYNOPSIS\n.B filmwave\nCOMMAND [CASE] "
           "[section.key=value ...] [options]\n.SH DESCRIPTION\nSolves the integral boundary layer "
           "model of Ivanova, Pino, Scheid and Mendez, alone or under mpirun or srun.\nOverrides "
           "win over the case file, and are enough without one. Every command takes:\n",
           about);
    print_manual_options(common_options);
    printf(".SH COMMANDS\n");
    for (; *commands; commands++) {
        printf(".SS %s %s\n%s\n", (*commands)->name, (*commands)->operands, (*commands)->purpose);
        print_manual_options((*commands)->options);
    }
    printf(".SH CASE KEYS\n");
    for (int k = 0; k < fw_key_count; k++)
        printf(".TP\n.B %s\n%s\n", fw_keys[k].name, fw_keys[k].meaning);
    printf(".SH ENVIRONMENT\n.TP\n.B FILMWAVE_SIMD\nscalar, baseline, avx2 or avx512: forces a "
           "kernel\n.TP\n.B FILMWAVE_PYTHON\nthe Python that draws\n.SH EXIT STATUS\n%s\n",
           exit_codes);
}

void print_completion(const command *const *commands) {
    printf("_filmwave() {\n    local words='--json --quiet --help' "
           "typed=${COMP_WORDS[COMP_CWORD]}\n    local keys='");
    for (int k = 0; k < fw_key_count; k++)
        printf("%s= ", fw_keys[k].name);
    printf("'\n    case $COMP_CWORD:${COMP_WORDS[1]} in\n    1:*) words='");
    for (const command *const *chosen = commands; *chosen; chosen++)
        printf("%s ", (*chosen)->name);
    printf("--help --version' ;;\n");
    for (; *commands; commands++) {
        printf("    *:%s) words+=\"", (*commands)->name);
        for (const option *o = (*commands)->options; o->name; o++)
            printf(" --%s", o->name);
        printf("%s\" ;;\n", (*commands)->takes_overrides ? " $keys" : "");
    }
    printf("    esac\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$typed\"\n        "
           "((COMP_CWORD == 1)) || compgen -f -- \"$typed\")\n    [[ ${COMPREPLY[0]} != *= ]] || "
           "compopt -o nospace 2>/dev/null\n}\ncomplete -o filenames -F _filmwave filmwave\n");
}
