/* What the two halves of `response` share. */
#ifndef FW_CLI_RESPONSE_H
#define FW_CLI_RESPONSE_H

#include "cli/command.h"
#include "io/case/keys.h"
#include "response/response.h"

/* The options, in the scales of one case. It must not be moved. */
typedef struct {
    const fw_key *key;
    fw_problem problem;
    fw_swing swing;
    double amplitude;
    fw_ripple *ripples; /* the caller frees them, also after a failure */
    int count;
} response_request;

/* response_options.c */
fw_status read_request(const invocation *call, const fw_case *setup, response_request *request,
                       fw_error *error);

#endif
