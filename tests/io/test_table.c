#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/table/table.h"
#include "tests/support.h"

TestSuite(table, .init = enter_scratch, .fini = leave_scratch);

static const char *const x_names[] = {"x", NULL}, *const h_names[] = {"h", "film thickness", NULL};
static fw_status load(const char *text, fw_table *table, fw_error *error) {
    write_file("table.txt", text, strlen(text));
    return fw_table_read(table, "table.txt", (const char *const[]){"x", "h", NULL}, error);
}

static void expect_points(const fw_table *table, int x, int h, const char *form) {
    static const double expected[][2] = {{1.5, 0.25}, {-2, 0.3}, {4, 0.5}};
    cr_assert(table->rows == 3 && x >= 0 && h >= 0, "%d rows, columns %d and %d in\n%s",
              table->rows, x, h, form);
    for (int n = 0; n < 6; n++) {
        double number;
        fw_error error;
        cr_assert_eq(fw_table_number(table, n / 2, n % 2 ? h : x, &number, &error), FW_OK, "%s",
                     error.message);
        cr_expect_eq(number, expected[n / 2][n % 2], "%s", form);
    }
}

Test(table, usual_forms_give_the_same_numbers) {
    static const char *const forms[] = {
        "1.5 0.25\n-2 3e-1\n4 0.5",
        "x,h\r\n1.5,0.25\r\n\r\n-2,0.3\r\n4,0.5\r\n",
        "\xef\xbb\xbfRun 5 at 20 C\n\nx [m];h [mm]\n1,5;0,25\n;\n\u22122;0,3\n4;0,5\n",
        "# x | h\n  1.5\t0.25\n  -2.\t3D-1\n+4\t.5 # last\n",
        "\"x\",\"h\"\n\"1,5\",\"0,25\"\n\"-2\",\"0,3\"\n\"4\",\"0,5\"\n",
        "x h\n1,5 0,25\n-2 0,3\n4 0,5\n",
        "1.5, 0.25,\n#9,9\n-2, 0.3,\n4, 0.5,\n"};
    for (int k = 0; k < FW_COUNT(forms); k++) {
        fw_table table;
        fw_error error;
        cr_assert_eq(load(forms[k], &table, &error), FW_OK, "%s", error.message);
        expect_points(&table, 0, 1, forms[k]);
        fw_table_free(&table);
    }
}

static void expect_metres_and_millimetres(const char *form) {
    fw_table table;
    fw_error error;
    double si[2] = {0};
    cr_assert_eq(load(form, &table, &error), FW_OK, "%s", error.message);
    const int columns[] = {fw_table_column(&table, x_names, FW_LENGTH),
                           fw_table_column(&table, h_names, FW_THICKNESS)};
    expect_points(&table, columns[0], columns[1], form);
    for (int k = 0; k < 2; k++)
        fw_unit_in_si(fw_heading_label(&table.heading[columns[k]], FW_LENGTH).unit.chars, FW_LENGTH,
                      &si[k], &error);
    cr_expect(si[0] == 1 && si[1] == 1e-3, "%g and %g in\n%s", si[0], si[1], form);
    fw_table_free(&table);
}

Test(table, units_in_the_spellings_that_people_use) {
    static const char *const headings[] = {"x [m],h [mm]",
                                           "x(m),h(mm)",
                                           "x/m,h/mm",
                                           "x / m,h / mm",
                                           "x_m,h_mm",
                                           "x in m,h in mm",
                                           "X (in metres),H (Millimeters)",
                                           "x m,h mm",
                                           "\"x, m\",\"h, mm\"",
                                           "x {m},h {MM}",
                                           "x,h\nm,mm",
                                           "x,h\n[m],[mm]",
                                           "# x [m], h [mm]",
                                           "# x [m]  h [mm]",
                                           "\"x\n[m]\",\"h\n[mm]\"",
                                           "x [m],film_thickness_mm",
                                           "x [m],h [mm] (probe 2)",
                                           "Rig,3\nRate,1000\nx [m],h [mm]\n# dry run"};
    for (int k = 0; k < FW_COUNT(headings); k++) {
        char form[200];
        snprintf(form, sizeof form, "%s\n1.5,0.25\n-2,0.3\n4,0.5\n", headings[k]);
        expect_metres_and_millimetres(form);
    }
    expect_metres_and_millimetres("Film thickness [mm] x [m]\n0.25 1.5\n0.3 -2\n0.5 4\n");
    expect_metres_and_millimetres(
        "| x [m] | h [mm] |\n|---|---|\n| 1.5 | 0.25 |\n| -2 | 0.3 |\n| 4 | 0.5 |\n");
}

/* Two more columns, anywhere, of anything. */
Test(table, other_columns_change_nothing) {
    static const char *const cells[] = {"",
                                        "probe A",
                                        "7",
                                        "2.5",
                                        "#N/A",
                                        "\"two\nlines\"",
                                        "\"1,2\n3,4\"",
                                        "5\" pipe",
                                        "it's",
                                        "\"say \"\"hi\"\"\"",
                                        "run 3 of 4",
                                        "2024-01-05 10:30",
                                        "see #4",
                                        "-",
                                        "50 %"};
    static const char *const data[][2] = {
        {"x [m]", "h [mm]"}, {"1.5", "0.25"}, {"-2", "0.3"}, {"4", "0.5"}};
    for (int trial = 0; trial < 600; trial++) {
        const char separator = ",;\t"[trial % 3];
        const int gaps[] = {(int)uniform(0, 3), (int)uniform(1, 3)};
        fw_text form = {0};
        for (int row = 0; row < 4; row++)
            for (int place = 0; place < 3; place++) {
                for (int k = 0; k < 2; k++)
                    if (gaps[k] == place)
                        fw_text_add(&form, "%s%c",
                                    row == 0 ? "note" : cells[(int)uniform(0, FW_COUNT(cells))],
                                    separator);
                fw_text_add(&form, "%s%c", place < 2 ? data[row][place] : "",
                            place < 2 ? separator : '\n');
            }
        expect_metres_and_millimetres(form.chars);
        free(form.chars);
    }
}

Test(table, a_cell_that_is_no_number_is_named) {
    static const char *const forms[][2] = {
        {"1 2\n3 oops\n5 6\n7 8\n", "table.txt:2: column 2 holds 'oops'"},
        {"1 NaN\n3 4\n5 6\n7 8\n", "table.txt:1:"},
        {"x,h\nn/a,2.5\n3,4.5\n5,6.5\n", "table.txt:2: column 1 (x) holds 'n/a'"},
        {"x,h\n#DIV/0!,2.5\n3,4.5\n5,6.5\n", "table.txt:2: column 1 (x) holds '#DIV/0!'"},
        {"x,h\n#WERT!,#WERT!\n3,4.5\n5,6.5\n", "table.txt:2:"},
        {"x [m],h [mm]\noops,oops\n3,4.5\n5,6.5\n", "table.txt:2:"},
        {"x,h\n3,4.5\n5,6.5\n#####,1\n", "table.txt:4:"},
        {"x,h,note\n3,4.5,\"a\nb\"\n5,,\n6,1.5,\n7,1.5,\n", "table.txt:4: column 2 (h) is empty"},
        {"x,h\n1,2.5\n1,000,3.5\n5,6.5\n", "table.txt:3: the row"},
        {"x h q\n1 2 3\n4 5\n6 7 8\n", "table.txt:3: the row"}};
    for (int k = 0; k < FW_COUNT(forms); k++) {
        fw_table table;
        fw_error error = {""};
        double number;
        fw_status status = load(forms[k][0], &table, &error);
        for (int n = 0; n < 2 * table.rows && status == FW_OK; n++)
            status = fw_table_number(&table, n / 2, n % 2, &number, &error);
        cr_expect(status == FW_BAD_INPUT && strstr(error.message, forms[k][1]), "form %d: %s", k,
                  error.message);
        fw_table_free(&table);
    }
}

Test(table, what_is_ambiguous_is_refused) {
    static const char *const forms[][2] = {{"1,5,0,25\n2,5,0,3\n", "decimal commas"},
                                           {"x,h\n1,5,0,25\n2,5,0,3\n", "decimal commas"},
                                           {"1,234;0.5\n", "thousands"},
                                           {"x,p\n1,\"25,000\"\n2,900\n", "thousands"},
                                           {"only words\n", "no rows"}};
    for (int k = 0; k < FW_COUNT(forms); k++) {
        fw_table table;
        fw_error error = {""};
        cr_expect(load(forms[k][0], &table, &error) == FW_BAD_INPUT &&
                      strstr(error.message, forms[k][1]),
                  "form %d: %s", k, error.message);
        fw_table_free(&table);
    }
}
