/* How libfilmwave reports failure. The library never prints and never exits. */
#ifndef FILMWAVE_STATUS_H
#define FILMWAVE_STATUS_H

#ifdef __cplusplus
#define FW_PUBLIC extern "C" __attribute__((visibility("default")))
#else
#define FW_PUBLIC __attribute__((visibility("default")))
#endif

/* The values are the program's exit codes. */
typedef enum {
    FW_OK = 0,
    FW_BAD_INPUT = 2,
    FW_BREAKDOWN = 3, /* the solution is no longer a film */
    FW_IO_FAILURE = 4,
    FW_STOPPED = 85 /* stopped early, with a checkpoint */
} fw_status;

/* Filled by a call that does not return FW_OK; after a collective call, alike on every rank. */
typedef struct {
    char message[2048];
} fw_error;

#endif
