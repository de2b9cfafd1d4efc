/* Reads the plain tables that the Lua side has already checked. Each function takes the key in
 * the table on top of the stack, and leaves the stack as it was unless it says otherwise. */
#ifndef ARMATURE_BIND_READ_H
#define ARMATURE_BIND_READ_H

#include "base/function.h"
#include "geometry/shape.h"
#include "geometry/vec3.h"
#include "linear/dense.h"

#include <lauxlib.h>
#include <lua.h>

double read_number(lua_State *lua, const char *key);
int read_integer(lua_State *lua, const char *key);
bool read_boolean(lua_State *lua, const char *key);
Vec2 read_vec2(lua_State *lua, const char *key);
Interval read_interval(lua_State *lua, const char *key);
Box read_box(lua_State *lua, const char *key);
Vec3 read_vec3(lua_State *lua, const char *key); /* z is 0 unless given */
Box3 read_box3(lua_State *lua, const char *key);
FILE *read_file(lua_State *lua, const char *key);

/* Lua's 1-based index as a 0-based one; -1 for nil. */
int read_index(lua_State *lua, const char *key);

/* These give memory that the arena owns. `count` may be NULL. */
const char *read_string(lua_State *lua, const char *key, Arena *arena);
double *read_numbers(lua_State *lua, const char *key, Arena *arena, int *count);
bool *read_set(lua_State *lua, const char *key, Arena *arena, int count); /* of the numbers from 1 */
Matrix read_matrix(lua_State *lua, const char *key, Arena *arena, int columns);
Curve *read_curves(lua_State *lua, const char *key, Arena *arena, int *count);
Shape read_shape(lua_State *lua, const char *key, Arena *arena);

/* A number, or a function that stays callable while the C function that reads it runs. Its
 * table must stay reachable, and `name` in that table labels its errors. */
Function read_function(lua_State *lua, const char *key, Arena *arena);

/* Reads a list of tables into an array. `read_item` finds each table on top of the stack. */
typedef void (*ItemReader)(lua_State *lua, Arena *arena, void *item);
void *read_list(lua_State *lua, const char *key, Arena *arena, size_t size, ItemReader read_item, int *count);

/* Pushes an arena that is freed when the calling C function ends, even by an error. */
Arena *push_scratch_arena(lua_State *lua);

/* These push, or set a key of the table on top. */
void push_numbers(lua_State *lua, const double *values, long count);
void set_numbers(lua_State *lua, const char *key, const double *values, long count);
void set_vec3(lua_State *lua, const char *key, Vec3 value);
void set_number(lua_State *lua, const char *key, double value);
void set_integer(lua_State *lua, const char *key, long value);

/* Pushes nil and the message, and returns 2. The Lua side raises it with the script's line. */
int push_failure(lua_State *lua, const Error *error);

/* Registers a class of userdata. `release` is its finaliser. */
void define_class(lua_State *lua, const char *name, const luaL_Reg *methods, lua_CFunction release);
void extend_class(lua_State *lua, const char *name, const luaL_Reg *methods);

/* Pushes a zeroed userdata of a class, with one user value. */
void *push_object(lua_State *lua, const char *name, size_t size);

/* Lua cannot see the engine's memory, so it is told of it, to collect in step. */
void report_memory(lua_State *lua, double bytes);

#endif
