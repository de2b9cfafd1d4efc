/* B-H curves. */
#include "bind/core.h"

static const BhCurve *check_curve(lua_State *lua)
{
    return *(BhCurve **)luaL_checkudata(lua, 1, CURVE_CLASS);
}

/* ({b = list, h = list}) -> curve */
static int create(lua_State *lua)
{
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 1);
    int count = 0;
    const double *b = read_numbers(lua, "b", arena, &count);
    const double *h = read_numbers(lua, "h", arena, NULL);
    BhPoint *points = ARENA_NEW(arena, BhPoint, count);
    for (int i = 0; i < count; i++) {
        points[i] = (BhPoint){b[i], h[i]};
    }
    BhCurve **curve = push_object(lua, CURVE_CLASS, sizeof(BhCurve *));
    *curve = bh_curve_create(points, count);
    return 1;
}

static int release(lua_State *lua)
{
    BhCurve **curve = lua_touserdata(lua, 1);
    bh_curve_free(*curve);
    *curve = NULL;
    return 0;
}

static int field_strength(lua_State *lua)
{
    double b = luaL_checknumber(lua, 2);
    lua_pushnumber(lua, b * bh_curve_reluctivity(check_curve(lua), fabs(b)).secant);
    return 1;
}

static int flux_density(lua_State *lua)
{
    double h = luaL_checknumber(lua, 2);
    lua_pushnumber(lua, copysign(bh_curve_flux_density(check_curve(lua), fabs(h)), h));
    return 1;
}

static int greatest_mur(lua_State *lua)
{
    lua_pushnumber(lua, 1 / (MU0 * bh_curve_least_reluctivity(check_curve(lua))));
    return 1;
}

void bind_material(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"h", field_strength}, {"b", flux_density}, {"greatest_mur", greatest_mur}, {NULL, NULL}};
    define_class(lua, CURVE_CLASS, methods, release);
    lua_pushcfunction(lua, create);
    lua_setfield(lua, -2, "bh_curve");
}
