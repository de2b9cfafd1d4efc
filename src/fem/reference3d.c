#include "fem/reference3d.h"

#include "fem/gauss.h"
#include "mesh3d/mesh3d.h"

static void place_nodes(Reference3d *reference)
{
    int order = reference->order;
    for (int vertex = 0; vertex < 4; vertex++) {
        reference->shares[reference->node_count++][vertex] = order;
    }
    for (int i = 0; i < 6 * (order - 1); i++) {
        int *shares = reference->shares[reference->node_count++];
        shares[TET_EDGES[i / (order - 1)][1]] = 1 + i % (order - 1);
        shares[TET_EDGES[i / (order - 1)][0]] = order - 1 - i % (order - 1);
    }
    for (int face = 0; face < 4 && order == 3; face++) {
        int *shares = reference->shares[reference->node_count++];
        for (int i = 0; i < 3; i++) {
            shares[TET_FACES[face][i]] = 1;
        }
    }
}

static void tabulate(const Reference3d *reference, Vec3 point, Basis3d *basis)
{
    reference3d_evaluate(reference, point, NULL, basis);
    for (int kind = 0; kind < reference->edges.count; kind++) {
        edge_function_evaluate(&reference->edges.kinds[kind], point, &basis->vectors[kind],
                               &basis->curls[kind]);
    }
}

/* A product rule on the cube, collapsed, is exact to degree 5. */
static void place_fine_points(const Reference3d *reference, double *weights, Basis3d *bases)
{
    Gauss x = gauss_jacobi(3, 2, 0);
    Gauss y = gauss_jacobi(3, 1, 0);
    Gauss z = gauss_jacobi(3, 0, 0);
    for (int i = 0; i < MOST_POINTS_3D; i++) {
        Vec3 cube = {x.points[i / 9], y.points[i / 3 % 3], z.points[i % 3]};
        tabulate(reference, (Vec3){cube.x, (1 - cube.x) * cube.y, (1 - cube.x) * (1 - cube.y) * cube.z},
                 &bases[i]);
        weights[i] = x.weights[i / 9] * y.weights[i / 3 % 3] * z.weights[i % 3];
    }
}

/* Four points are exact to degree 2. */
static void place_points(Reference3d *reference)
{
    place_fine_points(reference, reference->fine_weights, reference->fine_bases);
    if (reference->order == 3) {
        reference->point_count = MOST_POINTS_3D;
        place_fine_points(reference, reference->weights, reference->bases);
        return;
    }
    double near = (5 - sqrt(5)) / 20;
    double far = 1 - 3 * near;
    reference->point_count = 4;
    for (int i = 0; i < 4; i++) {
        tabulate(reference, (Vec3){i == 1 ? far : near, i == 2 ? far : near, i == 3 ? far : near},
                 &reference->bases[i]);
        reference->weights[i] = 1.0 / 24;
    }
}

const Reference3d *reference3d_of_order(int order)
{
    static Reference3d references[MOST_ORDER_3D + 1];
    Reference3d *reference = &references[order];
    if (reference->order == 0) {
        reference->order = order;
        reference->edges = edge_table_of_order(order);
        place_nodes(reference);
        place_points(reference);
    }
    return reference;
}

void reference3d_evaluate(const Reference3d *reference, Vec3 point, const unsigned char *kinds,
                          Basis3d *basis)
{
    double weights[4];
    barycentric(point, weights);
    basis->point = point;
    for (int node = 0; node < reference->node_count; node++) {
        double value = 1;
        Vec3 gradient = {0};
        for (int vertex = 0; vertex < 4; vertex++) {
            for (int m = 0; m < reference->shares[node][vertex]; m++) {
                double factor = (reference->order * weights[vertex] - m) / (m + 1);
                gradient = vec3_step(vec3_scale(gradient, factor), value * reference->order / (m + 1),
                                     BARYCENTRIC_GRADIENTS[vertex]);
                value *= factor;
            }
        }
        basis->values[node] = value;
        basis->gradients[node] = gradient;
    }
    for (int e = 0; e < 6; e++) {
        int a = TET_EDGES[e][0];
        int b = TET_EDGES[e][1];
        basis->whitney[e] = vec3_step(vec3_scale(BARYCENTRIC_GRADIENTS[b], weights[a]), -weights[b],
                                      BARYCENTRIC_GRADIENTS[a]);
    }
    for (int i = 0; kinds && i < reference->edges.per_element; i++) {
        edge_function_evaluate(&reference->edges.kinds[kinds[i]], point, &basis->vectors[kinds[i]],
                               &basis->curls[kinds[i]]);
    }
}
