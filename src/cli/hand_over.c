/* For the commands whose work is a script's. */
#include <stdlib.h>
#include <unistd.h>

#include "cli/command.h"

static fw_status find_program(fw_path *program, fw_error *error) {
    return realpath("/proc/self/exe", program->chars)
               ? FW_OK
               : fw_system_failure("/proc/self/exe", "find the program", error);
}

fw_status find_beside_program(const char *const *places, fw_path *found, fw_error *error) {
    fw_path program;
    FW_TRY(find_program(&program, error));
    for (; *places; places++) {
        FW_TRY(fw_path_with(found, fw_folder_of(program.chars).chars, *places, error));
        if (fw_file_exists(found->chars))
            return FW_OK;
    }
    return FW_FAIL(error, FW_IO_FAILURE, "%s is missing; install filmwave again", found->chars);
}

static int count_of(const char *const *words) {
    int count = 0;
    while (words[count])
        count++;
    return count;
}

fw_status hand_over(const char *const *first, const char *const *rest, const char *variable,
                    fw_error *error) {
    const int leading = 1 + count_of(first + 1), count = leading + count_of(rest);
    const char **words = NULL;
    fw_path program;
    FW_TRY(find_program(&program, error));
    FW_TRY(FW_NEW(words, count + 1, error));
    for (int k = 0; k < count; k++)
        words[k] = k < leading ? first[k] : rest[k - leading];
    setenv(variable, program.chars, 1);
    execvp(*first, (char *const *)words);
    free(words);
    return fw_system_failure(*first, "start it", error);
}
