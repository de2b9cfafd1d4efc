#include "circuit/circuit.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "linear/dense.h"

#include <math.h>

Status circuit_values(const Circuit *circuit, double time, double *values, Error *error)
{
    for (int e = 0; e < circuit->element_count; e++) {
        TRY(function_evaluate(&circuit->elements[e].value, &time, 1, &values[e], error));
    }
    return STATUS_OK;
}

void circuit_start(const Circuit *circuit, const double *values, const double *linkages, double *stored)
{
    for (int e = 0; e < circuit->element_count; e++) {
        const Element *element = &circuit->elements[e];
        stored[e] = element->kind == ELEMENT_WINDING ? linkages[element->coil] : values[e] * element->initial;
    }
}

/* An element's own law: on_voltage v + on_current i = source, less a winding's coupling. */
typedef struct {
    double on_voltage, on_current, source;
} Law;

static Law element_law(const Element *element, double value, const Multiport *coils, double rate, double past)
{
    switch (element->kind) {
    case ELEMENT_VOLTAGE:
        return (Law){1, 0, value};
    case ELEMENT_CURRENT:
        return (Law){0, 1, value};
    case ELEMENT_RESISTOR:
        return (Law){1, -value, 0};
    case ELEMENT_INDUCTOR:
        return (Law){1, -rate * value, -rate * past};
    case ELEMENT_CAPACITOR:
        return (Law){-rate * value, 1, -rate * past};
    default:
        return (Law){1, -value, rate * (coils->offsets[element->coil] - past)};
    }
}

static double mutual_inductance(const Circuit *circuit, const Multiport *coils, const Element *a,
                                const Element *b)
{
    bool both = a->kind == ELEMENT_WINDING && b->kind == ELEMENT_WINDING;
    return both ? coils->inductances[a->coil * circuit->coil_count + b->coil] : 0;
}

/* The unknowns are the elements' currents, then the nodes' voltages. */
static void stamp(const Circuit *circuit, int e, Law law, const Multiport *coils, double rate, Matrix *matrix)
{
    const Element *element = &circuit->elements[e];
    double *row = matrix_row(matrix, e);
    row[e] = law.on_current;
    for (int other = 0; other < circuit->element_count; other++) {
        row[other] -= rate * mutual_inductance(circuit, coils, element, &circuit->elements[other]);
    }
    for (int end = 0; end < 2; end++) {
        int node = circuit->element_count + element->nodes[end] - 1;
        double sign = end == 0 ? 1 : -1;
        if (element->nodes[end] > 0) {
            row[node] += sign * law.on_voltage;
            matrix_row(matrix, node)[e] += sign;
        }
    }
}

static Branch read_branch(const Circuit *circuit, int e, double value, const Multiport *coils,
                          const double *solution)
{
    const Element *element = &circuit->elements[e];
    Branch branch = {.current = solution[e]};
    for (int end = 0; end < 2; end++) {
        if (element->nodes[end] > 0) {
            branch.voltage +=
                (end == 0 ? 1 : -1) * solution[circuit->element_count + element->nodes[end] - 1];
        }
    }
    if (element->kind == ELEMENT_INDUCTOR || element->kind == ELEMENT_CAPACITOR) {
        branch.stored = value * (element->kind == ELEMENT_INDUCTOR ? branch.current : branch.voltage);
    } else if (element->kind == ELEMENT_WINDING) {
        branch.stored = coils->offsets[element->coil];
        for (int other = 0; other < circuit->element_count; other++) {
            branch.stored +=
                mutual_inductance(circuit, coils, element, &circuit->elements[other]) * solution[other];
        }
    }
    return branch;
}

/* So that an open coil's current is 0, not 1e-17. */
static void drop_round_off(double *currents, int count)
{
    double largest = 0;
    for (int e = 0; e < count; e++) {
        largest = greater(largest, fabs(currents[e]));
    }
    for (int e = 0; e < count; e++) {
        currents[e] = fabs(currents[e]) < 1e-14 * largest ? 0 : currents[e];
    }
}

Status circuit_solve(const Circuit *circuit, const double *values, const Multiport *coils, double rate,
                     const double *past, Branch *branches, Error *error)
{
    int size = circuit->element_count + circuit->node_count;
    Matrix matrix = matrix_zeroed(size, size);
    double *solution = NEW(double, size);
    for (int e = 0; e < circuit->element_count; e++) {
        Law law = element_law(&circuit->elements[e], values[e], coils, rate, past[e]);
        stamp(circuit, e, law, coils, rate, &matrix);
        solution[e] = law.source;
    }
    bool solved = dense_solve(size, matrix.values, 1, solution);
    drop_round_off(solution, circuit->element_count);
    for (int e = 0; e < circuit->element_count; e++) {
        branches[e] = read_branch(circuit, e, values[e], coils, solution);
    }
    free(solution);
    free(matrix.values);
    return solved ? STATUS_OK : FAIL(error, "the circuit has no unique solution");
}

CircuitBalance circuit_balance(const Circuit *circuit, const double *values, const Branch *branches)
{
    CircuitBalance balance = {0};
    for (int e = 0; e < circuit->element_count; e++) {
        const Branch *branch = &branches[e];
        switch (circuit->elements[e].kind) {
        case ELEMENT_VOLTAGE:
        case ELEMENT_CURRENT:
            balance.supplied -= branch->voltage * branch->current;
            break;
        case ELEMENT_INDUCTOR:
        case ELEMENT_CAPACITOR:
            balance.stored += square(branch->stored) / (2 * values[e]);
            break;
        case ELEMENT_WINDING:
            balance.copper += values[e] * square(branch->current);
            break;
        default:
            balance.resistors += branch->voltage * branch->current;
        }
    }
    return balance;
}
