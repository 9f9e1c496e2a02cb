#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fw_error_set(fw_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void fw_error_append(fw_error *error, const char *format, ...) {
    const size_t used = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}

fw_status fw_error_locate(fw_error *error, fw_status status, const char *place) {
    if (status != FW_OK) {
        const fw_error cause = *error;
        fw_error_set(error, "%s: %s", place, cause.message);
    }
    return status;
}

void *fw_zeroed(size_t count, size_t size) {
    return calloc(count > 0 ? count : 1, size);
}
