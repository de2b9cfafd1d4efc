/* Closed forms and small dense problems. Complex numbers travel as two numbers, and lists of them
 * as lists of twice the length. */
#include "analytic/rational.h"
#include "analytic/section.h"
#include "base/special.h"
#include "bind/core.h"

#include <gsl/gsl_cdf.h>

static int push_complex(lua_State *lua, double complex value)
{
    lua_pushnumber(lua, creal(value));
    lua_pushnumber(lua, cimag(value));
    return 2;
}

static double complex check_complex(lua_State *lua, int index)
{
    return luaL_checknumber(lua, index) + I * luaL_checknumber(lua, index + 1);
}

static Section check_section(lua_State *lua)
{
    static const char *const kinds[] = {"slab", "rectangle", "disc", "ring", NULL};
    return (Section){(SectionKind)luaL_checkoption(lua, 1, NULL, kinds), luaL_checknumber(lua, 2),
                     luaL_checknumber(lua, 3)};
}

/* (kind, first, second, q) */
static int fill(lua_State *lua)
{
    Section section = check_section(lua);
    return push_complex(lua, section_fill(&section, check_complex(lua, 4)));
}

static int lag(lua_State *lua)
{
    Section section = check_section(lua);
    lua_pushnumber(lua, section_lag(&section));
    return 1;
}

/* (order, z) */
static int bessel_i(lua_State *lua)
{
    return push_complex(lua, bessel_i_scaled(luaL_checkinteger(lua, 1) != 0, check_complex(lua, 2)));
}

static int erfcx(lua_State *lua)
{
    lua_pushnumber(lua, erfc_scaled(luaL_checknumber(lua, 1)));
    return 1;
}

/* ({matrix, vector}) -> the solution, or nothing if the matrix is singular */
static int solve(lua_State *lua)
{
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 1);
    int length = 0;
    int entries = 0;
    double *vector = read_numbers(lua, "vector", arena, &length);
    double *matrix = read_numbers(lua, "matrix", arena, &entries);
    luaL_argcheck(lua, 2L * entries == (long)length * length, 1, "sizes differ");
    if (!dense_solve_complex(length / 2, (double complex *)matrix, 1, (double complex *)vector)) {
        return 0;
    }
    push_numbers(lua, vector, length);
    return 1;
}

/* ({omegas, response, order}) -> {poles, zeros, a, b, c, d, error} */
static int fit(lua_State *lua)
{
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 1);
    int count = 0;
    const double *omegas = read_numbers(lua, "omegas", arena, &count);
    const double *response = read_numbers(lua, "response", arena, NULL);
    int order = read_integer(lua, "order");
    luaL_argcheck(lua, order >= 1 && order <= MOST_POLES && order < count, 1, "bad order");
    Rational found;
    Error error;
    if (rational_fit(count, omegas, (const double complex *)response, order, &found, &error) != STATUS_OK) {
        return push_failure(lua, &error);
    }
    Matrix a = {order, order, ARENA_NEW(arena, double, order *order)};
    double b[MOST_POLES];
    rational_state_matrices(&found, &a, b);
    lua_newtable(lua);
    set_numbers(lua, "poles", (const double *)found.poles, 2L * order);
    set_numbers(lua, "zeros", (const double *)found.zeros, 2L * found.zero_count);
    set_numbers(lua, "a", a.values, (long)order * order);
    set_numbers(lua, "b", b, order);
    set_numbers(lua, "c", found.c, order);
    set_number(lua, "d", found.d);
    set_number(lua, "error", found.error);
    return 1;
}

static int normal_quantile(lua_State *lua)
{
    lua_pushnumber(lua, gsl_cdf_ugaussian_Pinv(luaL_checknumber(lua, 1)));
    return 1;
}

void bind_analytic(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"section_fill", fill},
        {"section_lag", lag},
        {"bessel_i_scaled", bessel_i},
        {"erfc_scaled", erfcx},
        {"solve_complex", solve},
        {"fit_rational", fit},
        {"normal_quantile", normal_quantile},
        {NULL, NULL},
    };
    luaL_setfuncs(lua, functions, 0);
}
