/* Case files as people write them, and as they get them wrong. */
#include <stdio.h>
#include <string.h>

#include "setup/load.h"
#include "tests/support.h"

TestSuite(case, .init = enter_scratch, .fini = leave_scratch);

#define GRID "[grid]\nlength_x = 40\ncells_x = 64\n[time]\nend = 1\n"
#define PLAIN "[film]\ndelta = 76\nh0 = 0.2\n" GRID

static fw_status load(const char *bytes, size_t size, fw_case **setup, fw_error *error) {
    write_file("case.ini", bytes, size);
    return fw_case_load(MPI_COMM_SELF, "case.ini", NULL, setup, error);
}

static void expect_plant_case(const char *bytes, size_t size) {
    fw_case *setup;
    fw_error error;
    cr_assert_eq(load(bytes, size, &setup, &error), FW_OK, "%s", error.message);
    EXPECT_NEAR(setup->film.h0, 40e-6 / sqrt(0.5e-6 / 9.81), 1e-13);
    EXPECT_NEAR(setup->scales.fluid.density, 6000, 1e-9);
    EXPECT_NEAR(setup->inlet.frequency / setup->scales.t, 35, 1e-11);
    EXPECT_NEAR(setup->inlet.amplitude, -1e-3, 1e-17);
}

Test(case, spellings_give_the_clean_files_values) {
    static const char *const files[] = {
        "[film]\nh0 = 40 um\nspeed = 1 m/s\n[fluid]\ndensity = 6000 kg/m3\nviscosity = 0.5e-6 "
        "m2/s\nsurface_tension = 0.78 N/m\n[inlet]\nfrequency = 35 Hz\namplitude = -0.001\n" GRID,
        "\xef\xbb\xbf[Film]\r\n  H0 = 40um # thin\r\n\tSPEED: 60 mpm ; fast\r\n[ FLUID ]\r\n  Name "
        "= \"Zinc\"\r\n  density = '6 g/cm3'\r\n  viscosity = 3 "
        "cP\r\n[inlet]\r\nfrequency=35hz\r\namplitude = \xe2\x88\x92"
        "1d-3\r\n" GRID,
        "[film]\rh0 = 40 \xb5m\rspeed = 60 m/min\r[fluid]\rname = zinc\rdensity = 6000 "
        "kg/m\xb3\rviscosity = 3mPas\r[inlet]\rfrequency = F\ramplitude = -10**-3\r[constants]\rF "
        "= 0.035 kHz\r" GRID,
        "film.h0 = 0,04 mm\nfilm.speed = 1 m/s\n[fluid]\nname = zinc\ndensity = "
        "6000\xc2\xa0kg/m\xc2\xb3\nviscosity = 0.5 cSt\n[inlet]\nfrequency = 35 1/s\namplitude = "
        "-0.1 %\n" GRID,
    };
    for (int k = 0; k < FW_COUNT(files); k++)
        expect_plant_case(files[k], strlen(files[k]));
    for (size_t big_endian = 0; big_endian < 2; big_endian++) {
        char wide[1024] = {0};
        wide[big_endian] = '\xff';
        wide[1 - big_endian] = '\xfe';
        for (size_t k = 0; files[0][k]; k++)
            wide[2 + 2 * k + big_endian] = files[0][k];
        expect_plant_case(wide, 2 + 2 * strlen(files[0]));
        expect_plant_case(wide + 2, 2 * strlen(files[0]));
    }
}

Test(case, a_long_formula_is_read_whole) {
    static char text[16000] = PLAIN "[inlet]\namplitude = 0";
    for (size_t k = 0, used = strlen(text); k < 1000; k++)
        used += (size_t)snprintf(text + used, sizeof text - used, " + 1e-4");
    fw_case *setup;
    fw_error error;
    cr_assert_eq(load(text, strlen(text), &setup, &error), FW_OK, "%s", error.message);
    EXPECT_NEAR(setup->inlet.amplitude, 0.1, 1e-13);
}

Test(case, mistakes_name_the_line_the_key_and_a_remedy) {
    static const char *const mistakes[][2] = {
        {"[inlet]\nfrequncy = 1",
         "case.ini:10: inlet.frequncy: unknown key; did you mean inlet.frequency?"},
        {"[film]\ncells_z = 4", "did you mean grid.cells_z?"},
        {"[film]\nH0 = 0.3", "case.ini:10: film.h0: duplicate key, already set at case.ini:3"},
        {"[inlet]\nfrequency = 3 m",
         "case.ini:10: inlet.frequency: 'm' is not a unit of frequency; use Hz"},
        {"[inlet]\nfrequency = 3 Hz", "needs a [fluid]"},
        {"[inlet]\nfrequency = 3 rad/s", "ambiguous by a factor of 2 pi"},
        {"[inlet]\nfrequency = -1", "out of range"},
        {"[inlet]\namplitude = 1/0", "not finite"},
        {"[inlet]\namplitude = 1,500", "comma"},
        {"[inlet]\namplitude = 2 pi", "needs a *"},
        {"[inlet]\namplitude = (1", "not a valid formula"},
        {"[inlet]\nshape = x", "cannot vary with x"},
        {"[gas]\npressure = x=5", "cannot hold '=5'"},
        {"[grid]\ncells_z = 2.5", "not a whole number"},
        {"[grid]\ncells_z = 4", "grid.length_z: missing"},
        {"[scheme]\nname = weno", "use one of high-order, blended"},
        {"[constants]\na = b\nb = a", "circular"},
        {"[constants]\nw = 5 mm", "put the unit on the key"},
        {"[output]\nprobes = 10,5", "decimal comma"},
        {"[output]\nprobes = 10 ; 20", "starts a comment"},
        {"[output]\nprobes = 41", "outside the domain"},
        {"[output]\nevery = 1e-9", "limit"},
        {"[time]\nwall_limit = 10:30", "hh:mm:ss"},
        {"[fluid]\nname = water", "case.ini:2: film.delta: it follows from the fluid"},
        {"stray words", "case.ini:9: neither"},
    };
    for (int k = 0; k < FW_COUNT(mistakes); k++) {
        char text[512];
        fw_case *setup;
        fw_error error = {""};
        cr_expect_eq(load(text, (size_t)snprintf(text, sizeof text, PLAIN "%s\n", mistakes[k][0]),
                          &setup, &error),
                     FW_BAD_INPUT, "%s", mistakes[k][0]);
        cr_expect(strstr(error.message, mistakes[k][1]), "%s", error.message);
    }
}

Test(case, keys_may_refer_to_each_other_in_any_order) {
    const fw_case *setup =
        case_of("time.end=2*T|constants.T=1/inlet.frequency|inlet.frequency=16 "
                "Hz|film.configuration=falling|fluid.name=dmso|film.h0=0.334 "
                "mm|grid.length_x=8*h0+film.delta|grid.cells_x=64|time.wall_limit=1-01:02:03");
    EXPECT_NEAR(setup->film.reynolds, 45, 0.001);
    EXPECT_NEAR(setup->grid.length_x, 8 + 13.1288, 0.001);
    EXPECT_NEAR(setup->time.end * setup->scales.t, 0.125, 1e-15);
    EXPECT_NEAR(setup->time.wall_limit, 90123, 0);
}

Test(case, random_cases_survive_the_round_trip_through_their_text) {
    static const char *const films[] = {
        "film.delta=k*50|film.h0=k/3", "fluid.name=zinc|film.speed=k m/s|film.h0=40*k um",
        "film.configuration=falling|fluid.name=water|fluid.viscosity=k cP|film.h0=k/3 mm"};
    static const char *const extras[] = {
        "output.file=a #b; c.nc", "output.probes=(k, 1), (2, k)", "gas.pressure=k*sin(X - T)**2",
        "inlet.signal=z > k ? 0.1 : 0|scheme.name=Lax Wendroff", "initial.file=it's here.nc"};
    for (int trial = 0; trial < 60; trial++) {
        fw_case *setup = case_of(
                    "constants.k=%.17g|%s|%s|inlet.frequency=%.17g|grid.length_x=8/"
                    "inlet.frequency|grid.cells_x=%d|grid.cells_z=5|grid.length_z=3|time.end=k",
                    uniform(0.5, 2), films[trial % 3], extras[trial % 5], uniform(0.01, 1),
                    (int)uniform(4, 999)),
                *again;
        fw_error error;
        cr_assert_eq(fw_case_from_text(setup->text, "text", &again, &error), FW_OK, "%s",
                     error.message);
        cr_expect_str_eq(again->text, setup->text);
        cr_expect_str_eq(again->output.file, setup->output.file);
        cr_expect(again->film.delta == setup->film.delta && again->film.h0 == setup->film.h0 &&
                  again->grid.dx == setup->grid.dx);
        cr_expect_eq(fw_case_check_continues(setup, again->text, "text", &error), FW_OK, "%s",
                     error.message);
        fw_case_free(setup);
        fw_case_free(again);
    }
}
