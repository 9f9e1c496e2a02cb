/* Damaged text is read or refused with a message, and never crashes; CI runs this under sanitizers.
 */
#include <string.h>

#include "campaign/sweep.h"
#include "io/table/table.h"
#include "tests/support.h"

TestSuite(mutation, .init = enter_scratch, .fini = leave_scratch);

static void write_mutated(const char *path, const char *clean) {
    static const char *const pieces[] = {
        "(",        ")", ",",  "\"",          "'",    "\n", "=",  "[", "]",
        ":",        ";", "#",  "e999",        "-",    "0",  " ",  ".", "\xff",
        "\xe2\x88", "x", "h0", "99999999999", "%s%n", "**", "\t", "|", "e-300"};
    char text[4096];
    size_t size = strlen(clean);
    memcpy(text, clean, size + 1);
    for (int edits = (int)uniform(1, 4); edits > 0; edits--) {
        const size_t at = (size_t)uniform(0, (double)size),
                     cut = (size_t)fmin(uniform(0, 4), (double)(size - at));
        const char *piece = pieces[(int)uniform(0, FW_COUNT(pieces))];
        const size_t length = uniform(0, 1) < 0.8 ? strlen(piece) : 0;
        memmove(text + at + length, text + at + cut, size - at - cut);
        for (size_t k = 0; k < length; k++)
            text[at + k] = piece[k];
        size += length - cut;
    }
    write_file(path, text, size);
}

Test(mutation, of_case_files) {
    const char *clean =
        "[constants]\nf = 35 Hz\nk = max(1, 2)\n[sweep]\ninlet.seed = 1:1:3, 7\nboundary.z = wall, "
        "\"open\"\n[film]\nh0 = 43 um\nspeed = 60 m/min\n[fluid]\nname = zinc\n[inlet]\nfrequency "
        "= f\nshape = exp(-(z - k)^2) # bell\n[jet]\nposition = 3 + sin(t)\nnozzle_pressure = 2 "
        "kPa\nslot = 1 mm\nstandoff = 9 mm\n[grid]\nlength_x = 8 / inlet.frequency\ncells_x = "
        "64\n[time]\nend = 0.4 s\nwall_limit = 1-02:00:00\n[output]\nprobes = (1, 2), 3\nfields = "
        "h, qx\n";
    int accepted = 0, refused = 0;
    for (int trial = 0; trial < 3000; trial++) {
        fw_settings settings = {0};
        fw_sweep_plan plan = {0};
        fw_case *setup = NULL;
        fw_error error = {""};
        write_mutated("case.ini", clean);
        const bool good =
            fw_settings_load(&settings, MPI_COMM_SELF, "case.ini", NULL, &error) == FW_OK &&
            fw_sweep_read(&plan, &settings, &error) == FW_OK &&
            fw_member_case(&plan, plan.members - 1, "folder", &setup, &error) == FW_OK;
        cr_assert(good || strstr(error.message, "case.ini"), "%s", error.message);
        *(good ? &accepted : &refused) += 1;
        fw_case_free(setup);
        fw_sweep_free(&plan);
        fw_settings_free(&settings);
    }
    cr_expect(accepted > 50 && refused > 50, "%d accepted", accepted);
}

Test(mutation, of_tables) {
    int accepted = 0;
    for (int trial = 0; trial < 3000; trial++) {
        fw_table table;
        fw_error error = {""};
        write_mutated("table.txt", trial % 2
                                       ? "A title\n\"x [m]\";h (mm)\n0,5;1,25\n1,5;2e-1\n2;3\n"
                                       : "# h | qx\n[m] [s]\n0.1 2\n3d0\t-4\n");
        bool good =
            fw_table_read(&table, "table.txt", (const char *const[]){"x", NULL}, &error) == FW_OK;
        double number;
        for (int cell = 0; good && cell < table.rows * table.columns; cell++)
            good = fw_table_number(&table, cell / table.columns, cell % table.columns, &number,
                                   &error) == FW_OK;
        cr_assert(good ? table.rows > 0 : strstr(error.message, "table.txt") != NULL);
        accepted += good;
        fw_table_free(&table);
    }
    cr_expect(accepted > 50 && accepted < 2950);
}
