/* Warnings: the library hands them to its caller, who decides how to show them. */
#ifndef FW_BASE_WARNING_H
#define FW_BASE_WARNING_H

#include "base/error.h"

typedef struct {
    void (*warn)(void *context, const char *message); /* may be NULL */
    void *context;
} fw_adviser;

void fw_warn(fw_adviser to, const char *format, ...) FW_PRINTF(2);

#endif
