/* Results from one solution of a 2D model. */
#include "bind/core.h"
#include "field/force2d.h"
#include "field/zone2d_samples.h"

StateObject *check_state(lua_State *lua, int index)
{
    luaL_checkudata(lua, index, STATE_CLASS);
    return check_any_state(lua, index);
}

static void push_sample(lua_State *lua, const Field2d *field, const Sample *sample)
{
    double width = field2d_width(field, sample->at);
    lua_createtable(lua, 0, 14);
    set_number(lua, "x", sample->at.x);
    set_number(lua, "y", sample->at.y);
    set_integer(lua, "part", sample->part + 1);
    set_number(lua, "area", sample->area);
    set_number(lua, "volume", sample->volume / model2d_copies(field->model));
    if (field->model->scalar) {
        set_number(lua, "potential", sample->u);
    } else {
        set_number(lua, "flux", sample->u);
        set_number(lua, "a", width > 0 ? sample->u / width : 0);
    }
    set_number(lua, "bx", sample->b.x);
    set_number(lua, "by", sample->b.y);
    set_number(lua, "hx", sample->h.x);
    set_number(lua, "hy", sample->h.y);
    set_number(lua, "j", sample->source_density + sample->eddy_density);
    set_number(lua, "energy", sample->energy_density);
    set_number(lua, "loss", sample->loss_density);
}

/* (x, y) -> sample, or nothing outside the model */
static int probe(lua_State *lua)
{
    const StateObject *object = check_state(lua, 1);
    Sample sample;
    if (!sample2d_probe(object->field, &object->state,
                        (Vec2){luaL_checknumber(lua, 2), luaL_checknumber(lua, 3)}, &sample)) {
        return 0;
    }
    push_sample(lua, object->field, &sample);
    return 1;
}

static void append_with_images(lua_State *lua, const Field2d *field, Sample sample, int first_axis)
{
    push_sample(lua, field, &sample);
    lua_rawseti(lua, -2, luaL_len(lua, -2) + 1);
    for (int axis = first_axis; axis < 2; axis++) {
        if (field->model->mirrors[axis].parity != 0) {
            append_with_images(lua, field, sample2d_mirrored(field, sample, axis), axis + 1);
        }
    }
}

/* Lua counts the elements from 1, and then the cells of the zones. Returns the element, or else -1 with
 * the cell, which has no zone if there is none. */
static int read_element(lua_State *lua, const Field2d *field, ZoneCell *cell)
{
    int element = (int)clamp((double)luaL_checkinteger(lua, 2), 0, 1e9) - 1;
    int count = field->grid.mesh.triangles.count;
    *cell = (ZoneCell){0};
    zone2d_cell(field, element - count, cell);
    return element < count ? element : -1;
}

/* (element) -> its part, 0 for the air; or nothing past the last */
static int part_of(lua_State *lua)
{
    const Field2d *field = check_state(lua, 1)->field;
    ZoneCell cell;
    int element = read_element(lua, field, &cell);
    lua_pushinteger(lua, element >= 0 ? field->grid.mesh.triangles.items[element].part + 1 : 0);
    return element >= 0 || cell.zone;
}

/* (element) -> the samples at its quadrature points, and at their images */
static int samples(lua_State *lua)
{
    const StateObject *object = check_state(lua, 1);
    ZoneCell cell;
    int element = read_element(lua, object->field, &cell);
    luaL_argcheck(lua, element >= 0 || cell.zone, 2, "no such element");
    Sample found[MOST_POINTS];
    int count = element >= 0 ? sample2d_element(object->field, &object->state, element, found, NULL)
                             : zone2d_sample_cell(object->field, &object->state, &cell, found);
    lua_createtable(lua, count, 0);
    for (int q = 0; q < count; q++) {
        append_with_images(lua, object->field, found[q], 0);
    }
    return 1;
}

/* ({parts = set, center}) -> {x, y, torque, touches_border} */
static int wrench(lua_State *lua)
{
    const StateObject *object = check_state(lua, 1);
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 2);
    Vec2 centre = read_vec2(lua, "center");
    const bool *chosen = read_set(lua, "parts", arena, object->base->part_count);
    Wrench found;
    Error error;
    if (force2d_on_parts(object->field, &object->state, chosen, centre, &found, &error) != STATUS_OK) {
        return push_failure(lua, &error);
    }
    lua_newtable(lua);
    set_number(lua, "x", found.force.x);
    set_number(lua, "y", found.force.y);
    set_number(lua, "torque", found.torque);
    lua_pushboolean(lua, found.touches_border);
    lua_setfield(lua, -2, "touches_border");
    return 1;
}

void bind_state(lua_State *lua)
{
    define_state_class(
        lua, STATE_CLASS,
        (luaL_Reg[]){
            {"probe", probe}, {"part_of", part_of}, {"samples", samples}, {"wrench", wrench}, {NULL, NULL}});
}
