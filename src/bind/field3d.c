/* A discretised 3D model, and the results of its solutions. Its methods answer to those of a 2D one. */
#include "bind/core.h"
#include "field/force3d.h"
#include "mesh3d/skin.h"
#include "output/picture3d.h"
#include "output/vtu.h"

static Field3d *check_field3d(lua_State *lua)
{
    luaL_checkudata(lua, 1, FIELD3D_CLASS);
    return (Field3d *)check_any_field(lua, 1);
}

static const StateObject *check_state3d(lua_State *lua, int index)
{
    luaL_checkudata(lua, index, STATE3D_CLASS);
    return check_any_state(lua, index);
}

/* (blueprint) -> field */
static int create(lua_State *lua)
{
    FieldObject *object = push_object(lua, FIELD3D_CLASS, sizeof(FieldObject));
    Model3d *model = ARENA_NEW(&object->arena, Model3d, 1);
    lua_pushvalue(lua, 1);
    read_model3d(lua, &object->arena, model);
    const double *positions = read_numbers(lua, "positions", &object->arena, NULL);
    lua_setiuservalue(lua, -2, 1);
    Error error;
    Field3d *field = NULL;
    Status status = field3d_create(model, positions, &field, &error);
    return finish_field(lua, object, (Field *)field, status, &error);
}

static int describe(lua_State *lua)
{
    const Field3d *field = check_field3d(lua);
    const Mesh3d *mesh = &field->grid.mesh;
    MeshFacts facts = {mesh->tets.count,
                       mesh->points.count + field->grid.topology.edges.count,
                       field->reference->order,
                       0,
                       1,
                       0};
    for (int t = 0; t < mesh->tets.count; t++) {
        double quality = mesh3d_quality(mesh->points.items, &mesh->tets.items[t]);
        facts.least_quality = lesser(facts.least_quality, quality);
        facts.quality_sum += quality;
    }
    return push_facts(lua, &field->base, facts);
}

/* (part) -> the mean thickness of its elements at its faces */
static int skin_thickness(lua_State *lua)
{
    const Grid3d *grid = &check_field3d(lua)->grid;
    lua_pushnumber(lua,
                   mesh3d_skin_thickness(&grid->mesh, &grid->topology, (int)luaL_checkinteger(lua, 2) - 1));
    return 1;
}

/* The `states` in the table on top, or else one field of nothing. */
static Snapshot3d read_states(lua_State *lua, const Field3d *field, Arena *arena)
{
    Snapshot3d snapshot = {.count = 1};
    if (!read_boolean(lua, "states")) {
        snapshot.parts[0] = (FieldState){.unknowns = ARENA_NEW(arena, double, field->base.size),
                                         .currents = ARENA_NEW(arena, double, field->base.coils.rows)};
        return snapshot;
    }
    lua_getfield(lua, -1, "states");
    snapshot.count = luaL_len(lua, -1) > 1 ? 2 : 1;
    for (int i = 0; i < snapshot.count; i++) {
        lua_geti(lua, -1, i + 1);
        snapshot.parts[i] = check_state3d(lua, -1)->state;
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
    return snapshot;
}

/* ({states, origin, right, up, view, columns, rows, quantity, surface, unit}) -> {pixels, outlines, elements}
 */
static int picture(lua_State *lua)
{
    Field3d *field = check_field3d(lua);
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 2);
    Camera camera = {read_vec3(lua, "origin"),
                     read_vec3(lua, "right"),
                     read_vec3(lua, "up"),
                     read_box(lua, "view"),
                     read_integer(lua, "columns"),
                     read_integer(lua, "rows"),
                     *read_string(lua, "quantity", arena),
                     read_boolean(lua, "surface")};
    double unit = read_number(lua, "unit");
    Snapshot3d snapshot = read_states(lua, field, arena);
    Picture3d taken = picture3d_take(field, &snapshot, &camera);
    arena_keep(arena, taken.pixels);
    lua_newtable(lua);
    push_lines(lua, taken.outlines, unit);
    lua_setfield(lua, -2, "outlines");
    push_lines(lua, taken.element_lines, unit);
    lua_setfield(lua, -2, "elements");
    lua_pushlstring(lua, (const char *)taken.pixels,
                    sizeof(float) * (size_t)camera.columns * (size_t)camera.rows);
    lua_setfield(lua, -2, "pixels");
    return 1;
}

/* ({file, states, view}); with no states, the mesh alone */
static int write_vtu(lua_State *lua)
{
    const Field3d *field = check_field3d(lua);
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 2);
    Snapshot3d snapshot = read_states(lua, field, arena);
    vtu3d_write(read_file(lua, "file"), field, read_boolean(lua, "states") ? &snapshot : NULL,
                read_box3(lua, "view"));
    return 0;
}

static void push_sample(lua_State *lua, const Sample3d *sample)
{
    static const char *const names[4][3] = {
        {"x", "y", "z"}, {"bx", "by", "bz"}, {"hx", "hy", "hz"}, {"jx", "jy", "jz"}};
    const Vec3 vectors[4] = {sample->at, sample->b, sample->h, sample->j};
    lua_createtable(lua, 0, 15);
    for (int i = 0; i < 4; i++) {
        set_number(lua, names[i][0], vectors[i].x);
        set_number(lua, names[i][1], vectors[i].y);
        set_number(lua, names[i][2], vectors[i].z);
    }
    set_integer(lua, "part", sample->part + 1);
    set_number(lua, "volume", sample->volume);
    set_number(lua, "energy", sample->energy_density);
    set_number(lua, "loss", sample->loss_density);
}

/* (x, y, z) -> sample, or nothing outside the model */
static int probe(lua_State *lua)
{
    const StateObject *object = check_state3d(lua, 1);
    Vec3 point = {luaL_checknumber(lua, 2), luaL_checknumber(lua, 3), luaL_checknumber(lua, 4)};
    Sample3d sample;
    if (!sample3d_probe(object->field3d, &object->state, point, &(int){-1}, &sample)) {
        return 0;
    }
    push_sample(lua, &sample);
    return 1;
}

/* (element) -> its part, 0 for the air; or nothing past the last */
static int part_of(lua_State *lua)
{
    const Mesh3d *mesh = &check_state3d(lua, 1)->field3d->grid.mesh;
    lua_Integer element = luaL_checkinteger(lua, 2) - 1;
    if (element < 0 || element >= mesh->tets.count) {
        return 0;
    }
    lua_pushinteger(lua, mesh->tets.items[element].part + 1);
    return 1;
}

/* (element) -> the samples at its quadrature points, each of which stands for its images too */
static int samples(lua_State *lua)
{
    const StateObject *object = check_state3d(lua, 1);
    lua_Integer element = luaL_checkinteger(lua, 2) - 1;
    luaL_argcheck(lua, element >= 0 && element < object->field3d->grid.mesh.tets.count, 2, "no such element");
    Sample3d found[MOST_POINTS_3D];
    int count = sample3d_element(object->field3d, &object->state, (int)element, found);
    lua_createtable(lua, count, 0);
    for (int q = 0; q < count; q++) {
        push_sample(lua, &found[q]);
        lua_rawseti(lua, -2, q + 1);
    }
    return 1;
}

/* ({parts = set, center}) -> {x, y, z, torque = {x, y, z}, touches_border} */
static int wrench(lua_State *lua)
{
    const StateObject *object = check_state3d(lua, 1);
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 2);
    const bool *chosen = read_set(lua, "parts", arena, object->base->part_count);
    Wrench3d found;
    Error error;
    if (force3d_on_parts(object->field3d, &object->state, chosen, read_vec3(lua, "center"), &found, &error) !=
        STATUS_OK) {
        return push_failure(lua, &error);
    }
    lua_newtable(lua);
    set_number(lua, "x", found.force.x);
    set_number(lua, "y", found.force.y);
    set_number(lua, "z", found.force.z);
    set_vec3(lua, "torque", found.torque);
    lua_pushboolean(lua, found.touches_border);
    lua_setfield(lua, -2, "touches_border");
    return 1;
}

void bind_field3d(lua_State *lua)
{
    define_field_class(lua, FIELD3D_CLASS,
                       (luaL_Reg[]){{"describe", describe},
                                    {"skin_thickness", skin_thickness},
                                    {"picture", picture},
                                    {"write_vtu", write_vtu},
                                    {NULL, NULL}});
    define_state_class(
        lua, STATE3D_CLASS,
        (luaL_Reg[]){
            {"probe", probe}, {"part_of", part_of}, {"samples", samples}, {"wrench", wrench}, {NULL, NULL}});
    luaL_setfuncs(lua, (luaL_Reg[]){{"field3d", create}, {"measure_solid", bind_measure_solid}, {NULL, NULL}},
                  0);
}
