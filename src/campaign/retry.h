/* A failed member that is run again with other settings. A small file beside its result keeps them,
 * so that the summary can say what they were and a resume can apply them. Not collective. */
#ifndef FW_CAMPAIGN_RETRY_H
#define FW_CAMPAIGN_RETRY_H

#include "campaign/outcome.h"

typedef struct {
    fw_identity identity;
    char *changes; /* a line "section.key=value" for each; NULL if it has not been retried */
} fw_retry;

/* The caller frees the changes. */
fw_retry fw_retry_read(const char *result);

/* Notes how this case differs from the member's last, and clears the way for it. An attempt at this
 * very case that was stopped is left to be resumed. */
fw_status fw_retry_begin(const fw_case *setup, fw_identity identity, fw_error *error);

/* It spoils the changes. */
fw_status fw_retry_apply(char *changes, fw_settings *settings, fw_error *error);
void fw_retry_forget(const char *result);

#endif
