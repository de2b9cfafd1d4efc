#include "study/map.h"

#include "base/numbers.h"
#include "base/progress.h"

typedef struct {
    Field *field;
    const MapPlan *plan;
    Newton newton;
    Matrix solutions; /* the carried unknowns for each set of currents, at the latest place */
    double *unknowns;
    double peak_scale;
} Map;

static void record(const Field *field, const FieldState *state, DoubleList *rows)
{
    for (int body = 0; body < field->body_count; body++) {
        PUSH(*rows, field->ops->body_force(field, state, body));
    }
    for (int coil = 0; coil < field->coils.rows; coil++) {
        PUSH(*rows, vector_dot(field->carried, matrix_row(&field->coils, coil), state->unknowns));
    }
    for (int pole = 0; pole < field->pole_count; pole++) {
        PUSH(*rows, 0);
    }
    if (field->pole_count > 0) {
        field->ops->pole_fluxes(field, state, rows->items + rows->count - field->pole_count);
    }
    Energies energies = field->ops->energies(field, state);
    PUSH(*rows, energies.energy);
    PUSH(*rows, energies.coenergy);
}

/* Starts from the same currents at the last place or, at the first, from the last currents. */
static Status solve_point(Map *map, int place, int set, DoubleList *rows, Error *error)
{
    const Field *field = map->field;
    double *currents = matrix_row(&map->plan->currents, set);
    if (place > 0) {
        COPY(map->unknowns, matrix_row(&map->solutions, set), field->carried);
    }
    Problem problem = {.settings = map->plan->newton,
                       .least_scale = 1e-14 * map->peak_scale,
                       .far_off = true,
                       .air_unknown = place > 0};
    TRY(newton_solve(&map->newton, &problem, map->unknowns, currents, error));
    map->peak_scale = greater(map->peak_scale, map->newton.scale);
    FieldState state = {.unknowns = map->unknowns, .currents = currents, .sources = 1};
    TRY(field_check(field, &state, error));
    COPY(matrix_row(&map->solutions, set), map->unknowns, field->carried);
    record(field, &state, rows);
    return observer_show(&map->plan->observer, place * map->plan->currents.rows + set + 1, &state, error);
}

static Status solve_all(Map *map, DoubleList *rows, Progress *progress, Error *error)
{
    const MapPlan *plan = map->plan;
    for (int place = 0; place < plan->positions.rows; place++) {
        TRY(field_move(map->field, matrix_row(&plan->positions, place), error));
        free(map->unknowns);
        map->unknowns = NEW(double, map->field->size);
        for (int set = 0; set < plan->currents.rows; set++) {
            TRY(solve_point(map, place, set, rows, error));
            progress_update(progress, (place + (set + 1.0) / plan->currents.rows) / plan->positions.rows);
        }
    }
    return STATUS_OK;
}

Status map_run(Field *field, const MapPlan *plan, DoubleList *rows, Statistics *statistics, Error *error)
{
    Map map = {field,
               plan,
               {.field = field, .statistics = statistics, .sweeps_positions = plan->positions.rows > 1},
               matrix_zeroed(plan->currents.rows, field->carried),
               NULL,
               0};
    Progress progress = progress_start("map");
    Status status = solve_all(&map, rows, &progress, error);
    progress_finish(&progress);
    newton_free(&map.newton);
    free(map.solutions.values);
    free(map.unknowns);
    return status;
}
