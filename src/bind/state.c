/* Results from one solution, in any dimension. */
#include "bind/core.h"

StateObject *check_any_state(lua_State *lua, int index)
{
    StateObject *object = luaL_testudata(lua, index, STATE3D_CLASS);
    object = object ? object : luaL_checkudata(lua, index, STATE_CLASS);
    luaL_argcheck(lua, object->base != NULL, index, "the field has been released");
    return object;
}

void push_state(lua_State *lua, int field_index, FieldState state)
{
    Field *field = check_any_field(lua, field_index);
    StateObject *object =
        push_object(lua, luaL_testudata(lua, field_index, FIELD3D_CLASS) ? STATE3D_CLASS : STATE_CLASS,
                    sizeof(StateObject));
    lua_pushvalue(lua, field_index);
    lua_setiuservalue(lua, -2, 1);
    object->base = field;
    object->state = (FieldState){
        .unknowns = arena_keep(&object->arena, CLONE(double, state.unknowns, field->size)),
        .rates = state.rates ? arena_keep(&object->arena, CLONE(double, state.rates, field->size)) : NULL,
        .currents = arena_keep(&object->arena, CLONE(double, state.currents, field->coils.rows)),
        .sources = state.sources,
    };
    report_memory(lua, (double)sizeof(double) * field->size);
}

/* Sums the unknowns of the states under `key`, each times its number under `weights_key`. */
static double *weighted_sum(lua_State *lua, Arena *arena, const Field *field, const char *key,
                            const char *weights_key)
{
    int count = 0;
    const double *weights = read_numbers(lua, weights_key, arena, &count);
    double *sum = ARENA_NEW(arena, double, field->size);
    lua_getfield(lua, -1, key);
    for (int i = 0; i < count; i++) {
        lua_geti(lua, -1, i + 1);
        const StateObject *term = check_any_state(lua, -1);
        luaL_argcheck(lua, term->base == field, 2, "a state of another field");
        vector_add(field->size, weights[i], term->state.unknowns, sum);
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
    return sum;
}

/* ({states, unknowns = weights, rates = weights, currents, sources}) -> state */
int bind_combine(lua_State *lua)
{
    const Field *field = check_any_field(lua, 1);
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 2);
    FieldState state = {
        .unknowns = weighted_sum(lua, arena, field, "states", "unknowns"),
        .rates = weighted_sum(lua, arena, field, "states", "rates"),
        .currents = read_numbers(lua, "currents", arena, NULL),
        .sources = read_number(lua, "sources"),
    };
    push_state(lua, 1, state);
    return 1;
}

static int release(lua_State *lua)
{
    StateObject *object = lua_touserdata(lua, 1);
    arena_free(&object->arena);
    object->base = NULL;
    return 0;
}

/* Zeroed memory that Lua owns, left on the stack. */
static double *scratch_list(lua_State *lua, long count)
{
    return memset(lua_newuserdatauv(lua, (size_t)count * sizeof(double), 0), 0,
                  (size_t)count * sizeof(double));
}

static int linkages(lua_State *lua)
{
    const StateObject *object = check_any_state(lua, 1);
    const Field *field = object->base;
    double *values = scratch_list(lua, field->coils.rows);
    field_linkages(field, object->state.unknowns, values);
    push_numbers(lua, values, field->coils.rows);
    return 1;
}

static int currents(lua_State *lua)
{
    const StateObject *object = check_any_state(lua, 1);
    push_numbers(lua, object->state.currents, object->base->coils.rows);
    return 1;
}

static int eddy_losses(lua_State *lua)
{
    const StateObject *object = check_any_state(lua, 1);
    const Field *field = object->base;
    double *values = scratch_list(lua, field->part_count);
    field->ops->eddy_losses(field, &object->state, values);
    push_numbers(lua, values, field->part_count);
    return 1;
}

static int pole_fluxes(lua_State *lua)
{
    const StateObject *object = check_any_state(lua, 1);
    const Field *field = object->base;
    double *values = scratch_list(lua, field->pole_count);
    if (field->pole_count > 0) {
        field->ops->pole_fluxes(field, &object->state, values);
    }
    push_numbers(lua, values, field->pole_count);
    return 1;
}

/* () -> energy, coenergy */
static int energies(lua_State *lua)
{
    const StateObject *object = check_any_state(lua, 1);
    const Field *field = object->base;
    Energies found = field->ops->energies(field, &object->state);
    lua_pushnumber(lua, found.energy);
    lua_pushnumber(lua, found.coenergy);
    return 2;
}

/* (incremental) -> the inductance matrix, by rows */
static int inductances(lua_State *lua)
{
    const StateObject *object = check_any_state(lua, 1);
    Field *field = object->base;
    Tangent kind = lua_toboolean(lua, 2) ? TANGENT_DIFFERENTIAL : TANGENT_SECANT;
    Statistics statistics = {0};
    Newton newton = {.field = field, .statistics = &statistics};
    Error error;
    Status status = newton_find_inductances(&newton, object->state.unknowns, kind, &error);
    if (status == STATUS_OK) {
        push_numbers(lua, newton.inductances, (long)field->coils.rows * field->coils.rows);
    }
    newton_free(&newton);
    return status == STATUS_OK ? 1 : push_failure(lua, &error);
}

void define_state_class(lua_State *lua, const char *name, const luaL_Reg *methods)
{
    static const luaL_Reg shared[] = {
        {"linkages", linkages},
        {"currents", currents},
        {"eddy_losses", eddy_losses},
        {"pole_fluxes", pole_fluxes},
        {"energies", energies},
        {"inductances", inductances},
        {NULL, NULL},
    };
    define_class(lua, name, methods, release);
    extend_class(lua, name, shared);
}
