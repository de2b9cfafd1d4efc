#include "bind/read.h"

static double pop_number(lua_State *lua, const char *key)
{
    if (lua_type(lua, -1) != LUA_TNUMBER) {
        luaL_error(lua, "internal error: \"%s\" is not a number", key);
    }
    double value = lua_tonumber(lua, -1);
    lua_pop(lua, 1);
    return value;
}

static double item_number(lua_State *lua, lua_Integer index, const char *key)
{
    lua_geti(lua, -1, index);
    return pop_number(lua, key);
}

/* Pushes the list, and returns its length. */
static int open_list(lua_State *lua, const char *key)
{
    luaL_checkstack(lua, 8, key);
    lua_getfield(lua, -1, key);
    return (int)luaL_len(lua, -1);
}

double read_number(lua_State *lua, const char *key)
{
    lua_getfield(lua, -1, key);
    return pop_number(lua, key);
}

int read_integer(lua_State *lua, const char *key)
{
    return (int)read_number(lua, key);
}

int read_index(lua_State *lua, const char *key)
{
    lua_getfield(lua, -1, key);
    int index = (int)lua_tointeger(lua, -1) - 1;
    lua_pop(lua, 1);
    return index;
}

bool read_boolean(lua_State *lua, const char *key)
{
    lua_getfield(lua, -1, key);
    bool value = lua_toboolean(lua, -1);
    lua_pop(lua, 1);
    return value;
}

Vec2 read_vec2(lua_State *lua, const char *key)
{
    open_list(lua, key);
    Vec2 value = {item_number(lua, 1, key), item_number(lua, 2, key)};
    lua_pop(lua, 1);
    return value;
}

Interval read_interval(lua_State *lua, const char *key)
{
    Vec2 pair = read_vec2(lua, key);
    return (Interval){pair.x, pair.y};
}

Box read_box(lua_State *lua, const char *key)
{
    lua_getfield(lua, -1, key);
    Interval x = read_interval(lua, "x");
    Interval y = read_interval(lua, "y");
    lua_pop(lua, 1);
    return (Box){{x.low, y.low}, {x.high, y.high}};
}

Vec3 read_vec3(lua_State *lua, const char *key)
{
    int count = open_list(lua, key);
    Vec3 vector = {item_number(lua, 1, key), item_number(lua, 2, key),
                   count > 2 ? item_number(lua, 3, key) : 0};
    lua_pop(lua, 1);
    return vector;
}

Box3 read_box3(lua_State *lua, const char *key)
{
    lua_getfield(lua, -1, key);
    Interval spans[3] = {read_interval(lua, "x"), read_interval(lua, "y"), read_interval(lua, "z")};
    lua_pop(lua, 1);
    return (Box3){{spans[0].low, spans[1].low, spans[2].low}, {spans[0].high, spans[1].high, spans[2].high}};
}

FILE *read_file(lua_State *lua, const char *key)
{
    lua_getfield(lua, -1, key);
    FILE *file = ((luaL_Stream *)luaL_checkudata(lua, -1, LUA_FILEHANDLE))->f;
    lua_pop(lua, 1);
    return file;
}

bool *read_set(lua_State *lua, const char *key, Arena *arena, int count)
{
    bool *members = ARENA_NEW(arena, bool, count);
    lua_getfield(lua, -1, key);
    for (int i = 0; i < count; i++) {
        members[i] = lua_geti(lua, -1, i + 1) != LUA_TNIL;
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
    return members;
}

const char *read_string(lua_State *lua, const char *key, Arena *arena)
{
    lua_getfield(lua, -1, key);
    const char *text = luaL_checkstring(lua, -1);
    const char *copy = arena_keep(arena, CLONE(char, text, (long)strlen(text) + 1));
    lua_pop(lua, 1);
    return copy;
}

double *read_numbers(lua_State *lua, const char *key, Arena *arena, int *count)
{
    int length = open_list(lua, key);
    double *values = ARENA_NEW(arena, double, length);
    for (int i = 0; i < length; i++) {
        values[i] = item_number(lua, i + 1, key);
    }
    lua_pop(lua, 1);
    if (count) {
        *count = length;
    }
    return values;
}

Matrix read_matrix(lua_State *lua, const char *key, Arena *arena, int columns)
{
    Matrix matrix = matrix_zeroed(open_list(lua, key), columns);
    arena_keep(arena, matrix.values);
    for (int row = 0; row < matrix.rows; row++) {
        lua_geti(lua, -1, row + 1);
        for (int column = 0; column < columns; column++) {
            matrix_row(&matrix, row)[column] = item_number(lua, column + 1, key);
        }
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
    return matrix;
}

void *read_list(lua_State *lua, const char *key, Arena *arena, size_t size, ItemReader read_item, int *count)
{
    int length = open_list(lua, key);
    char *items = arena_keep(arena, memory_zeroed(length, size));
    for (int i = 0; i < length; i++) {
        lua_geti(lua, -1, i + 1);
        read_item(lua, arena, items + (size_t)i * size);
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
    if (count) {
        *count = length;
    }
    return items;
}

static void read_curve_item(lua_State *lua, Arena *arena, void *item)
{
    (void)arena;
    *(Curve *)item = curve_between(read_vec2(lua, "from"), read_vec2(lua, "to"), read_number(lua, "sweep"));
}

Curve *read_curves(lua_State *lua, const char *key, Arena *arena, int *count)
{
    return read_list(lua, key, arena, sizeof(Curve), read_curve_item, count);
}

static void read_shape_item(lua_State *lua, Arena *arena, void *item)
{
    static const char *const kinds[] = {"outline", "union", "difference", "intersection", NULL};
    Shape *shape = item;
    lua_getfield(lua, -1, "kind");
    shape->kind = (ShapeKind)luaL_checkoption(lua, -1, NULL, kinds);
    lua_pop(lua, 1);
    if (shape->kind == SHAPE_OUTLINE) {
        shape->curves = read_curves(lua, "curves", arena, &shape->count);
    } else {
        shape->operands = read_list(lua, "operands", arena, sizeof(Shape), read_shape_item, &shape->count);
    }
}

Shape read_shape(lua_State *lua, const char *key, Arena *arena)
{
    Shape shape = {0};
    lua_getfield(lua, -1, key);
    read_shape_item(lua, arena, &shape);
    lua_pop(lua, 1);
    return shape;
}

typedef struct {
    lua_State *lua;
    const char *owner, *key;
} Callback;

static const char CALLBACKS[] = "armature.callbacks";

static Status call_lua(void *context, const double *arguments, int count, double *value, Error *error)
{
    const Callback *callback = context;
    lua_State *lua = callback->lua;
    if (!lua_checkstack(lua, count + 4)) {
        return FAIL(error, "%s: too many values for Lua's stack", callback->owner);
    }
    lua_getfield(lua, LUA_REGISTRYINDEX, CALLBACKS);
    lua_rawgetp(lua, -1, callback);
    for (int i = 0; i < count; i++) {
        lua_pushnumber(lua, arguments[i]);
    }
    Status status = STATUS_OK;
    if (lua_pcall(lua, count, 1, 0) != LUA_OK) {
        const char *message = lua_tostring(lua, -1);
        status = FAIL(error, "%s: its `%s` function failed: %s", callback->owner, callback->key,
                      message ? message : "no message");
    } else if (lua_type(lua, -1) != LUA_TNUMBER || !isfinite(lua_tonumber(lua, -1))) {
        const char *got = lua_type(lua, -1) == LUA_TNUMBER ? "NaN or infinity" : luaL_typename(lua, -1);
        status = FAIL(error, "%s: its `%s` function must return a finite number, but for t = %g gave %s",
                      callback->owner, callback->key, arguments[0], got);
    }
    *value = lua_tonumber(lua, -1);
    lua_pop(lua, 2);
    return status;
}

Function read_function(lua_State *lua, const char *key, Arena *arena)
{
    if (lua_getfield(lua, -1, key) != LUA_TFUNCTION) {
        return (Function){.constant = pop_number(lua, key)};
    }
    Callback *callback = ARENA_NEW(arena, Callback, 1);
    if (!luaL_getsubtable(lua, LUA_REGISTRYINDEX, CALLBACKS)) { /* weak, so that entries go by themselves */
        lua_newtable(lua);
        lua_pushliteral(lua, "v");
        lua_setfield(lua, -2, "__mode");
        lua_setmetatable(lua, -2);
    }
    lua_insert(lua, -2);
    lua_rawsetp(lua, -2, callback);
    lua_pop(lua, 1);
    *callback = (Callback){lua, read_string(lua, "label", arena), key};
    return (Function){.call = call_lua, .context = callback};
}

static int free_arena(lua_State *lua)
{
    arena_free(lua_touserdata(lua, 1));
    return 0;
}

Arena *push_scratch_arena(lua_State *lua)
{
    static const char name[] = "armature.arena";
    if (luaL_newmetatable(lua, name)) {
        luaL_setfuncs(lua, (luaL_Reg[]){{"__close", free_arena}, {"__gc", free_arena}, {NULL, NULL}}, 0);
    }
    lua_pop(lua, 1);
    Arena *arena = push_object(lua, name, sizeof(Arena));
    lua_toclose(lua, -1);
    return arena;
}

void push_numbers(lua_State *lua, const double *values, long count)
{
    lua_createtable(lua, (int)count, 0);
    for (long i = 0; i < count; i++) {
        lua_pushnumber(lua, values[i] + 0.0); /* no negative zero */
        lua_rawseti(lua, -2, i + 1);
    }
}

void set_numbers(lua_State *lua, const char *key, const double *values, long count)
{
    push_numbers(lua, values, count);
    lua_setfield(lua, -2, key);
}

void set_vec3(lua_State *lua, const char *key, Vec3 value)
{
    set_numbers(lua, key, (double[]){value.x, value.y, value.z}, 3);
}

void set_number(lua_State *lua, const char *key, double value)
{
    lua_pushnumber(lua, value + 0.0);
    lua_setfield(lua, -2, key);
}

void set_integer(lua_State *lua, const char *key, long value)
{
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, key);
}

int push_failure(lua_State *lua, const Error *error)
{
    lua_pushnil(lua);
    lua_pushstring(lua, error->message);
    return 2;
}

void define_class(lua_State *lua, const char *name, const luaL_Reg *methods, lua_CFunction release)
{
    luaL_newmetatable(lua, name);
    lua_pushcfunction(lua, release);
    lua_setfield(lua, -2, "__gc");
    luaL_getsubtable(lua, -1, "__index");
    luaL_setfuncs(lua, methods, 0);
    lua_pop(lua, 2);
}

void extend_class(lua_State *lua, const char *name, const luaL_Reg *methods)
{
    luaL_getmetatable(lua, name);
    lua_getfield(lua, -1, "__index");
    luaL_setfuncs(lua, methods, 0);
    lua_pop(lua, 2);
}

void *push_object(lua_State *lua, const char *name, size_t size)
{
    void *object = memset(lua_newuserdatauv(lua, size, 1), 0, size);
    luaL_setmetatable(lua, name);
    return object;
}

void report_memory(lua_State *lua, double bytes)
{
    lua_gc(lua, LUA_GCSTEP, (int)lesser(bytes / 1024, 1e6));
}
