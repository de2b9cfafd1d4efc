/* Each element has its own ten points, so that jumps between materials stay sharp. */
#include "output/vtu.h"

enum { VTK_QUADRATIC_TETRA = 24, POINTS = 10 };

static Vec3 node_of(int index)
{
    double weights[4] = {0};
    weights[index < 4 ? index : TET_EDGES[index - 4][0]] += 0.5;
    weights[index < 4 ? index : TET_EDGES[index - 4][1]] += 0.5;
    return (Vec3){weights[1], weights[2], weights[3]};
}

/* A curved element's Jacobian may vanish on its rim, so the field is read a little way inside. */
static Sample3d sample_near(const Field3d *field, const FieldState *state, int element, int node)
{
    return sample3d_at(field, state, element, vec3_between(node_of(node), (Vec3){0.25, 0.25, 0.25}, 0.1));
}

static Vec3 value_at(const Field3d *field, const FieldState *state, int element, int node, char quantity)
{
    if (quantity == 'P') {
        return mesh3d_map(&field->grid.mesh, &field->grid.mesh.tets.items[element], node_of(node)).at;
    }
    Sample3d sample = sample_near(field, state, element, node);
    return quantity == 'J' ? sample.j : quantity == 'H' ? sample.h : sample.b;
}

static void write_loss(FILE *file, const Field3d *field, const Snapshot3d *snapshot, const IntList *elements)
{
    vtu_open_array(file, "Float64", "loss", "", 1);
    for (int i = 0; i < POINTS * elements->count; i++) {
        double sum = 0;
        for (int k = 0; k < snapshot->count; k++) {
            sum +=
                sample_near(field, &snapshot->parts[k], elements->items[i / POINTS], i % POINTS).loss_density;
        }
        fprintf(file, "%.5g\n", sum / snapshot->count);
    }
    vtu_close_array(file);
}

static void write_vectors(FILE *file, const Field3d *field, const FieldState *state, const IntList *elements,
                          const char *name, const char *suffix)
{
    vtu_open_array(file, "Float64", name, suffix, 3);
    for (int i = 0; i < POINTS * elements->count; i++) {
        Vec3 value = value_at(field, state, elements->items[i / POINTS], i % POINTS, *name);
        fprintf(file, *name == 'P' ? "%.9g %.9g %.9g\n" : "%.5g %.5g %.5g\n", value.x, value.y, value.z);
    }
    vtu_close_array(file);
}

void vtu3d_write(FILE *file, const Field3d *field, const Snapshot3d *snapshot, Box3 view)
{
    const Mesh3d *mesh = &field->grid.mesh;
    IntList elements = {0};
    IntList corners = {0};
    IntList parts = {0};
    for (int t = 0; t < mesh->tets.count; t++) {
        if (box3_separation(mesh3d_bounds(mesh, &mesh->tets.items[t]), view) == 0) {
            PUSH(elements, t);
            PUSH(parts, mesh->tets.items[t].part);
        }
    }
    for (int i = 0; i < POINTS * elements.count; i++) {
        PUSH(corners, i);
    }
    vtu_open(file, corners.count, elements.count);
    write_vectors(file, field, NULL, &elements, "Points", "");
    vtu_write_cells(file, &corners, &parts, VTK_QUADRATIC_TETRA);
    static const char *const names[] = {"B", "H", "J"};
    static const char *const suffixes[2][2] = {{""}, {"_re", "_im"}};
    for (int i = 0; snapshot && i < 3 * snapshot->count; i++) {
        write_vectors(file, field, &snapshot->parts[i / 3], &elements, names[i % 3],
                      suffixes[snapshot->count - 1][i / 3]);
    }
    if (snapshot) {
        write_loss(file, field, snapshot, &elements);
    }
    vtu_close(file);
    free(elements.items);
    free(corners.items);
    free(parts.items);
}
