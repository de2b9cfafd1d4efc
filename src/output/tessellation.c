#include "output/tessellation.h"

enum { MOST_DIVISIONS = 40 };

static Box element_bounds(const Mesh *mesh, const Triangle *triangle)
{
    Box box = box_empty();
    for (int side = 0; side < 3; side++) {
        Curve curve = mesh_side(mesh, triangle, side);
        box_merge(&box, curve_bounds(&curve));
    }
    return box;
}

/* On the axis B is 0 / 0, so it is read a little way inside. */
static Sample sample_node(const Field2d *field, const FieldState *state, int element, Vec2 node)
{
    Vec2 at = mesh_map(&field->grid.mesh, &field->grid.mesh.triangles.items[element], node).at;
    if (!field->model->axisymmetric || at.x > drawing_tolerance(&field->model->drawing)) {
        return sample2d_at(field, state, element, node);
    }
    Sample sample = sample2d_at(field, state, element, vec2_between(node, (Vec2){1.0 / 3, 1.0 / 3}, 0.2));
    sample.at = at;
    sample.flux = sample.b.x = sample.h.x = sample.eddy_density = 0;
    return sample;
}

static void add_element(Tessellation *tessellation, const Field2d *field, const FieldState *state,
                        int element, int divisions)
{
    for (int row = 0; row <= divisions; row++) {
        int length = divisions - row + 1;
        for (int i = 0; i < length; i++) {
            Sample sample =
                sample_node(field, state, element, (Vec2){(double)i / divisions, (double)row / divisions});
            int here = PUSH(tessellation->samples, sample);
            int corners[6] = {here, here + 1, here + length, here + 1, here + length + 1, here + length};
            int count = i + 2 < length ? 6 : i + 1 < length ? 3 : 0;
            for (int k = 0; k < count; k++) {
                PUSH(tessellation->corners, corners[k]);
            }
        }
    }
}

static void add_image(Tessellation *tessellation, const Field2d *field, int axis)
{
    int sample_count = tessellation->samples.count;
    int corner_count = tessellation->corners.count;
    for (int i = 0; i < sample_count; i++) {
        Sample image = sample2d_mirrored(field, tessellation->samples.items[i], axis);
        PUSH(tessellation->samples, image);
    }
    for (int i = corner_count - 1; i >= 0; i--) {
        int corner = tessellation->corners.items[i] + sample_count;
        PUSH(tessellation->corners, corner);
    }
}

/* Widens the view to hold whatever has an image in it. */
static Box with_images(const Model2d *model, Box view)
{
    if (model->mirrors[0].parity != 0) {
        view.high.x = greater(view.high.x, 2 * model->mirrors[0].position - view.low.x);
    }
    if (model->mirrors[1].parity != 0) {
        view.high.y = greater(view.high.y, 2 * model->mirrors[1].position - view.low.y);
    }
    return view;
}

Tessellation tessellation_create(const Field2d *field, const FieldState *state, Box view, double size)
{
    Tessellation tessellation = {0};
    const Mesh *mesh = &field->grid.mesh;
    view = with_images(field->model, view);
    for (int element = 0; element < mesh->triangles.count; element++) {
        Box bounds = element_bounds(mesh, &mesh->triangles.items[element]);
        double wanted = box_diagonal(bounds) / size;
        double least = isfinite(size) && wanted < 1 ? 1 : field->grid.space.reference->order;
        if (box_separation(bounds, view) == 0) {
            add_element(&tessellation, field, state, element,
                        (int)clamp(ceil(wanted), least, MOST_DIVISIONS));
        }
    }
    for (int axis = 0; axis < 2; axis++) {
        if (field->model->mirrors[axis].parity != 0) {
            add_image(&tessellation, field, axis);
        }
    }
    return tessellation;
}

void tessellation_free(Tessellation *tessellation)
{
    free(tessellation->samples.items);
    free(tessellation->corners.items);
    *tessellation = (Tessellation){0};
}
