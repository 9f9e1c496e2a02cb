/* The global attributes that describe the film, alike in every file that filmwave writes. */
#ifndef FW_IO_RESULT_FILM_ATTRIBUTES_H
#define FW_IO_RESULT_FILM_ATTRIBUTES_H

#include "io/case/case.h"

typedef struct {
    const char *name;
    const char *text; /* NULL for a number */
    double number;
} fw_attribute;

enum { FW_MOST_FILM_ATTRIBUTES = 32 };

/* Returns how many it has put in `list`. They point into the case. */
int fw_film_attributes(const fw_case *setup, fw_attribute list[FW_MOST_FILM_ATTRIBUTES]);

#endif
