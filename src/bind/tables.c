/* A field made of tables. */
#include "bind/core.h"
#include "field/tabulated.h"

typedef struct {
    Arena arena;
    Field *field;
} TablesObject;

Field *test_tables(lua_State *lua, int index)
{
    const TablesObject *object = luaL_testudata(lua, index, TABLES_CLASS);
    return object ? object->field : NULL;
}

static void read_axis(lua_State *lua, Arena *arena, void *item)
{
    Axis *axis = item;
    axis->points = read_numbers(lua, "points", arena, &axis->count);
}

static void read_name(lua_State *lua, Arena *arena, void *item)
{
    *(const char **)item = read_string(lua, "name", arena);
}

/* ({axes = {{name, points}, ...}, samples, resistances, positions}) -> tables */
static int create(lua_State *lua)
{
    TablesObject *object = push_object(lua, TABLES_CLASS, sizeof(TablesObject));
    Arena *arena = &object->arena;
    lua_pushvalue(lua, 1);
    Tables tables = {.names = read_list(lua, "axes", arena, sizeof(char *), read_name, NULL)};
    int axis_count = 0;
    tables.axes = read_list(lua, "axes", arena, sizeof(Axis), read_axis, &axis_count);
    tables.samples = read_numbers(lua, "samples", arena, NULL);
    tables.resistances = read_numbers(lua, "resistances", arena, &tables.coil_count);
    const double *positions = read_numbers(lua, "positions", arena, &tables.body_count);
    luaL_argcheck(lua, axis_count <= MOST_AXES && axis_count == tables.body_count + tables.coil_count, 1,
                  "wrong axes");
    object->field = tabulated_create(&tables, positions);
    lua_pop(lua, 1);
    return 1;
}

static int release(lua_State *lua)
{
    TablesObject *object = lua_touserdata(lua, 1);
    field_free(object->field);
    object->field = NULL;
    arena_free(&object->arena);
    return 0;
}

/* (point, order of the derivative, its axis) -> that derivative of the coenergy */
static int derivative(lua_State *lua)
{
    const Field *field = test_tables(lua, 1);
    luaL_argcheck(lua, field != NULL, 1, "no tables");
    const Hermite *coenergy = tabulated_coenergy(field);
    lua_Integer order = luaL_checkinteger(lua, 3);
    luaL_argcheck(lua, order >= 0 && order <= 2, 3, "no such order");
    double point[MOST_AXES];
    int orders[MOST_AXES];
    for (int axis = 0; axis < coenergy->axis_count; axis++) {
        lua_geti(lua, 2, axis + 1);
        point[axis] = luaL_checknumber(lua, -1);
        orders[axis] = axis + 1 == lua_tointeger(lua, 4) ? (int)order : 0;
        lua_pop(lua, 1);
    }
    lua_pushnumber(lua, hermite_derivative(coenergy, point, orders));
    return 1;
}

void bind_tables(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"derivative", derivative}, {"transient", bind_transient}, {NULL, NULL}};
    define_class(lua, TABLES_CLASS, methods, release);
    lua_pushcfunction(lua, create);
    lua_setfield(lua, -2, "tables");
}
