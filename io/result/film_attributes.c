#include "io/result/film_attributes.h"

#include <math.h>

#include "filmwave/library.h"
#include "io/case/keys.h"
#include "model/model.h"

int fw_film_attributes(const fw_case *setup, fw_attribute list[FW_MOST_FILM_ATTRIBUTES]) {
    const fw_scales *scales = &setup->scales;
    const double si = scales->known ? 1 : NAN;
    const fw_attribute all[] = {
        {"Conventions", "CF-1.8", 0},
        {"source", "filmwave " FW_VERSION, 0},
        {"filmwave_version", FW_VERSION, 0},
        {"model", fw_model_names[setup->film.model], 0},
        {"angle", NULL, setup->film.angle},
        {"alpha", NULL, setup->film.alpha},
        {"delta", NULL, setup->film.delta},
        {"h0", NULL, setup->film.h0},
        {"capillarity", NULL, setup->film.capillarity},
        {"boundary_x", fw_key_find("boundary.x")->choices[setup->boundary.x], 0},
        {"boundary_z", fw_key_find("boundary.z")->choices[setup->boundary.z], 0},
        {"frame", fw_frame_name(setup->frame), 0},
        {"inlet_frequency", NULL,
         setup->inlet.frequency > 0 && setup->boundary.x == FW_X_INLET ? setup->inlet.frequency
                                                                       : NAN},
        {"jet_position", NULL, setup->jet.present ? setup->jet.start.position : NAN},
        {"refine_x", NULL, setup->grid.refine_x != 1 ? setup->grid.refine_x : NAN},
        {"statistics_from", NULL, setup->output.statistics_from},
        {"scale_h", NULL, si * scales->h},
        {"scale_x", NULL, si * scales->x},
        {"scale_t", NULL, si * scales->t},
        {"scale_u", NULL, si * scales->u},
        {"scale_q", NULL, si * scales->q},
        {"scale_pressure", NULL, si * scales->pressure},
        {"scale_shear", NULL, si * scales->shear},
        {"density", NULL, si * scales->fluid.density},
        {"reynolds", NULL, si * scales->reynolds},
        {"epsilon", NULL, setup->film.epsilon > 0 ? setup->film.epsilon : NAN},
        {"kapitza", NULL, si * scales->kapitza},
        {"case", setup->text, 0},
    };
    _Static_assert(FW_COUNT(all) <= FW_MOST_FILM_ATTRIBUTES, "the list is too short");
    int count = 0;
    for (int k = 0; k < FW_COUNT(all); k++)
        if (!isnan(all[k].number))
            list[count++] = all[k];
    return count;
}
