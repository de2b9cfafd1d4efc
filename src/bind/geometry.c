/* Questions about shapes. */
#include "bind/core.h"

/* (outline) -> x, y where it crosses itself, or nothing */
static int find_crossing(lua_State *lua)
{
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 1);
    int count = 0;
    const Curve *curves = read_curves(lua, "curves", arena, &count);
    Vec2 where;
    if (!outline_crosses_itself(curves, count, &where)) {
        return 0;
    }
    lua_pushnumber(lua, where.x);
    lua_pushnumber(lua, where.y);
    return 2;
}

static void push_loop(lua_State *lua, const Layout *layout, const Loop *loop)
{
    lua_createtable(lua, loop->sides.count, 1);
    set_number(lua, "area", loop->area);
    set_integer(lua, "outer", loop->outer + 1);
    for (int i = 0; i < loop->sides.count; i++) {
        Curve curve = layout_side_curve(layout, loop->sides.items[i]);
        lua_newtable(lua);
        set_numbers(lua, "from", (double[]){curve.start.x, curve.start.y}, 2);
        set_numbers(lua, "to", (double[]){curve.end.x, curve.end.y}, 2);
        set_number(lua, "sweep", curve.sweep);
        lua_rawseti(lua, -2, i + 1);
    }
}

/* ({shape, extent}) -> the loops that bound it, each with the shape on its left, and the number of the
 * `outer` one round the same piece */
static int find_loops(lua_State *lua)
{
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 1);
    Drawing drawing = {.domain = read_shape(lua, "shape", arena), .extent = read_number(lua, "extent")};
    Layout layout;
    Error error;
    Status status = layout_create(&drawing, &layout, &error);
    lua_newtable(lua);
    for (int i = 0; i < layout.loops.count; i++) {
        push_loop(lua, &layout, &layout.loops.items[i]);
        lua_rawseti(lua, -2, i + 1);
    }
    layout_free(&layout);
    return status == STATUS_OK ? 1 : push_failure(lua, &error);
}

void bind_geometry(lua_State *lua)
{
    luaL_setfuncs(
        lua, (luaL_Reg[]){{"find_crossing", find_crossing}, {"find_loops", find_loops}, {NULL, NULL}}, 0);
}
