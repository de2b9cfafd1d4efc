#include "mesh3d/mesher3d.h"

#include "base/progress.h"
#include "mesh3d/curving.h"
#include "mesh3d/gmsh_surfaces.h"
#include "mesh3d/gmsh_volumes.h"
#include "mesh3d/layers.h"
#include "mesh3d/skin.h"
#include "mesh3d/travel3d.h"
#include "mesh3d/walls.h"

static const double MOST_TETS = 3e6;
enum { ATTEMPTS = 3 };

struct Mesher3d {
    const Drawing3d *drawing;
    const double *start; /* the first positions, while it is being made */
    double fineness;
    bool surveyed; /* so that the drawing itself is sound */
    Sizing3d sizing;
    Surface surface;
    bool *is_wall;
    int *layers;  /* for each point of the surface */
    Mesh3d parts; /* as drawn, straight and ungraded, on the surface's points and then its own */
};

/* About how many tetrahedra the user's own limits ask for. */
static double asked_tets(const Surface *surface, const Drawing3d *drawing)
{
    const double tets_per_cube = 6;
    Vec3 near = vec3_sub(drawing->settings.near.high, drawing->settings.near.low);
    double cubes = 0;
    for (const Cell *cell = surface->cells.items; cell < surface->cells.items + surface->cells.count;
         cell++) {
        double size = cell->part >= 0 ? lesser(drawing->parts[cell->part].size, drawing->settings.size)
                                      : drawing->settings.size;
        cubes += lesser(cell->volume, near.x * near.y * near.z) / pow(size, 3);
    }
    return tets_per_cube * cubes + 1000 * pow(drawing->settings.refinement, 3);
}

static Status check_count(double tets, Error *error)
{
    if (tets > MOST_TETS) {
        return FAIL(
            error,
            "the mesh would have about %.2g tetrahedra, and the limit is %.0g; ask for larger elements", tets,
            MOST_TETS);
    }
    return STATUS_OK;
}

static Status survey(void *context, Surface *coarse, const Sizing3d **sizing, Error *error)
{
    Mesher3d *mesher = context;
    const Drawing3d *drawing = mesher->drawing;
    TRY(surface_resolve(coarse, drawing, error));
    TRY(check_count(asked_tets(coarse, drawing), error));
    for (int body = 0; body < drawing->body_count && drawing->trim_travel; body++) {
        Interval *travel = &drawing->bodies[body].travel;
        if (!drawing->bodies[body].zoned) {
            travel->low = travel3d_reach(coarse, drawing, mesher->start, body, travel->low);
            travel->high = travel3d_reach(coarse, drawing, mesher->start, body, travel->high);
        }
    }
    mesher->sizing = sizing3d_create(coarse, drawing, mesher->fineness);
    mesher->surveyed = true;
    *sizing = &mesher->sizing;
    return STATUS_OK;
}

/* Sizes that start from those of some facets. */
typedef struct {
    const Mesher3d *mesher;
    SizeField3d field;
} Sizes;

static Sizes sizes_from(const Mesher3d *mesher, const Vec3 *points, const FacetList *facets, int lane)
{
    const Surface *surface = &mesher->surface;
    Sizes sizes = {mesher, {.growth = mesher->sizing.growth}};
    for (const Facet *facet = facets->items; facet < facets->items + facets->count; facet++) {
        Vec3 corners[3];
        facet_corners(points, facet, corners);
        double longest = 0;
        for (int i = 0; i < 3; i++) {
            longest = greater(longest, vec3_distance(corners[i], corners[(i + 1) % 3]));
        }
        if (surface->cells.items[surface->sheets.items[facet->sheet].cells[0]].lane == lane) {
            PUSH(sizes.field.points, (SizePoint){triangle3_centroid(corners), 0.8 * longest});
        }
    }
    size_field3d_build(&sizes.field);
    return sizes;
}

static double size_at(const void *context, int cell, Vec3 point)
{
    const Sizes *sizes = context;
    const Mesher3d *mesher = sizes->mesher;
    int part = cell >= 0 ? mesher->surface.cells.items[cell].part : PART_AIR;
    return size_field3d_at(&sizes->field, point,
                           sizing3d_limit(&mesher->sizing, mesher->drawing, part, point));
}

/* Lanes share no points, but lie against each other, so each is filled alone. */
static Status fill(const Mesher3d *mesher, const FacetList *facets, bool air, Mesh3d *mesh, Error *error)
{
    const Surface *surface = &mesher->surface;
    bool *wanted = NEW(bool, surface->cells.count);
    Status status = STATUS_OK;
    for (int lane = BODY_FIXED; lane < mesher->drawing->body_count && status == STATUS_OK; lane++) {
        bool any = false;
        for (int c = 0; c < surface->cells.count; c++) {
            wanted[c] =
                surface->cells.items[c].lane == lane && (surface->cells.items[c].part == PART_AIR) == air;
            any = any || wanted[c];
        }
        if (any) {
            Sizes sizes = sizes_from(mesher, mesh->points.items, facets, lane);
            status = gmsh_fill_cells(
                &(Cavities){surface, facets, wanted, size_at, &sizes, mesher->drawing->extent}, mesh, error);
            size_field3d_free(&sizes.field);
        }
    }
    free(wanted);
    return status;
}

static int deforming_body(const Drawing3d *drawing, int body)
{
    return body >= 0 && drawing->bodies[body].zoned ? BODY_FIXED : body;
}

static void place_parts(const Mesher3d *mesher, const double *positions, Mesh3d *mesh)
{
    const Mesh3d *parts = &mesher->parts;
    int *bodies = NEW(int, parts->points.count);
    COPY(bodies, mesher->surface.point_body, mesher->surface.points.count);
    for (int t = 0; t < parts->tets.count; t++) {
        PUSH(mesh->tets, parts->tets.items[t]);
        for (int i = 0; i < 4; i++) {
            bodies[parts->tets.items[t].vertex[i]] =
                drawing3d_body_of(mesher->drawing, parts->tets.items[t].part);
        }
    }
    for (int p = 0; p < parts->points.count; p++) {
        PUSH(mesh->points, drawing3d_place(mesher->drawing, deforming_body(mesher->drawing, bodies[p]),
                                           positions, parts->points.items[p]));
    }
    free(bodies);
}

static Status place_facets(const Mesher3d *mesher, const double *positions, Mesh3d *mesh, FacetList *facets,
                           Error *error)
{
    const Surface *surface = &mesher->surface;
    for (int f = 0; f < surface->facets.count; f++) {
        Facet facet = surface->facets.items[f];
        int body = deforming_body(mesher->drawing, surface_sheet_body(surface, mesher->drawing, facet.sheet));
        for (int side = 0; side < 3; side++) {
            facet.bulge[side] = drawing3d_turn(mesher->drawing, body, positions, facet.bulge[side]);
        }
        if (!mesher->is_wall[facet.sheet]) {
            PUSH(*facets, facet);
        }
    }
    Sizes sizes = sizes_from(mesher, mesh->points.items, facets, BODY_FIXED);
    Status status = walls_mesh(&(Walls){surface, mesher->is_wall, size_at, &sizes, mesher->drawing->extent},
                               &mesh->points, facets, error);
    size_field3d_free(&sizes.field);
    return status;
}

/* Numbers the points as the tetrahedra first have them, and drops the rest. Returns the layers of each. */
static int *renumber(const Mesher3d *mesher, Mesh3d *mesh)
{
    Vec3List old = mesh->points;
    int *numbers = ints_filled(old.count, -1);
    int *layers = NEW(int, old.count);
    mesh->points = (Vec3List){0};
    for (int i = 0; i < 4 * mesh->tets.count; i++) {
        int *point = &mesh->tets.items[i / 4].vertex[i % 4];
        if (numbers[*point] < 0) {
            numbers[*point] = PUSH(mesh->points, old.items[*point]);
            layers[numbers[*point]] = *point < mesher->surface.points.count ? mesher->layers[*point] : 0;
        }
        *point = numbers[*point];
    }
    free(numbers);
    free(old.items);
    return layers;
}

/* A part that has left the air, or lies within another, meets no face; but it changes the volume. */
static Status check_volume(const Mesher3d *mesher, const Mesh3d *mesh, Error *error)
{
    const Surface *surface = &mesher->surface;
    double excess = 0;
    for (int t = mesher->parts.tets.count; t < mesh->tets.count; t++) {
        excess += mesh3d_volume(mesh->points.items, &mesh->tets.items[t]);
    }
    for (const Facet *facet = surface->facets.items; facet < surface->facets.items + surface->facets.count;
         facet++) {
        Vec3 corners[3];
        facet_corners(surface->points.items, facet, corners);
        int sign = (surface_part(surface, facet->sheet, 0) == PART_AIR) -
                   (surface_part(surface, facet->sheet, 1) == PART_AIR);
        excess -=
            sign * vec3_dot(vec3_sub(corners[0], surface->points.items[0]), triangle3_area(corners)) / 3;
    }
    return fabs(excess) < 1e-7 * pow(mesher->drawing->extent, 3)
               ? STATUS_OK
               : FAIL(error,
                      "the air cannot be filled; has a body left it, or does one lie within another region?");
}

Status mesher3d_remesh(const Mesher3d *mesher, const double *positions, Mesh3d *mesh, Error *error)
{
    *mesh = (Mesh3d){0};
    TRY(travel3d_check(&mesher->surface, mesher->drawing, positions, error));
    place_parts(mesher, positions, mesh);
    FacetList facets = {0};
    Status status = place_facets(mesher, positions, mesh, &facets, error);
    if (status == STATUS_OK) {
        status = fill(mesher, &facets, true, mesh, error);
    }
    if (status == STATUS_OK) {
        status = mesh3d_curve(mesh, &mesher->surface, &facets, error);
    }
    free(facets.items);
    TRY(status);
    TRY(check_volume(mesher, mesh, error));
    int *layers = renumber(mesher, mesh);
    int count = mesh->points.count;
    mesh3d_add_skins(mesh, mesher->drawing);
    mesh3d_grade(mesh, mesher->drawing, layers, count);
    free(layers);
    mesh3d_unfold(mesh);
    return check_count(mesh->tets.count, error);
}

static Status mesh_parts(Mesher3d *mesher, Error *error)
{
    const double tets_per_facet = 6;
    TRY(gmsh_mesh_surfaces(mesher->drawing, survey, mesher, &mesher->surface, error));
    TRY(surface_resolve(&mesher->surface, mesher->drawing, error));
    TRY(check_count(tets_per_facet * mesher->surface.facets.count, error));
    mesher->is_wall = walls_find(&mesher->surface, mesher->drawing);
    mesher->layers = sizing3d_layers(&mesher->sizing, mesher->drawing, &mesher->surface);
    for (int p = 0; p < mesher->surface.points.count; p++) {
        PUSH(mesher->parts.points, mesher->surface.points.items[p]);
    }
    return fill(mesher, &mesher->surface.facets, false, &mesher->parts, error);
}

static Status create(const Drawing3d *drawing, const double *positions, double fineness, Mesher3d **mesher,
                     Mesh3d *mesh, Error *error)
{
    Status status = STATUS_FAILED;
    /* Facets that graze each other can cross; smaller ones follow their faces more closely. */
    for (int attempt = 0; attempt < ATTEMPTS && status != STATUS_OK && (attempt == 0 || (*mesher)->surveyed);
         attempt++) {
        mesher3d_free(*mesher);
        mesh3d_free(mesh);
        *mesher = NEW(Mesher3d, 1);
        **mesher =
            (Mesher3d){.drawing = drawing, .start = positions, .fineness = fineness * pow(1.25, attempt)};
        status = mesh_parts(*mesher, error);
        if (status == STATUS_OK) {
            status = mesher3d_remesh(*mesher, positions, mesh, error);
        }
    }
    return status;
}

/* A device without narrow gaps asks for few elements, yet its field is spread through all the air. More cost
 * it little. */
Status mesher3d_create(const Drawing3d *drawing, const double *positions, Mesher3d **mesher, Mesh3d *mesh,
                       Error *error)
{
    bool costly = drawing->settings.transient && drawing3d_conducts(drawing);
    const double fewest = (costly ? 5000 : 12000) * pow(lesser(drawing->settings.refinement, 1), 3);
    *mesher = NULL;
    *mesh = (Mesh3d){0};
    TRY(create(drawing, positions, 1, mesher, mesh, error));
    double finer = lesser(cbrt(fewest / mesh->tets.count), 2.5);
    return finer < 1.1 ? STATUS_OK
                       : create(drawing, positions, finer * (*mesher)->fineness, mesher, mesh, error);
}

void mesher3d_free(Mesher3d *mesher)
{
    if (!mesher) {
        return;
    }
    sizing3d_free(&mesher->sizing);
    surface_free(&mesher->surface);
    mesh3d_free(&mesher->parts);
    free(mesher->is_wall);
    free(mesher->layers);
    free(mesher);
}
