#include <string.h>

#include "io/table.h"
#include "tests/support.h"

TestSuite(table, .init = enter_scratch, .fini = leave_scratch);

static fw_status load(const char *text, fw_table *table, fw_error *error) {
    write_file("table.txt", text, strlen(text));
    return fw_table_read(table, "table.txt", error);
}

Test(table, usual_forms_give_the_same_numbers) {
    static const char *const forms[] = {
        "1.5 0.25\n-2 3e-1\n4 0.5",
        "x,h\r\n1.5,0.25\r\n\r\n-2,0.3\r\n4,0.5\r\n",
        "\xef\xbb\xbfRun 5 at 20 C\n\nx [m];h [mm]\n1,5;0,25\n;\n\u22122;0,3\n4;0,5\n",
        "# x | h\n  1.5\t0.25\n  -2.\t3D-1\n+4\t.5 # last\n",
        "\"x\",\"h\"\n\"1,5\",\"0,25\"\n\"-2\",\"0,3\"\n\"4\",\"0,5\"\n",
        "x h\n1,5 0,25\n-2 0,3\n4 0,5\n",
        "1.5, 0.25,\n-2, 0.3,\n4, 0.5,\n"};
    const double expected[] = {1.5, 0.25, -2, 0.3, 4, 0.5};
    for (int k = 0; k < FW_COUNT(forms); k++) {
        fw_table table;
        fw_error error;
        cr_assert_eq(load(forms[k], &table, &error), FW_OK, "%s", error.message);
        cr_assert(table.rows == 3 && table.columns == 2, "form %d", k);
        for (int n = 0; n < 6; n++)
            cr_expect_eq(table.values[n], expected[n], "form %d", k);
        fw_table_free(&table);
    }
}

Test(table, headers_give_names_and_units) {
    static const char *const forms[] = {"h [mm]  x [m]\n1 2\n", "h (mm),x (m)\n1.0,2\n",
                                        "title\nh;x\nmm;m\n1;2\n"};
    for (int k = 0; k < FW_COUNT(forms); k++) {
        fw_table table;
        fw_error error;
        cr_assert_eq(load(forms[k], &table, &error), FW_OK, "%s", error.message);
        cr_expect_eq(fw_table_column(&table, (const char *const[]){"x", NULL}), 1);
        cr_expect_str_eq(table.unit[0].chars, "mm");
        fw_table_free(&table);
    }
}

Test(table, what_is_ambiguous_or_broken_is_refused) {
    static const char *const forms[][2] = {{"1,5,0,25\n2,5,0,3\n", "decimal commas"},
                                           {"1 2\n3 oops\n5 6\n7 8\n", "table.txt:2:"},
                                           {"1 NaN\n3 4\n5 6\n7 8\n", "table.txt:1:"},
                                           {"x,h\nn/a,2.5\n3,4.5\n5,6.5\n", "table.txt:2:"},
                                           {"1,234;0.5\n", "thousands"},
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
