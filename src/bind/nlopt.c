/* Minimises a Lua function within the unit cube: the only code that speaks to NLopt. */
#include "bind/core.h"

#include <nlopt.h>

/* The function is the second argument. It takes a point, and whether slopes are wanted. It gives a row for
 * the objective and one for each constraint, which must not be positive: the value, and then the slopes. */
typedef struct {
    lua_State *lua;
    nlopt_opt optimiser;
    bool failed; /* its error is then on top of the stack */
} Search;

/* Of `count` rows from `first`. `gradient` may be NULL. */
typedef struct {
    unsigned first, count;
    double *values, *gradient;
} Request;

static double number_at(lua_State *lua, unsigned index)
{
    lua_rawgeti(lua, -1, index + 1L);
    double number = lua_tonumber(lua, -1);
    lua_pop(lua, 1);
    return number;
}

static void evaluate(Search *search, unsigned size, const double *point, Request request)
{
    lua_State *lua = search->lua;
    ZERO(request.values, request.count);
    if (!search->failed) {
        lua_pushvalue(lua, 2);
        push_numbers(lua, point, size);
        lua_pushboolean(lua, request.gradient != NULL);
        search->failed = lua_pcall(lua, 2, 1, 0) != LUA_OK;
    }
    if (search->failed) {
        nlopt_force_stop(search->optimiser);
        return;
    }
    for (unsigned i = 0; i < request.count; i++) {
        lua_rawgeti(lua, -1, request.first + i + 1L);
        request.values[i] = number_at(lua, 0);
        for (unsigned j = 0; j < size && request.gradient; j++) {
            request.gradient[i * size + j] = number_at(lua, j + 1);
        }
        lua_pop(lua, 1);
    }
    lua_pop(lua, 1);
}

static double objective(unsigned size, const double *point, double *gradient, void *search)
{
    double value;
    evaluate(search, size, point, (Request){0, 1, &value, gradient});
    return value;
}

static void constraints(unsigned count, double *values, unsigned size, const double *point, double *gradient,
                        void *search)
{
    evaluate(search, size, point, (Request){1, count, values, gradient});
}

static nlopt_algorithm read_algorithm(lua_State *lua)
{
    static const char *const names[] = {"bobyqa", "cobyla", "slsqp", "direct", NULL};
    static const nlopt_algorithm algorithms[] = {NLOPT_LN_BOBYQA, NLOPT_LN_COBYLA, NLOPT_LD_SLSQP,
                                                 NLOPT_GN_ORIG_DIRECT_L};
    lua_getfield(lua, -1, "algorithm");
    int chosen = luaL_checkoption(lua, -1, NULL, names);
    lua_pop(lua, 1);
    return algorithms[chosen];
}

/* ({algorithm, start, step, tolerance, evaluations, constraints}, function) -> whether it met the tolerance
 */
static int minimize(lua_State *lua)
{
    Arena *arena = push_scratch_arena(lua);
    lua_pushvalue(lua, 1);
    int size;
    double *point = read_numbers(lua, "start", arena, &size);
    int count = read_integer(lua, "constraints");
    Search search = {lua, nlopt_create(read_algorithm(lua), (unsigned)size), false};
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
