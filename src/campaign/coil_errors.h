/* How far predicted coat weights are from measured ones. */
#ifndef FW_CAMPAIGN_COIL_ERRORS_H
#define FW_CAMPAIGN_COIL_ERRORS_H

#include <stdbool.h>

typedef enum { FW_BY_SPEED, FW_BY_WEIGHT, FW_GROUPINGS } fw_grouping;

typedef struct {
    double error; /* predicted over measured, less 1 */
    double
        by[FW_GROUPINGS]; /* the weight is the predicted one, which has none of the gauge's noise */
    bool held_out;
    int point;
} fw_coil;

typedef struct {
    int count;
    double bias, scatter;
    double from, to; /* of a group */
} fw_coil_errors;

fw_coil_errors fw_errors_of(const fw_coil *coils, int count, bool only_held_out);

/* Among logarithms of predicted over measured, of which some may be NaN: those further than `reach`
 * from `middle` are slips in the table, or coils that the model cannot describe. */
typedef struct {
    double middle, reach;
} fw_usual_errors;

/* `spare` has room for as many. */
fw_usual_errors fw_usual_errors_of(const double *logarithms, int count, double *spare);

/* Sorts the coils, and parts them into groups of about equal size. Gives their number. */
enum { FW_MOST_GROUPS = 5 };
int fw_group_coils(fw_coil *coils, int count, fw_grouping by,
                   fw_coil_errors groups[FW_MOST_GROUPS]);

#endif
