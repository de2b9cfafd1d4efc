/* The flux that leaves each pole. */
#include "field/sample2d.h"

/* B · grad w over the elements round a pole, where w falls from 1 on it to 0. As w is one of the test
 * functions, this is far more exact than B on the pole's face. */
static double flux_leaving(const Field2d *field, const FieldState *state, const bool *on_pole)
{
    const Mesh *mesh = &field->grid.mesh;
    double flux = 0;
    for (int element = 0; element < mesh->triangles.count; element++) {
        const int *vertex = mesh->triangles.items[element].vertex;
        Vec2 rise = {on_pole[vertex[1]] - on_pole[vertex[0]], on_pole[vertex[2]] - on_pole[vertex[0]]};
        Sample samples[MOST_POINTS];
        Mapping maps[MOST_POINTS];
        int count = vec2_norm(rise) > 0 ? sample2d_element(field, state, element, samples, maps) : 0;
        for (int q = 0; q < count; q++) {
            flux -= samples[q].volume * vec2_dot(samples[q].b, mapping_gradient(&maps[q], rise));
        }
    }
    return flux;
}

/* A pole that ends on a periodic boundary takes flux from across it too. */
static void mark_twins(const Field2d *field, bool *on_pole)
{
    const Grid *grid = &field->grid;
    for (const MeshEdge *edge = grid->edges.list.items;
         edge < grid->edges.list.items + grid->edges.list.count; edge++) {
        const LayoutEdge *source =
            edge->twin >= 0 ? mesh_edge_source(&grid->mesh, &field->layout, edge) : NULL;
        if (!source || source->periodicity < 0 ||
            field->model->drawing.periodicities[source->periodicity].sign < 0) {
            continue;
        }
        for (int end = 0; end < 2; end++) {
            bool *own = &on_pole[mesh_edge_vertex(&grid->mesh, edge, end)];
            bool *image =
                &on_pole[mesh_edge_vertex(&grid->mesh, &grid->edges.list.items[edge->twin], 1 - end)];
            *own = *image = *own || *image;
        }
    }
}

void sample2d_pole_fluxes(const Field *base, const FieldState *state, double *fluxes)
{
    const Field2d *field = (const Field2d *)base;
    const Mesh *mesh = &field->grid.mesh;
    const Mirror *mirrors = field->model->mirrors;
    double share = (mirrors[0].parity > 0 ? 0.5 : 1) * (mirrors[1].parity > 0 ? 0.5 : 1);
    for (int part = 0; part < base->part_count; part++) {
        if (field->model->parts[part].pole < 0) {
            continue;
        }
        bool *on_pole = NEW(bool, mesh->points.count);
        for (int i = 0; i < 3 * mesh->triangles.count; i++) {
            const Triangle *triangle = &mesh->triangles.items[i / 3];
            if (mesh_hollow_beyond(&field->layout, triangle, i % 3) == part) {
                on_pole[triangle->vertex[i % 3]] = on_pole[triangle->vertex[(i + 1) % 3]] = true;
            }
        }
        mark_twins(field, on_pole);
        fluxes[field->model->parts[part].pole] = share * flux_leaving(field, state, on_pole);
        free(on_pole);
    }
}
