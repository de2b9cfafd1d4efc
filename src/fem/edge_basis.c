#include "fem/edge_basis.h"

#include "mesh3d/mesh3d.h"

/* Of the six that the third order has on a face, one would complete a gradient. */
static void add_face(EdgeTable *table, int a, int b, int c)
{
    const EdgeFunction all[5] = {
        {a, b, 1, {c}}, {a, c, 1, {b}}, {a, b, 2, {c, a}}, {a, b, 2, {c, b}}, {a, c, 2, {b, a}},
    };
    for (int k = 0; k < table->per_face; k++) {
        table->kinds[table->count++] = all[k];
    }
}

EdgeTable edge_table_of_order(int order)
{
    static const int per_face[4] = {0, 0, 2, 5};
    static const EdgeFunction inner[3] = {{0, 1, 2, {2, 3}}, {0, 2, 2, {1, 3}}, {0, 3, 2, {1, 2}}};
    EdgeTable table = {.per_face = per_face[order], .inner = order == 3 ? 3 : 0};
    table.per_element = 6 + 4 * table.per_face + table.inner;
    for (int i = 0; i < 12; i++) {
        table.kinds[table.count++] =
            (EdgeFunction){.from = TET_EDGES[i / 2][i % 2], .to = TET_EDGES[i / 2][1 - i % 2]};
    }
    for (int i = 0; i < 24; i++) {
        const int *corners = TET_FACES[i / 6];
        int first = i % 6 / 2;
        add_face(&table, corners[first], corners[(first + 1 + i % 2) % 3], corners[(first + 2 - i % 2) % 3]);
    }
    for (int k = 0; k < table.inner; k++) {
        table.kinds[table.count++] = inner[k];
    }
    return table;
}

bool edge_function_touches(const EdgeTable *table, int function, int side)
{
    if (function < 6) {
        return TET_EDGES[function][0] != side && TET_EDGES[function][1] != side;
    }
    return (function - 6) / table->per_face == side;
}

void edge_function_evaluate(const EdgeFunction *function, Vec3 point, Vec3 *value, Vec3 *curl)
{
    double weights[4];
    barycentric(point, weights);
    Vec3 from = BARYCENTRIC_GRADIENTS[function->from];
    Vec3 to = BARYCENTRIC_GRADIENTS[function->to];
    *value = vec3_step(vec3_scale(to, weights[function->from]), -weights[function->to], from);
    *curl = vec3_scale(vec3_cross(from, to), 2);
    for (int k = 0; k < function->factor_count; k++) {
        int factor = function->factors[k];
        *curl = vec3_step(vec3_cross(BARYCENTRIC_GRADIENTS[factor], *value), weights[factor], *curl);
        *value = vec3_scale(*value, weights[factor]);
    }
}
