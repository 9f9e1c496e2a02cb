#include "decomposition/domain.h"
#include "tests/support.h"

TestSuite(layout, .init = enter_scratch, .fini = leave_scratch);

Test(layout, is_found_exactly_when_one_exists) {
    for (int trial = 0; trial < 2000; trial++) {
        const fw_grid grid = {.cells_x = (int)uniform(4, 40), .cells_z = (int)uniform(1, 20)};
        const int ranks = (int)uniform(1, 40);
        bool possible = false;
        for (int x = 1; x <= ranks; x++)
            possible |= ranks % x == 0 && (x == 1 || grid.cells_x / x >= 3) &&
                        (x == ranks || grid.cells_z / (ranks / x) >= 3);
        fw_layout layout;
        fw_error error;
        cr_assert_eq(fw_layout_choose(&grid, (fw_parts){0}, ranks, &layout, &error) == FW_OK,
                     possible);
        cr_assert(!possible || layout.ranks_x * layout.ranks_z == ranks);
    }
}

Test(layout, exact_sums_ignore_the_order_of_their_terms) {
    enum { TERMS = 10000 };
    static double values[TERMS];
    long double reference = 0;
    for (int k = 0; k < TERMS; k++)
        reference += values[k] = uniform(0, 3);
    fw_exact_sum forward = fw_exact_sum_start(3, TERMS), backward = forward;
    fw_exact_sum_add(&forward, values, TERMS);
    for (int k = TERMS - 1; k >= 0; k--)
        fw_exact_sum_add(&backward, &values[k], 1);
    cr_expect_eq(fw_exact_sum_total(MPI_COMM_SELF, &forward),
                 fw_exact_sum_total(MPI_COMM_SELF, &backward));
    EXPECT_NEAR(fw_exact_sum_total(MPI_COMM_SELF, &forward), (double)reference, 4e-12);
}
