/* The module "armature.core": the engine, as the Lua side of the interface sees it. */
#ifndef ARMATURE_BIND_CORE_H
#define ARMATURE_BIND_CORE_H

#include "bind/read.h"
#include "field/field2d.h"
#include "study/newton.h"

#define CURVE_CLASS "armature.core.curve"
#define FIELD_CLASS "armature.core.field"
#define TABLES_CLASS "armature.core.tables"
#define STATE_CLASS "armature.core.state"

/* A discretised model. Its user value is the blueprint, which keeps the B-H curves alive. */
typedef struct {
    Arena arena;
    Model2d model;
    Field2d *field;
} FieldObject;

/* One solution. Its user value is its FieldObject, which no study moves any more. */
typedef struct {
    Field2d *field;
    Arena arena;
    FieldState state;
} StateObject;

/* Makes every module of Armature available to `require`. */
void bind_preload(lua_State *lua);

/* Each adds its functions to the module table on top of the stack, and registers its classes. */
void bind_geometry(lua_State *lua);
void bind_material(lua_State *lua);
void bind_analytic(lua_State *lua);
void bind_field(lua_State *lua);
void bind_tables(lua_State *lua);
void bind_state(lua_State *lua);

/* From the blueprint on top of the stack. */
void read_model(lua_State *lua, Arena *arena, Model2d *model);

Field2d *check_field(lua_State *lua, int index);
/* The field of a tables object, or NULL if the value is something else. */
Field *test_tables(lua_State *lua, int index);
StateObject *check_state(lua_State *lua, int index);

/* Pushes a state of the field at `field_index`, with copies of the arrays. */
void push_state(lua_State *lua, int field_index, FieldState state);

/* Methods of a field: the studies. */
int bind_static(lua_State *lua);
int bind_map(lua_State *lua);
int bind_transient(lua_State *lua);
int bind_harmonic(lua_State *lua);

/* Sets `energies` in the table on top to the names of the ledger's entries. */
void set_energy_names(lua_State *lua);

/* Makes a state from others. */
int bind_combine(lua_State *lua);

/* Pictures and files. */
int bind_edges(lua_State *lua);
int bind_picture(lua_State *lua);
int bind_write_vtu(lua_State *lua);

typedef struct {
    const char *name;
    const unsigned char *text;
    size_t length;
} EmbeddedModule;

/* Made from lua/ by scripts/embed.sh; ends with a NULL name. */
extern const EmbeddedModule EMBEDDED_MODULES[];

#endif
