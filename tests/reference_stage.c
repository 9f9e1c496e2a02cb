/* One stage of the default scheme, a cell at a time and with no care for speed. Every kernel must
 * match it to rounding, so read this before src/kernel/simd/. The physics comes from the model:
 *
 *     h_t + (qx)_x + (qz)_z = 0
 *     q_t + (flux)_x + (flux)_z = share [ net force + S h grad lap h + gradient force ] / delta */
#include "tests/reference_stage.h"

enum { X, Z };

/* A cell of the stage's patch, or a ghost cell. */
typedef struct {
    const fw_stage *stage;
    int i, j;
} cell;

static cell moved(cell c, int axis, int by) {
    return (cell){c.stage, c.i + (axis == X ? by : 0), c.j + (axis == Z ? by : 0)};
}

static double value(const fw_fields *fields, int field, cell c) {
    return field < c.stage->patch->fields ? fw_row(fields, field, c.j)[c.i] : 0;
}

static double shear_in(const fw_gas_fields *gas, int axis, cell c) {
    return gas ? value(axis == X ? &gas->shear_x : &gas->shear_z, 0, c) : 0;
}

static double pressure_gradient_in(const fw_gas_fields *gas, int axis, cell c) {
    return gas ? value(axis == X ? &gas->gradient_x : &gas->gradient_z, 0, c) : 0;
}

static double sponge(cell c, int axis) {
    const fw_boundary *edges = c.stage->boundary;
    return axis == X ? value(&edges->sponge_x, 0, c)
                     : edges->sponge_z[c.j + c.stage->patch->ghost_rows];
}

static fw_profile profile(cell c, int axis) {
    const fw_stage *s = c.stage;
    const double h = value(s->from, FW_H, c), q = value(s->from, FW_QX + axis, c),
                 shear = shear_in(s->gas, axis, c);
    return axis == X ? fw_profile_x(h, q, s->problem->film.alpha, shear, s->gas != NULL)
                     : fw_profile_z(h, q, shear, s->gas != NULL);
}

/* Fluxes: fifth-order upwind, giving way to local Lax-Friedrichs where h is rough. */

static double flux(cell c, int axis, int field) {
    const fw_model *model = fw_model_of(&c.stage->problem->film);
    if (field == FW_H)
        return profile(c, axis).flow;
    return field == FW_QX + axis ? model->flux_along(profile(c, axis))
                                 : model->flux_across(profile(c, X), profile(c, Z));
}

static double smoothness(cell c, int axis) {
    const double h = profile(c, X).h,
                 around = profile(moved(c, axis, -1), X).h + profile(moved(c, axis, 1), X).h;
    const double roughness = fabs(around - 2 * h) / (4 * h);
    const double threshold = c.stage->columns->gentle ? 0.2 : 0.05;
    return fmin(fmax(0, 1 - pow(roughness / threshold, 4)), 1 - sponge(c, axis));
}

/* The parabola through the fluxes of the three nearest ghost cells, at the inlet. */
static double inlet_flux(cell ghost, int out, int field) {
    return (15 * flux(ghost, X, field) - 10 * flux(moved(ghost, X, out), X, field) +
            3 * flux(moved(ghost, X, 2 * out), X, field)) /
           8;
}

/* Through the face between c and the next cell along the axis. */
static double face_flux(cell c, int axis, int field) {
    static const double of_flux[] = {1, -8, 37, 37, -8, 1}, of_state[] = {1, -5, 10, -10, 5, -1};
    const fw_model *model = fw_model_of(&c.stage->problem->film);
    const cell next = moved(c, axis, 1);
    const fw_edge *ends = c.stage->boundary->x;
    if (axis == X && ends[FW_LOW] == FW_EDGE_INLET && c.i == -1)
        return inlet_flux(c, -1, field);
    if (axis == X && ends[FW_HIGH] == FW_EDGE_INLET && next.i == c.stage->patch->nx)
        return inlet_flux(next, 1, field);
    const double speed =
        fmax(model->wave_speed(profile(c, axis)), model->wave_speed(profile(next, axis)));
    const double jump = value(c.stage->from, field, next) - value(c.stage->from, field, c),
                 low = (flux(c, axis, field) + flux(next, axis, field) - speed * jump) / 2;
    const double damping = c.stage->columns->gentle ? 0.25 : 1;
    double high = 0;
    for (int k = 0; k < 6; k++) {
        const cell at = moved(c, axis, k - 2);
        high += (of_flux[k] * flux(at, axis, field) +
                 damping * speed * of_state[k] * value(c.stage->from, field, at)) /
                60;
    }
    return low + fmin(smoothness(c, axis), smoothness(next, axis)) * (high - low);
}

static double cell_size(cell c, int axis) {
    const fw_grid *grid = &c.stage->problem->grid;
    return axis == X ? fw_cell_size(grid, c.stage->patch->first_x + c.i) : grid->dz;
}

/* Derivatives: central differences of sixth order. */

static double difference(int order, int offset) {
    static const double weights[4][9] = {{0, 0, 0, 0, 1},
                                         {0, -1, 9, -45, 0, 45, -9, 1, 0},
                                         {0, 2, -27, 270, -490, 270, -27, 2, 0},
                                         {-7, 72, -338, 488, 0, -488, 338, -72, 7}},
                        divisors[4] = {1, 60, 180, 240};
    return weights[order][4 + offset] / divisors[order];
}

/* The weight of the cell `offset` away. Graded cells add the chain rule's terms: see columns.h. */
static double weight(cell c, int axis, int order, int offset) {
    const double g = axis == X ? fw_row(&c.stage->columns->rows, FW_STRETCH, 0)[c.i] : 0,
                 bend = axis == X ? fw_row(&c.stage->columns->rows, FW_BEND, 0)[c.i] : 0;
    const double first = difference(1, offset), second = difference(2, offset);
    const double chain[] = {0, 0, -g * first, bend * first - 3 * g * second};
    const double size = cell_size(c, axis), powers[] = {1, size, size * size, size * size * size};
    return (difference(order, offset) + chain[order]) / powers[order];
}

/* So many times along the axis, and so many across it. */
static double derivative(const fw_fields *fields, int field, cell c, int axis, int along,
                         int across) {
    const int in_x = axis == X ? along : across, in_z = axis == X ? across : along,
              reach_x = in_x > 0 ? 4 : 0, reach_z = in_z > 0 ? c.stage->patch->ghost_rows : 0;
    double sum = 0;
    for (int b = -reach_z; b <= reach_z && (in_z == 0 || reach_z > 0); b++) {
        const double of_row = weight(c, Z, in_z, b);
        for (int a = -reach_x; a <= reach_x; a++)
            sum +=
                weight(c, X, in_x, a) * of_row * value(fields, field, moved(moved(c, X, a), Z, b));
    }
    return sum;
}

/* Of a field, less `share` times those of h. */
static fw_derivatives derivatives(cell c, int axis, int field, double share) {
    static const int orders[5][2] = {{1, 0}, {0, 1}, {2, 0}, {0, 2}, {1, 1}};
    double d[5];
    for (int k = 0; k < 5; k++)
        d[k] = derivative(c.stage->from, field, c, axis, orders[k][0], orders[k][1]) -
               share * derivative(c.stage->from, FW_H, c, axis, orders[k][0], orders[k][1]);
    return (fw_derivatives){d[0], d[1], d[2], d[3], d[4]};
}

static double rate_of_change(double (*part)(const fw_gas_fields *, int, cell), int axis, cell c) {
    const fw_gas_change *change = &c.stage->gas_change;
    double sum = 0;
    for (int m = 0; m < change->count; m++)
        sum += change->weight[m] * (part(change->at[m], axis, c) - part(change->at[0], axis, c));
    return sum;
}

/* Forces. */

static fw_axis_state axis_state(cell c, int axis) {
    const fw_profile u = profile(c, axis);
    fw_axis_state state = {u, derivatives(c, axis, FW_H, 0),
                           derivatives(c, axis, FW_QX + axis, u.wall)};
    if (c.stage->gas) {
        const fw_fields *shear = axis == X ? &c.stage->gas->shear_x : &c.stage->gas->shear_z;
        state.shear = (fw_derivatives){derivative(shear, 0, c, axis, 1, 0),
                                       derivative(shear, 0, c, axis, 0, 1)};
        state.shear_with_wall = rate_of_change(shear_in, axis, c) +
                                c.stage->problem->film.alpha * derivative(shear, 0, c, X, 1, 0);
    }
    return state;
}

static double force(cell c, int axis) {
    const fw_stage *s = c.stage;
    const fw_film *film = &s->problem->film;
    const fw_model *model = fw_model_of(film);
    /* The sides' sponge fades only what varies along z, so a z-uniform film does not feel it. */
    const double outside = 1 - sponge(c, X), across = 1 - sponge(c, Z),
                 along = axis == X ? 1 : across;
    const double curvature_slope = along * derivative(s->from, FW_H, c, axis, 3, 0) +
                                   across * derivative(s->from, FW_H, c, axis, 1, 2);
    const fw_terms terms = {outside * film->eta, outside * along * film->zeta, film->delta,
                            s->patch->ghost_rows > 0};
    return model->force_share / film->delta *
           (fw_net_force(profile(c, axis), pressure_gradient_in(s->gas, axis, c)) +
            outside * film->capillarity * profile(c, axis).h * curvature_slope +
            model->gradient_force(axis_state(c, axis), axis_state(c, 1 - axis), terms));
}

/* Friction that is too fast for the step is slowed, and q then follows Q, the flat film's flow
 * rate: see simd/stiff_friction.h. */
static double slowed(cell c, int axis, double q_t, double h_t) {
    const fw_stage *s = c.stage;
    const fw_profile u = profile(c, axis);
    const double theta =
        fmin(1, FW_SLOWED_FRICTION * u.h * u.h / (s->dt * fw_friction(&s->problem->film)));
    const double flat_by_h = ((axis == X) - pressure_gradient_in(s->gas, axis, c)) * u.h * u.h +
                             u.shear * u.h + u.wall,
                 flat_by_t = rate_of_change(shear_in, axis, c) * u.h * u.h / 2 -
                             rate_of_change(pressure_gradient_in, axis, c) * pow(u.h, 3) / 3;
    return theta * q_t + (1 - theta) * (flat_by_h * h_t + flat_by_t);
}

void reference_stage(const fw_stage *stage, int i, int j, double result[FW_FIELDS]) {
    const cell c = {stage, i, j};
    const int axes = stage->patch->fields - 1;
    double rate[FW_FIELDS] = {0};
    for (int field = 0; field <= axes; field++) {
        for (int axis = 0; axis < axes; axis++)
            rate[field] +=
                (face_flux(moved(c, axis, -1), axis, field) - face_flux(c, axis, field)) /
                cell_size(c, axis);
        if (field != FW_H)
            rate[field] += force(c, field - FW_QX);
        if (field != FW_H && stage->stiff)
            rate[field] = slowed(c, field - FW_QX, rate[field], rate[FW_H]);
        const double start = value(stage->base, field, c);
        result[field] = start + stage->carry * (value(stage->from, field, c) - start) +
                        stage->weight * stage->dt * rate[field];
    }
}
