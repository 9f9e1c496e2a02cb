#include "base/warning.h"

#include <stdarg.h>
#include <stdio.h>

void fw_warn(fw_adviser to, const char *format, ...) {
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (to.warn)
        to.warn(to.context, message);
}
