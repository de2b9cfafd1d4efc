/* Each edge from a marked point to an unmarked one is cut. */
#include "mesh3d/layers.h"

#include "base/disjoint.h"
#include "mesh3d/cutting.h"

static double share_near_mark(void *context, int from, int to)
{
    const bool *marked = context;
    if (marked[from] == marked[to]) {
        return 0;
    }
    return marked[from] ? LAYER_RATIO : 1 - LAYER_RATIO;
}

/* Returns whether any point wants more. */
static bool add_layer(Mesh3d *mesh, const Drawing3d *drawing, const int *layers, int count, int layer)
{
    int *twins = mesh3d_twin_sets(mesh, drawing);
    bool *marked = NEW(bool, mesh->points.count);
    bool wanted = false;
    for (int p = 0; p < count; p++) {
        marked[disjoint_find(twins, p)] |= layers[p] >= layer;
        wanted = wanted || layers[p] > layer;
    }
    for (int p = 0; p < count; p++) {
        marked[p] = marked[disjoint_find(twins, p)];
    }
    mesh3d_cut(mesh, &(CutRule){share_near_mark, marked, twins});
    free(twins);
    free(marked);
    return wanted;
}

void mesh3d_grade(Mesh3d *mesh, const Drawing3d *drawing, const int *layers, int count)
{
    int layer = 1;
    while (add_layer(mesh, drawing, layers, count, layer)) {
        layer++;
    }
}
