/* A discretised model. */
#include "bind/core.h"
#include "field/zone2d.h"

Field2d *check_field(lua_State *lua, int index)
{
    Field2d *field = ((FieldObject *)luaL_checkudata(lua, index, FIELD_CLASS))->field;
    luaL_argcheck(lua, field != NULL, index, "the field has been released");
    return field;
}

/* (blueprint) -> field */
static int create(lua_State *lua)
{
    const double bytes_per_entry = 60;
    FieldObject *object = push_object(lua, FIELD_CLASS, sizeof(FieldObject));
    lua_pushvalue(lua, 1);
    read_model(lua, &object->arena, &object->model);
    const double *positions = read_numbers(lua, "positions", &object->arena, NULL);
    lua_setiuservalue(lua, -2, 1);
    Error error;
    if (field2d_create(&object->model, positions, &object->field, &error) != STATUS_OK) {
        return push_failure(lua, &error);
    }
    report_memory(lua, bytes_per_entry * pattern_entries(&object->field->base.pattern));
    return 1;
}

static int release(lua_State *lua)
{
    FieldObject *object = lua_touserdata(lua, 1);
    field_free(object->field ? &object->field->base : NULL);
    object->field = NULL;
    arena_free(&object->arena);
    return 0;
}

static int describe(lua_State *lua)
{
    const Field2d *field = check_field(lua, 1);
    const Mesh *mesh = &field->grid.mesh;
    double least = 1;
    double sum = 0;
    for (int t = 0; t < mesh->triangles.count; t++) {
        double quality = mesh_quality(mesh, &mesh->triangles.items[t]);
        least = lesser(least, quality);
        sum += quality;
    }
    lua_newtable(lua);
    set_integer(lua, "elements", mesh->triangles.count);
    set_integer(lua, "nodes", mesh_vertex_count(mesh));
    set_integer(lua, "unknowns", field->base.size);
    set_integer(lua, "order", field->grid.space.reference->order);
    set_integer(lua, "meshes", field->base.mesh_count);
    int harmonics = 0;
    for (int z = 0; z < field->model->drawing.zone_count; z++) {
        harmonics = (int)greater(harmonics, field->grid.zones[z].kernels.harmonics);
    }
    set_integer(lua, "harmonics", harmonics);
    set_integer(lua, "zone_unknowns", field->base.faces.count);
    set_number(lua, "least_quality", least);
    set_number(lua, "mean_quality", sum / mesh->triangles.count);
    set_numbers(lua, "resistances", field->base.resistances, field->base.coils.rows);
    set_numbers(lua, "positions", field->base.positions, field->base.body_count);
    return 1;
}

void bind_field(lua_State *lua)
{
    static const luaL_Reg methods[] = {
        {"describe", describe},        {"edges", bind_edges},
        {"static", bind_static},       {"map", bind_map},
        {"transient", bind_transient}, {"harmonic", bind_harmonic},
        {"combine", bind_combine},     {"write_vtu", bind_write_vtu},
        {"picture", bind_picture},     {NULL, NULL},
    };
    define_class(lua, FIELD_CLASS, methods, release);
    lua_pushcfunction(lua, create);
    lua_setfield(lua, -2, "field");
}
