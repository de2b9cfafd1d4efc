/* Pictures and files. Geometry goes to Lua as binary strings that gnuplot takes as they are: an
 * expression in its `using` would cost it several system calls for each pixel. */
#include "bind/core.h"
#include "output/flux_lines.h"
#include "output/picture.h"
#include "output/shade.h"
#include "output/vtu.h"

enum { MOST_STATES = 2 }; /* the parts of a phasor */

void push_lines(lua_State *lua, PointList lines, double unit)
{
    luaL_Buffer buffer;
    luaL_buffinit(lua, &buffer);
    for (int i = 0; i + 1 < lines.count; i += 2) {
        Vec2 start = vec2_scale(lines.items[i], 1 / unit);
        Vec2 run = vec2_scale(vec2_sub(lines.items[i + 1], lines.items[i]), 1 / unit);
        double record[4] = {start.x, start.y, run.x, run.y};
        luaL_addlstring(&buffer, (const char *)record, sizeof record);
    }
    free(lines.items);
    luaL_pushresult(&buffer);
}

/* ({unit, outlines_only}) -> lines */
int bind_edges(lua_State *lua)
{
    const Field2d *field = check_field(lua, 1);
    lua_settop(lua, 2);
    double unit = read_number(lua, "unit");
    push_lines(lua, picture_edges(field, read_boolean(lua, "outlines_only")), unit);
    return 1;
}

/* Tessellates each of `states` in the table on top, alike. Returns how many. */
static int tessellate_states(lua_State *lua, Arena *arena, Box view, double size, Tessellation *tessellations)
{
    lua_getfield(lua, -1, "states");
    int count = 0;
    while (count < MOST_STATES && lua_geti(lua, -1, count + 1) != LUA_TNIL) {
        const StateObject *object = check_state(lua, -1);
        Tessellation *made = &tessellations[count++];
        *made = tessellation_create(object->field, &object->state, view, size);
        PUSH(*arena, made->samples.items);
        PUSH(*arena, made->corners.items);
        lua_pop(lua, 1);
    }
    lua_pop(lua, count < MOST_STATES ? 2 : 1);
    luaL_argcheck(lua, count > 0, 2, "no state");
    return count;
}

static double term_of(const Sample *sample, char quantity)
{
    return shade_term(quantity, (Vec3){sample->b.x, sample->b.y, 0}, (Vec3){sample->h.x, sample->h.y, 0},
                      (Vec3){0, 0, sample->source_density + sample->eddy_density}, sample->loss_density);
}

static const StateObject *first_state(lua_State *lua)
{
    lua_getfield(lua, -1, "states");
    lua_geti(lua, -1, 1);
    const StateObject *object = check_state(lua, -1);
    lua_pop(lua, 2);
    return object;
}

/* Sets `interval` from the number of lines, unless the request has it. */
static PointList find_flux_lines(lua_State *lua, const Tessellation *tessellation, Box view, double *interval)
{
    const StateObject *object = first_state(lua);
    bool scalar = object->field->model->scalar;
    *interval = read_number(lua, "interval");
    if (*interval == 0) {
        Interval range = picture_range(tessellation, view);
        double total =
            scalar ? flux_lines_total(object->field, &object->state, view) : range.high - range.low;
        *interval = total / read_number(lua, "lines");
    }
    PointList lines = {0};
    if (!(*interval > 0 && isfinite(*interval))) {
        *interval = 0;
    } else if (scalar) {
        lines = flux_lines_follow(object->field, &object->state, view, *interval);
        picture_mirror(object->field, &lines);
    } else {
        picture_contours(tessellation, view, *interval / 2, *interval, &lines);
    }
    return lines;
}

/* Those that are listed, or else so many at even steps through the range. */
static PointList find_equipotentials(lua_State *lua, Arena *arena, const Tessellation *tessellation, Box view,
                                     double *step)
{
    const double alone = 1e200; /* an interval that reaches no other level */
    int count = 0;
    const double *levels = read_numbers(lua, "potentials", arena, &count);
    Interval range = picture_range(tessellation, view);
    int wanted = read_integer(lua, "equipotentials");
    *step = wanted > 0 && range.high > range.low ? (range.high - range.low) / (wanted + 1) : 0;
    PointList lines = {0};
    for (int i = 1; i <= wanted && *step > 0; i++) {
        picture_contours(tessellation, view, range.low + i * *step, alone, &lines);
    }
    for (int i = 0; i < count; i++) {
        picture_contours(tessellation, view, levels[i], alone, &lines);
    }
    return lines;
}

/* ({states, view, unit, quantity, columns, rows, lines, interval, equipotentials, potentials})
 * -> {pixels, lines, interval, equipotentials, step, poles} */
int bind_picture(lua_State *lua)
{
    const double pixels_per_triangle = 6;
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 2);
    Box view = read_box(lua, "view");
    int columns = read_integer(lua, "columns");
    int rows = read_integer(lua, "rows");
    char quantity = *read_string(lua, "quantity", arena);
    Tessellation tessellations[MOST_STATES] = {0};
    int count = tessellate_states(lua, arena, view,
                                  pixels_per_triangle * (view.high.x - view.low.x) / columns, tessellations);
    double *values = ARENA_NEW(arena, double, tessellations->samples.count);
    for (int i = 0; i < tessellations->samples.count; i++) {
        for (int k = 0; k < count; k++) {
            values[i] += term_of(&tessellations[k].samples.items[i], quantity);
        }
        values[i] = shade_of_sum(quantity, values[i], count);
    }
    Raster raster = picture_raster(tessellations, values, view, columns, rows);
    arena_keep(arena, raster.pixels);

    double unit = read_number(lua, "unit");
    double interval;
    double step;
    push_lines(lua, find_flux_lines(lua, tessellations, view, &interval), unit);
    lua_pushvalue(lua, 2);
    push_lines(lua, find_equipotentials(lua, arena, tessellations, view, &step), unit);
    lua_newtable(lua);
    lua_rotate(lua, -4, 1);
    lua_setfield(lua, -4, "equipotentials");
    lua_pop(lua, 1);
    lua_setfield(lua, -2, "lines");
    lua_pushlstring(lua, (const char *)raster.pixels, sizeof(float) * (size_t)columns * (size_t)rows);
    lua_setfield(lua, -2, "pixels");
    push_lines(lua, picture_poles(check_field(lua, 1), &raster), unit);
    lua_setfield(lua, -2, "poles");
    set_number(lua, "interval", interval);
    set_number(lua, "step", step);
    return 1;
}

/* ({file, states, view}); with no states, the mesh alone */
int bind_write_vtu(lua_State *lua)
{
    static const char *const plain[] = {""};
    static const char *const phasor[] = {"_re", "_im"};
    static const char *const none[] = {NULL};
    const Field2d *field = check_field(lua, 1);
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 2);
    FILE *file = read_file(lua, "file");
    Box view = read_box(lua, "view");
    Tessellation tessellations[MOST_STATES];
    if (read_boolean(lua, "states")) {
        int count = tessellate_states(lua, arena, view, INFINITY, tessellations);
        vtu_write(file, field, count, tessellations, count == 1 ? plain : phasor);
        return 0;
    }
    FieldState blank = {.unknowns = ARENA_NEW(arena, double, field->base.size),
                        .currents = ARENA_NEW(arena, double, field->base.coils.rows)};
    tessellations[0] = tessellation_create(field, &blank, view, TESSELLATE_MESH);
    vtu_write(file, field, 1, tessellations, none);
    tessellation_free(tessellations);
    return 0;
}
