/* Bare numbers that were probably meant in units, and the units that messages use. */
#include <string.h>

#include "io/case/list.h"
#include "setup/load.h"
#include "tests/support.h"

TestSuite(usage, .init = enter_scratch, .fini = leave_scratch);

#define ZINC "fluid.name=zinc|film.speed=2 m/s|grid.cells_x=64|"
#define LINE                                                                              \
    ZINC "jet.nozzle_pressure=25 kPa|jet.slot=1.2 mm|jet.standoff=10 mm|jet.position=30 " \
         "mm|grid.length_x=7 cm|time.end=200 ms|constants.f=30 Hz|"

static fw_error warnings_of(const char *overrides) {
    fw_error warnings;
    fw_advise_on_units(collecting(&warnings), case_of("%s", overrides));
    return warnings;
}

/* For zinc at 2 m/s, [x] = 1.553 mm, [t] = 0.7765 ms, [h] = 0.3062 mm and [p] = 99.03 Pa. */
Test(usage, a_suspect_number_is_named_with_its_si_value) {
    static const char *const cases[][3] = {
        {LINE "jet.nozzle_pressure=25", "jet.nozzle_pressure", "2476 Pa"},
        {LINE "constants.P=25|jet.nozzle_pressure=P", "jet.nozzle_pressure", "2476 Pa"},
        {LINE "output.probes=10, 20, 40 mm", "output.probes", "0.01553 m"},
        {LINE "output.probes=(10 mm, 0.5)", "output.probes", "0.0007765 m"},
        {LINE "output.every=0.01", "output.every", "7.765e-06 s"},
        {LINE "jet.standoff=11+0.5*sin(2*pi*30*t) mm", "jet.standoff", "38.6 kHz"},
        {LINE "jet.standoff=11+0.5*sin(2*pi*f*t)*(t>0.1) mm", "jet.standoff", "0.0007765 s"},
        {LINE "jet.standoff=11+0.5*sin(2*pi*f*t)", "jet.standoff", "0.001553 m"},
        {LINE "gas.pressure=100*exp(-(x-20)^2) Pa", "gas.pressure", "x*scale_x"},
        {LINE "inlet.frequency=f Hz", "inlet.frequency", "once more"},
        {LINE "time.end=5/f+0.1", "time.end", "0.0007765 s"},
        {ZINC "film.h0=43e-6|grid.length_x=0.5|time.end=2", "time.end", "0.001553 s"},
        {ZINC "film.h0=0.2|grid.length_x=100|time.end=100|inlet.frequency=35", "inlet.frequency",
         "4.507e+04 Hz"}};
    for (int k = 0; k < FW_COUNT(cases); k++) {
        const fw_error warnings = warnings_of(cases[k][0]);
        const char *named = strstr(warnings.message, cases[k][1]);
        cr_expect(named && strstr(named, cases[k][2]), "case %d: %s", k, warnings.message);
    }
}

Test(usage, consistent_cases_draw_no_warning) {
    static const char *const cases[] = {
        LINE
        "jet.standoff=11+0.5*sin(2*pi*f*t) mm|output.statistics_from=0|output.every=time.end/10",
        LINE "gas.pressure=100*exp(-((x-0.02/scale_x)/(grid.length_x/9))^2)*(t*scale_t>0.1) Pa",
        LINE "jet.nozzle_pressure=25 dimensionless|output.probes=10 mm, grid.length_x/2",
        LINE "film.h0=20 um|initial.h=h0*(1+0.1*sin(2*pi*x/grid.length_x))|initial.qx=h^3/3-h",
        ZINC
        "film.h0=0.2|grid.length_x=100|time.end=100|inlet.frequency=0.05|gas.pressure=sin(x-t)",
        "film.delta=76|film.h0=1e-3|grid.length_x=1|grid.cells_x=8|time.end=0.1"};
    for (int k = 0; k < FW_COUNT(cases); k++) {
        fw_error warnings = warnings_of(cases[k]), error;
        fw_case *again;
        cr_expect_str_empty(warnings.message);
        cr_assert_eq(fw_case_from_text(case_of("%s", cases[k])->text, "text", &again, &error),
                     FW_OK);
        fw_advise_on_units(collecting(&warnings), again);
        cr_expect_str_empty(warnings.message);
    }
}

static fw_error refusal_of(const char *mistake) {
    fw_settings settings = {0};
    fw_case *setup = NULL;
    fw_solver *solver;
    fw_error error = {""};
    fw_status status = fw_settings_copy(&settings, case_of(LINE "time.cfl=0.8")->settings, &error);
    status = status ? status : fw_settings_override(&settings, mistake, &error);
    status = status ? status : fw_case_resolve(&settings, FW_FOR_RUN, &setup, &error);
    status = status ? status : fw_solver_create(MPI_COMM_SELF, setup, &solver, &error);
    cr_expect_neq(status ? status : fw_solver_advance(solver, setup->time.end, &error), FW_OK);
    return error;
}

Test(usage, messages_speak_in_the_units_that_were_typed) {
    static const char *const cases[][2] = {
        {"jet.position=90 mm", "90 mm lies outside the domain, 0 to 7 cm"},
        {"output.probes=0.5 m", "x = 0.5 m lies outside"},
        {"jet.slot=-1 mm", "-1 mm is out of range"},
        {"initial.h=-3 um", "h = -3 um at x = 0.0546875 cm"},
        {"jet.position=100", "100 (15.53 cm) lies outside"},
        {"time.step=1 ms", "time.step = 1 ms is above"},
        {"fluid.temperature=460", "[fluid] has name, density"},
        {"jet.pressure=1 kPa", "did you mean jet.nozzle_pressure or jet.peak_pressure?"}};
    for (int k = 0; k < FW_COUNT(cases); k++) {
        const fw_error error = refusal_of(cases[k][0]);
        cr_expect(strstr(error.message, cases[k][1]), "%s", error.message);
    }
}

Test(usage, an_apostrophe_is_no_quote) {
    fw_list list = {0};
    fw_error error;
    cr_assert_eq(fw_list_split(&list, "it's.nc, Bob's.nc, 'a, (b.nc'", false, &error), FW_OK);
    cr_assert_eq(list.count, 3);
    cr_expect_str_eq(list.items[2], "a, (b.nc");
}
