#include "resolution/shortest_waves.h"

#include "resolution/need.h"
#include "resolution/outlook.h"

fw_status fw_expect_waves(const fw_problem *problem, fw_shortest_waves *shortest, fw_error *error) {
    const double speed = fw_carrying_speed(&problem->film),
                 time = problem->boundary.x == FW_X_PERIODIC
                            ? problem->time.end
                            : fmin(problem->time.end, problem->grid.length_x / speed);
    const fw_survey survey = fw_survey_of(problem);
    fw_span_detail across = {0};
    fw_periods forcing;
    fw_outlook outlook;
    double k;
    FW_TRY(fw_forcing_wavenumber(problem, &k, error));
    FW_TRY(fw_survey_periods(&survey, problem->time.end, &forcing, error));
    FW_TRY(fw_outlook_for(problem, k, time, &outlook, error));
    FW_TRY(fw_is_3d(&problem->grid) ? fw_finest_across(problem, &across, error) : FW_OK);
    const double frequency = fmax(forcing.highest_frequency, problem->forcing.noise_frequency);
    k = fmax(fmax(k, problem->forcing.noise_wavenumber), 2 * M_PI * frequency / speed);
    k = fmax(k, outlook.size > 0 ? outlook.fastest_wavenumber : 0);
    *shortest = (fw_shortest_waves){
        2 * M_PI / k, 2 * M_PI / fmax(across.of_formulas, across.of_noise), 2 * M_PI / (k * speed)};
    return FW_OK;
}
