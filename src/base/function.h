/* A quantity that the user gives as a number or as a function. */
#ifndef ARMATURE_BASE_FUNCTION_H
#define ARMATURE_BASE_FUNCTION_H

#include "base/error.h"

typedef struct {
    double constant; /* the value, where `call` is NULL */
    Status (*call)(void *context, const double *arguments, int count, double *value, Error *error);
    void *context;
} Function;

static inline Status function_evaluate(const Function *function, const double *arguments, int count,
                                       double *value, Error *error)
{
    *value = function->constant;
    return function->call ? function->call(function->context, arguments, count, value, error) : STATUS_OK;
}

#endif
