/* From a case to the problem that it poses. */
#include "io/case/usage.h"
#include "io/input/input.h"
#include "setup/load.h"

static bool acts_on_film(const fw_case *setup, const fw_key *key) {
    if (key->kind != FW_FIELD || !key->acts || (key->only_3d && !fw_is_3d(&setup->grid)))
        return false;
    return key->acts != FW_AT_INLET || setup->boundary.x == FW_X_INLET;
}

static fw_forcing forcing_of(const fw_case *setup) {
    fw_forcing forcing = {0};
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        const fw_expression *formula = fw_key_member(key, setup);
        if (!acts_on_film(setup, key) || !formula->uses)
            continue;
        /* A jet that moves past is a pulse at each place. */
        const double width =
            formula == &setup->nozzle.position ? setup->jet.start.pressure_width : INFINITY;
        forcing.terms[forcing.count++] = (fw_forcing_term){formula, key->acts, width};
    }
    if (setup->boundary.x == FW_X_INLET) {
        forcing.wave_frequency = fw_inlet_wave_frequency(&setup->inlet);
        forcing.noise_frequency = setup->inlet.noise > 0 ? setup->inlet.noise_frequency : 0;
    }
    if (setup->initial.noise.size > 0)
        forcing.noise_wavenumber = 2 * M_PI / setup->initial.noise.wavelength;
    return forcing;
}

fw_problem fw_case_problem(const fw_case *setup) {
    fw_problem problem = fw_problem_make(&setup->film, &setup->grid, setup->boundary, &setup->jet,
                                         &setup->message_units);
    problem.initial = (fw_field_sources){{setup->initial.h, setup->initial.qx, setup->initial.qz},
                                         fw_input_source(setup, FW_INITIAL_INPUT)};
    problem.gas = (fw_field_sources){{setup->gas.pressure, setup->gas.shear_x, setup->gas.shear_z},
                                     fw_input_source(setup, FW_GAS_INPUT)};
    problem.initial_noise = setup->initial.noise;
    problem.initial_noise.length = setup->grid.length_x;
    problem.frame = setup->frame == FW_FRAME_STRIP ? FW_FRAME_STRIP : FW_FRAME_FIXED;
    problem.strip = setup->strip;
    problem.inlet = setup->inlet;
    if (setup->boundary.x == FW_X_INLET)
        problem.inlet_samples = fw_input_source(setup, FW_INLET_INPUT);
    problem.forcing = forcing_of(setup);
    problem.scheme = setup->scheme;
    problem.time = (fw_step_rules){setup->time.end,
                                   setup->time.cfl,
                                   setup->time.step,
                                   setup->time.max_step,
                                   fw_unit_of_key(setup, "time.step"),
                                   FW_STEPS_PER_PERIOD};
    problem.statistics_from = setup->output.statistics_from;
    return problem;
}
