/* The choice of numerical scheme. docs/numerics.md describes each. */
#ifndef FW_PROBLEM_SCHEME_H
#define FW_PROBLEM_SCHEME_H

typedef enum { FW_HIGH_ORDER, FW_BLENDED, FW_LAX_WENDROFF, FW_LAX_FRIEDRICHS } fw_scheme_name;
typedef enum {
    FW_MINMOD,
    FW_VAN_ALBADA_1,
    FW_VAN_ALBADA_2,
    FW_VAN_LEER,
    FW_KOREN,
    FW_HCUS,
    FW_HQUICK
} fw_limiter;
typedef enum { FW_LOW_LOCAL, FW_LOW_PUBLISHED } fw_low_flux;

typedef struct {
    int name;     /* fw_scheme_name */
    int limiter;  /* fw_limiter */
    int low_flux; /* fw_low_flux */
} fw_scheme;

#endif
