/* The part's own elements shrink away from its faces, and prisms fill the space. A point that needs fewer
 * layers than its neighbours lets the deeper prisms taper to nothing. */
#include "mesh3d/skin.h"

#include "base/disjoint.h"
#include "base/numbers.h"
#include "mesh3d/cutting.h"
#include "mesh3d/offsets.h"

static const double GROWTH = 3;       /* from each depth to the next */
static const double LEAST_GAIN = 1.6; /* likewise for the last, which ends where the room does */
static const double LEAST_ROOM = 0.5; /* of the skin: with less, the elements are thin enough as they are */
enum { MOST_LAYERS = 7 };

/* The copies of a point, ever deeper. */
typedef struct {
    int count, first;
} Column;

typedef struct {
    Mesh3d *mesh;
    int part;
    double skin;
    int *twins;
    Offset *offsets;
    Column *columns;
    Mesh3d prisms; /* only its tetrahedra */
} Skin;

static int layers_within(double room, double skin)
{
    if (room < LEAST_ROOM * skin) {
        return 0;
    }
    return (int)clamp(2 + floor(log(room / (LEAST_GAIN * skin)) / log(GROWTH)), 1, MOST_LAYERS);
}

/* How many there are depends only on the part's corners, so that it is the same on every mesh of the air.
 * Returns whether most points have several. */
static bool count_layers(const Skin *skin)
{
    offsets_fit(skin->mesh, skin->part, skin->twins, false, skin->offsets);
    int majority = 0;
    for (int p = 0; p < skin->mesh->points.count; p++) {
        Offset *offset = &skin->offsets[p];
        int layers = skin->columns[p].count = layers_within(offset->room, skin->skin);
        majority += layers >= 2 ? 1 : -(offset->room > 0);
        if (layers < MOST_LAYERS) {
            offset->room = layers == 0 ? 0 : lesser(offset->room, skin->skin * pow(GROWTH, layers - 1));
        }
    }
    return majority > 0;
}

static void add_columns(const Skin *skin)
{
    Mesh3d *mesh = skin->mesh;
    offsets_fit(mesh, skin->part, skin->twins, true, skin->offsets);
    for (int p = 0, end = mesh->points.count; p < end; p++) {
        Column *column = &skin->columns[p];
        const Offset *offset = &skin->offsets[p];
        double thinnest = lesser(offset->room / pow(GROWTH, column->count - 2) / LEAST_GAIN,
                                 greater(skin->skin, offset->room / pow(GROWTH, column->count - 1)));
        column->first = mesh->points.count;
        for (int k = 1; k <= column->count; k++) {
            double depth = k == column->count ? offset->room : thinnest * pow(GROWTH, k - 1);
            Vec3 at = vec3_step(mesh->points.items[p], depth, offset->way);
            PUSH(mesh->points, at);
        }
    }
}

static int copy_of(const Skin *skin, int point, int layer)
{
    const Column *column = &skin->columns[point];
    int depth = layer < column->count ? layer : column->count;
    return depth == 0 ? point : column->first + depth - 1;
}

static Vec3 bulge_between(const Tet *tet, int a, int b)
{
    for (int e = 0; e < 6; e++) {
        if (TET_EDGES[e][0] + TET_EDGES[e][1] == a + b && (TET_EDGES[e][0] == a || TET_EDGES[e][0] == b)) {
            return tet->bulge[e];
        }
    }
    return (Vec3){0};
}

/* One of a prism's three, in which its corner number `sinking` goes a layer deeper; the earlier ones already
 * have. `corners` are among the vertices of the element whose face it is. */
static void add_step(Skin *skin, const Tet *tet, const int *corners, int sinking, int layer,
                     bool anticlockwise)
{
    int point = tet->vertex[corners[sinking]];
    if (layer >= skin->columns[point].count) {
        return;
    }
    int order[4] = {anticlockwise, !anticlockwise, 2, sinking};
    Tet step = {.part = tet->part, .lane = tet->lane, .skin = tet->skin};
    for (int i = 0; i < 4; i++) {
        step.vertex[i] =
            copy_of(skin, tet->vertex[corners[order[i]]], layer + (i == 3 || order[i] < sinking));
    }
    for (int e = 0; e < 6; e++) {
        step.bulge[e] = bulge_between(tet, corners[order[TET_EDGES[e][0]]], corners[order[TET_EDGES[e][1]]]);
    }
    PUSH(skin->prisms.tets, step);
}

/* Periodic twins rank alike. */
static bool ranks_before(const Skin *skin, int a, int b)
{
    int root_a = disjoint_find(skin->twins, a);
    int root_b = disjoint_find(skin->twins, b);
    return root_a != root_b ? root_a < root_b : a < b;
}

/* Neighbours agree on their diagonals, as all sink their corners in order of rank. */
static void add_prisms(Skin *skin, const Tet *tet, int side)
{
    int corners[3] = {TET_FACES[side][0], TET_FACES[side][1], TET_FACES[side][2]};
    bool anticlockwise = true;
    for (int pass = 0; pass < 3; pass++) {
        int *pair = corners + pass % 2;
        if (ranks_before(skin, tet->vertex[pair[1]], tet->vertex[pair[0]])) {
            int first = pair[0];
            pair[0] = pair[1];
            pair[1] = first;
            anticlockwise = !anticlockwise;
        }
    }
    for (int i = 0; i < 3 * MOST_LAYERS; i++) {
        add_step(skin, tet, corners, i % 3, i / 3, anticlockwise);
    }
}

static void insert_prisms(const Skin *skin)
{
    Mesh3d *mesh = skin->mesh;
    int place = mesh3d_part_elements(mesh);
    int air = mesh->tets.count - place;
    for (int t = 0; t < skin->prisms.tets.count; t++) {
        PUSH(mesh->tets, skin->prisms.tets.items[t]);
    }
    COPY(mesh->tets.items + place + skin->prisms.tets.count, mesh->tets.items + place, air);
    for (int t = 0; t < skin->prisms.tets.count; t++) {
        mesh->tets.items[place + t] = skin->prisms.tets.items[t];
    }
}

typedef struct {
    double area, volume; /* the second as if each of their elements were a prism */
} Faces;

static Faces measure_faces(const Mesh3d *mesh, const Topology *topology, int part)
{
    Faces faces = {0};
    for (int i = 0; i < 4 * mesh->tets.count; i++) {
        const Tet *tet = &mesh->tets.items[i / 4];
        if (tet->part == part && offsets_side_is_exposed(mesh, topology, i / 4, i % 4)) {
            Vec3 gradients[3];
            Mapping3d map = mesh3d_map(mesh, tet, (Vec3){0.25, 0.25, 0.25});
            double jacobian = fabs(mapping3d_invert(&map, gradients));
            faces.area += jacobian / 2 * vec3_norm(vec3_combine(gradients, BARYCENTRIC_GRADIENTS[i % 4]));
            faces.volume += jacobian / 2;
        }
    }
    return faces;
}

/* Twice its volume over its area, which for a plate is just that. */
static double thickness_of(const Mesh3d *mesh, const Topology *topology, int part)
{
    double volume = 0;
    for (const Tet *tet = mesh->tets.items; tet < mesh->tets.items + mesh->tets.count; tet++) {
        volume += tet->part == part ? mesh3d_volume(mesh->points.items, tet) : 0;
    }
    return 2 * volume / measure_faces(mesh, topology, part).area;
}

static void add_skin(Mesh3d *mesh, const Drawing3d *drawing, int part)
{
    Topology topology = topology_create(mesh);
    Skin skin = {.mesh = mesh,
                 .part = part,
                 .skin = drawing->parts[part].skin,
                 .twins = mesh3d_twin_sets(mesh, drawing),
                 .offsets = offsets_find(mesh, &topology, drawing, part),
                 .columns = NEW(Column, mesh->points.count)};
    SkinKind kind = skin.skin < thickness_of(mesh, &topology, part) ? SKIN_THICK : SKIN_NONE;
    kind = count_layers(&skin) ? SKIN_LAYERED : kind;
    add_columns(&skin);
    for (int t = 0; t < mesh->tets.count; t++) {
        Tet *tet = &mesh->tets.items[t];
        if (tet->part != part) {
            continue;
        }
        tet->skin = kind;
        for (int side = 0; side < 4; side++) {
            if (offsets_side_is_exposed(mesh, &topology, t, side)) {
                add_prisms(&skin, tet, side);
            }
        }
        for (int i = 0; i < 4; i++) {
            tet->vertex[i] = copy_of(&skin, tet->vertex[i], MOST_LAYERS);
        }
    }
    insert_prisms(&skin);
    topology_free(&topology);
    mesh3d_free(&skin.prisms);
    free(skin.twins);
    free(skin.offsets);
    free(skin.columns);
}

void mesh3d_add_skins(Mesh3d *mesh, const Drawing3d *drawing)
{
    for (int part = 0; part < drawing->part_count; part++) {
        if (isfinite(drawing->parts[part].skin)) {
            add_skin(mesh, drawing, part);
        }
    }
}

double mesh3d_skin_thickness(const Mesh3d *mesh, const Topology *topology, int part)
{
    Faces faces = measure_faces(mesh, topology, part);
    return faces.area > 0 ? faces.volume / faces.area : 0;
}
