/* The figures at stations: a list each for scripts, and a column a station for people. */
#include <stdio.h>

#include "cli/command.h"

static void add_list(const invocation *call, const fw_station_set *found, int figure,
                     const char *suffix, double scale) {
    char name[64];
    json_t *list = json_array();
    for (int k = 0; k < found->count; k++)
        json_array_append_new(list, json_number(scale * *fw_figure_at(&found->at[k], figure)));
    snprintf(name, sizeof name, "%s%s", fw_station_figures[figure].name, suffix);
    json_object_set_new(call->report, name, list);
}

static void print_row(const invocation *call, const fw_message_units *units,
                      const fw_station_set *found, int row) {
    const fw_message_unit *unit = &units->of[fw_station_figures[row].quantity];
    bool any = false;
    for (int k = 0; k < found->count; k++)
        any |= !isnan(*fw_figure_at(&found->at[k], row));
    if (!any)
        return;
    say(call, "%-22s", fw_station_figures[row].name);
    for (int k = 0; k < found->count; k++)
        say(call, " %10s",
            figure(*fw_figure_at(&found->at[k], row) * (*unit->name ? unit->per_value : 1), 4)
                .chars);
    say(call, "%s%s\n", *unit->name ? "  " : "", unit->name);
}

void report_stations(const invocation *call, const fw_study *study, const fw_station_set *found) {
    if (found->count > 0)
        report_scaled(call, "passing_speed", found->speed, study->scales.u, "m/s");
    say(call, "%s", found->count > 0 ? "\n" : "");
    for (int n = 0; n < FW_STATION_FIGURES; n++) {
        const fw_quantity quantity = fw_station_figures[n].quantity;
        add_list(call, found, n, "", 1);
        if (study->scales.known && quantity != FW_PURE)
            add_list(call, found, n, "_si", fw_scale_of(&study->scales, quantity));
        print_row(call, &study->message_units, found, n);
    }
}
