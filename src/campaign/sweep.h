/* The members of a campaign: every combination of the values under [sweep]. Not collective. */
#ifndef FW_CAMPAIGN_SWEEP_H
#define FW_CAMPAIGN_SWEEP_H

#include "setup/load.h"

enum { FW_MOST_MEMBERS = 1000000, FW_MOST_SWEPT = 20 };

typedef struct {
    const fw_setting *setting;
    const char *key; /* section.key */
    char **values;   /* plain numbers in their shortest form */
    int count;
} fw_swept_key;

/* The values of `swept->key`, from a list that may hold ranges. Free them also after a failure. */
fw_status fw_swept_key_read(fw_swept_key *swept, const char *written, fw_error *error);
void fw_swept_key_free(fw_swept_key *swept);

/* Members are numbered with the last key changing fastest. */
typedef struct {
    const fw_settings *settings;
    fw_swept_key keys[FW_MOST_SWEPT];
    int count, members;
} fw_sweep_plan;

/* The settings must outlive the plan. */
fw_status fw_sweep_read(fw_sweep_plan *plan, const fw_settings *settings, fw_error *error);
void fw_sweep_free(fw_sweep_plan *plan);

const char *fw_member_value(const fw_sweep_plan *plan, int member, int key);

typedef struct {
    char chars[256];
} fw_member_text;

/* "film.h0=0.1 film.delta=76". */
fw_member_text fw_member_label(const fw_sweep_plan *plan, int member);

/* The name of its result. It depends on the member's own values alone, so it holds as the sweep
 * grows. */
fw_member_text fw_member_file(const fw_sweep_plan *plan, int member);

/* With its result in `directory`, if that is not NULL. The caller frees the settings, also after a
 * failure. */
fw_status fw_member_settings(const fw_sweep_plan *plan, int member, const char *directory,
                             fw_settings *settings, fw_error *error);
fw_status fw_member_case(const fw_sweep_plan *plan, int member, const char *directory,
                         fw_case **setup, fw_error *error);

/* Whether a value is a plain number with an optional unit, and if so, which. */
bool fw_plain_value(const char *text, double *number, fw_word *unit);

/* Empty unless all its values are plain numbers in one unit. */
fw_word fw_shared_unit(const fw_swept_key *swept);

#endif
