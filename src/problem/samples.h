/* Fields that are known at some points and times, as those of a file are. */
#ifndef FW_PROBLEM_SAMPLES_H
#define FW_PROBLEM_SAMPLES_H

#include "base/error.h"
#include "maths/interpolation.h"
#include "maths/timeline.h"

enum { FW_SAMPLED_FIELDS = 3 };

typedef struct {
    bool present;
    bool spanwise; /* it has several points along z */
    fw_timeline times;
} fw_sampled_field;

typedef struct fw_samples {
    fw_sampled_field field[FW_SAMPLED_FIELDS];
    fw_origin origin;
    /* One of a field's times, at other points. */
    fw_status (*interpolate)(const struct fw_samples *samples, int field, int record,
                             const fw_targets *targets, fw_error *error);
    void (*close)(struct fw_samples *samples); /* frees them too */
} fw_samples;

/* Where samples can be had. They are opened only if they are needed: a resumed run has no use for
 * its initial film. */
typedef struct fw_sample_source {
    /* NULL if there are none. */
    fw_status (*open)(const struct fw_sample_source *source, fw_samples **opened, fw_error *error);
    const void *context;
    int which;
} fw_sample_source;

/* Leaves *opened NULL if the source has none. Close them also after a failure. */
static inline fw_status fw_samples_open(const fw_sample_source *source, fw_samples **opened,
                                        fw_error *error) {
    *opened = NULL;
    return source->open ? source->open(source, opened, error) : FW_OK;
}

static inline void fw_samples_close(fw_samples *samples) {
    if (samples)
        samples->close(samples);
}

#endif
