#include "fem/blend3d.h"

#include "base/disjoint.h"

static void fix_rim(Fabric fabric, const BlendRole *face_roles, BlendRole role, double *weights)
{
    for (int f = 0; f < fabric.topology->faces.count; f++) {
        const Face3d *face = &fabric.topology->faces.items[f];
        int vertices[3];
        topology_face_vertices(fabric.mesh, face, vertices);
        for (int i = 0; i < 3 && face->tet[1] < 0 && face_roles[f] == role; i++) {
            weights[vertices[i]] = role == BLEND_MOVED;
        }
    }
}

static void fix_parts(const Mesh3d *mesh, const BlendRole *roles, BlendRole role, double *weights)
{
    for (const Tet *tet = mesh->tets.items; tet < mesh->tets.items + mesh->tets.count; tet++) {
        for (int i = 0; i < 4 && tet->part >= 0 && roles[tet->part] == role; i++) {
            weights[tet->vertex[i]] = role == BLEND_MOVED;
        }
    }
}

static void add_tet(const Mesh3d *mesh, const Tet *tet, BlendKind kind, int *sets, Laplace *laplace)
{
    Vec3 gradients[4];
    double volume = mesh3d_gradients(mesh->points.items, tet, gradients);
    double stiffness =
        kind == BLEND_HARMONIC ? fabs(volume) : 1; /* a thin curved element's corners may be inside out */
    for (int i = 0; i < 4; i++) {
        PUSH(laplace->nodes, disjoint_find(sets, tet->vertex[i]));
        for (int j = 0; j < 4; j++) {
            PUSH(laplace->matrices, stiffness * vec3_dot(gradients[i], gradients[j]));
        }
    }
}

Status blend3d_solve(Fabric fabric, const BlendRole *roles, const BlendRole *face_roles, BlendKind kind,
                     double *weights, Error *error)
{
    const Mesh3d *mesh = fabric.mesh;
    for (int p = 0; p < mesh->points.count; p++) {
        weights[p] = NAN;
    }
    fix_rim(fabric, face_roles, BLEND_MOVED, weights);
    fix_rim(fabric, face_roles, BLEND_STILL, weights);
    fix_parts(mesh, roles, BLEND_STILL, weights);
    fix_parts(mesh, roles, BLEND_MOVED, weights);
    int *sets = disjoint_create(mesh->points.count);
    for (int i = 0; i < 3 * fabric.twins->count; i++) {
        disjoint_join(sets, fabric.twins->items[i / 3].vertices[i % 3],
                      fabric.twins->items[i / 3].images[i % 3]);
    }
    Laplace laplace = {.size = 4, .spatial = true};
    for (int t = 0; t < mesh->tets.count; t++) {
        add_tet(mesh, &mesh->tets.items[t], kind, sets, &laplace);
    }
    return blend_solve_shared(&laplace, sets, mesh->points.count, weights, error);
}
