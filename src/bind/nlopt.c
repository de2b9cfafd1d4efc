/* Minimises a Lua function within the unit cube: the only code that speaks to NLopt. */
#include "bind/core.h"

#include <nlopt.h>

/* The function is the second argument. It gives the objective and then each constraint, which must not be
 * positive, and is asked at the same point for both. */
typedef struct {
    lua_State *lua;
    nlopt_opt optimiser;
    bool failed; /* its error is then on top of the stack */
} Search;

static void evaluate(Search *search, unsigned size, const double *point, int first, unsigned count,
                     double *values)
{
    lua_State *lua = search->lua;
    ZERO(values, count);
    if (!search->failed) {
        lua_pushvalue(lua, 2);
        push_numbers(lua, point, size);
        search->failed = lua_pcall(lua, 1, 1, 0) != LUA_OK;
    }
    if (search->failed) {
        nlopt_force_stop(search->optimiser);
        return;
    }
    for (unsigned i = 0; i < count; i++) {
        lua_rawgeti(lua, -1, first + (lua_Integer)i);
        values[i] = lua_tonumber(lua, -1);
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
}

// NOLINTNEXTLINE(readability-non-const-parameter): NLopt's type
static double objective(unsigned size, const double *point, double *gradient, void *search)
{
    (void)gradient;
    double value;
    evaluate(search, size, point, 1, 1, &value);
    return value;
}

// NOLINTNEXTLINE(readability-non-const-parameter): likewise
static void constraints(unsigned count, double *values, unsigned size, const double *point, double *gradient,
                        void *search)
{
    (void)gradient;
    evaluate(search, size, point, 2, count, values);
}

/* ({direct, start, step, tolerance, evaluations, constraints}, function) -> whether it met the tolerance */
static int minimize(lua_State *lua)
{
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 1);
    int size;
    double *point = read_numbers(lua, "start", arena, &size);
    int count = read_integer(lua, "constraints");
    nlopt_algorithm local = count > 0 || size < 2 ? NLOPT_LN_COBYLA : NLOPT_LN_BOBYQA;
    Search search = {
        lua, nlopt_create(read_boolean(lua, "direct") ? NLOPT_GN_ORIG_DIRECT_L : local, (unsigned)size),
        false};
    nlopt_set_lower_bounds1(search.optimiser, 0);
    nlopt_set_upper_bounds1(search.optimiser, 1);
    nlopt_set_initial_step1(search.optimiser, read_number(lua, "step"));
    nlopt_set_xtol_abs1(search.optimiser, read_number(lua, "tolerance"));
    nlopt_set_maxeval(search.optimiser, read_integer(lua, "evaluations"));
    nlopt_set_min_objective(search.optimiser, objective, &search);
    if (count > 0) {
        nlopt_add_inequality_mconstraint(search.optimiser, (unsigned)count, constraints, &search, NULL);
    }
    nlopt_srand(1); /* COBYLA draws on it, and a journal's replay must take the same path */
    double least;
    nlopt_result result = nlopt_optimize(search.optimiser, point, &least);
    nlopt_destroy(search.optimiser);
    if (search.failed) {
        return lua_error(lua);
    }
    lua_pushboolean(lua, (result > 0 && result != NLOPT_MAXEVAL_REACHED) || result == NLOPT_ROUNDOFF_LIMITED);
    return 1;
}

void bind_nlopt(lua_State *lua)
{
    lua_pushcfunction(lua, minimize);
    lua_setfield(lua, -2, "minimize");
}
