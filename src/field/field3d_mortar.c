/* Joins the two sides of each sliding surface. The jump of the potential must be orthogonal to the basis of
 * the side that stands still. As in 2D, a slit of air too thin to matter enforces that. */
#include "field/field3d.h"
#include "geometry/triangle3.h"

static const double SLIT = 1e-5; /* of an element's size */
enum { MOST_CORNERS = 9 };

/* A face as it now lies, or one of its periodic images. */
typedef struct {
    int tet, side;
    Vec3 corners[3];
    double sign;
} Tile;

typedef LIST(Tile) TileList;

/* The moments of the jump: for each pair of a row's slot and a column's. */
typedef struct {
    PairMap numbers;
    DoubleList values;
    double *areas; /* of each row */
} Moments;

typedef struct {
    const Field3d *field;
    const DrawnZone3d *zone;
    const TileList *moving;
    Tile still;
    Moments *moments;
} Joiner;

static int zone_of(const Field3d *field, int face)
{
    return field->grid.face_kinds[face] <= FACE_ZONE ? FACE_ZONE - field->grid.face_kinds[face] : -1;
}

IntList field3d_zone_joints(const Field3d *field)
{
    const Grid3d *grid = &field->grid;
    IntList joints = {0};
    int *first = ints_filled(field->model->drawing.zone_count, -1);
    for (int face = 0; face < grid->topology.faces.count; face++) {
        int zone = zone_of(field, face);
        if (zone >= 0) {
            int vertices[3];
            topology_face_vertices(&grid->mesh, &grid->topology.faces.items[face], vertices);
            first[zone] = first[zone] < 0 ? vertices[0] : first[zone];
            PUSH(joints, first[zone]);
            PUSH(joints, vertices[0]);
        }
    }
    free(first);
    return joints;
}

void field3d_find_slots(Field3d *field)
{
    Grid3d *grid = &field->grid;
    grid->slots = ints_filled(field->base.size, -1);
    for (int f = 0; f < grid->topology.faces.count; f++) {
        const Face3d *face = &grid->topology.faces.items[f];
        for (int i = 0; i < grid->space.node_count && zone_of(field, f) >= 0; i++) {
            int unknown = space_unknowns(&grid->space, face->tet[0])[i];
            if (field->reference->shares[i][face->side] == 0 && unknown >= 0 && grid->slots[unknown] < 0) {
                grid->slots[unknown] = PUSH(field->base.faces, unknown);
            }
        }
    }
}

/* A cylinder is unrolled about the still tile. */
static Vec2 flatten(const Joiner *joiner, Vec3 point)
{
    const DrawnZone3d *zone = joiner->zone;
    Vec3 offset = vec3_sub(point, zone->centre);
    Vec3 first = zone->radius > 0
                     ? vec3_unit(vec3_across(vec3_sub(joiner->still.corners[0], zone->centre), zone->axis))
                     : vec3_perpendicular(zone->axis);
    Vec2 flat = {vec3_dot(offset, first), vec3_triple(offset, zone->axis, first)};
    return zone->radius > 0 ? (Vec2){zone->radius * atan2(flat.y, flat.x), vec3_dot(offset, zone->axis)}
                            : flat;
}

/* Sutherland and Hodgman's clipping, of a convex polygon by a triangle. Returns its new count. */
static int clip(Vec2 *polygon, int count, const Vec2 *triangle)
{
    double turn = vec2_cross(vec2_sub(triangle[1], triangle[0]), vec2_sub(triangle[2], triangle[0]));
    for (int side = 0; side < 3; side++) {
        Vec2 along = vec2_scale(vec2_sub(triangle[(side + 1) % 3], triangle[side]), turn);
        Vec2 kept[2 * MOST_CORNERS];
        int kept_count = 0;
        for (int i = 0; i < count; i++) {
            double here = vec2_cross(along, vec2_sub(polygon[i], triangle[side]));
            double next = vec2_cross(along, vec2_sub(polygon[(i + 1) % count], triangle[side]));
            if (here >= 0) {
                kept[kept_count++] = polygon[i];
            }
            if (here * next < 0) {
                kept[kept_count++] = vec2_between(polygon[i], polygon[(i + 1) % count], here / (here - next));
            }
        }
        count = kept_count < MOST_CORNERS ? kept_count : MOST_CORNERS;
        COPY(polygon, kept, count);
    }
    return count;
}

static void evaluate_on(const Field3d *field, const Tile *tile, const Vec2 *flat, Vec2 point, Basis3d *basis)
{
    double weights[4] = {0};
    double area = vec2_cross(vec2_sub(flat[1], flat[0]), vec2_sub(flat[2], flat[0]));
    for (int i = 0; i < 3; i++) {
        weights[TET_FACES[tile->side][i]] =
            vec2_cross(vec2_sub(flat[(i + 1) % 3], point), vec2_sub(flat[(i + 2) % 3], point)) / area;
    }
    reference3d_evaluate(field->reference, (Vec3){weights[1], weights[2], weights[3]}, basis);
}

/* A slot of -1 for a node that is not on the tile, or has no unknown. */
static TraceNode node_of(const Field3d *field, const Tile *tile, int node)
{
    const Space *space = &field->grid.space;
    int unknown = space_unknowns(space, tile->tet)[node];
    bool counts = field->reference->shares[node][tile->side] == 0 && unknown >= 0;
    return (TraceNode){counts ? field->grid.slots[unknown] : -1,
                       tile->sign * space->signs[(long)tile->tet * space->node_count + node]};
}

/* The integrals of each still function times each still one, and times each moving one. */
typedef double Products[2][MOST_NODES_3D][MOST_NODES_3D];

static void integrate_triangle(const Joiner *joiner, const Tile *const *tiles, Vec2 (*flats)[3],
                               const Vec2 *corners, Products products)
{
    const Reference *rule = reference_of_order(joiner->field->reference->order);
    int nodes = joiner->field->reference->node_count;
    Vec2 sides[2] = {vec2_sub(corners[1], corners[0]), vec2_sub(corners[2], corners[0])};
    for (int q = 0; q < rule->point_count; q++) {
        Vec2 point =
            vec2_step(vec2_step(corners[0], rule->points[q].x, sides[0]), rule->points[q].y, sides[1]);
        double weight = rule->weights[q] * fabs(vec2_cross(sides[0], sides[1]));
        Basis3d bases[2];
        for (int side = 0; side < 2; side++) {
            evaluate_on(joiner->field, tiles[side], flats[side], point, &bases[side]);
            for (int i = 0; i < nodes * nodes; i++) {
                products[side][i / nodes][i % nodes] +=
                    weight * bases[0].values[i / nodes] * bases[side].values[i % nodes];
            }
        }
    }
}

static void add_moments(const Joiner *joiner, const Tile *const *tiles, Products products)
{
    const Field3d *field = joiner->field;
    Moments *moments = joiner->moments;
    int nodes = field->reference->node_count;
    for (int i = 0; i < nodes; i++) {
        TraceNode row = node_of(field, tiles[0], i);
        for (int k = 0; k < 2 * nodes && row.slot >= 0; k++) {
            TraceNode column = node_of(field, tiles[k / nodes], k % nodes);
            int number =
                column.slot >= 0 ? pair_map_add(&moments->numbers, 2 * row.slot, 2 * column.slot + 1) : -1;
            if (number == moments->values.count) {
                PUSH(moments->values, 0);
            }
            if (number >= 0) {
                moments->values.items[number] +=
                    (k < nodes ? 1 : -1) * row.factor * column.factor * products[k / nodes][i][k % nodes];
            }
        }
    }
}

static double visit_tile(void *context, int item, double reach)
{
    const Joiner *joiner = context;
    const Tile *tiles[2] = {&joiner->still, &joiner->moving->items[item]};
    Vec2 flats[2][3];
    for (int i = 0; i < 6; i++) {
        flats[i / 3][i % 3] = flatten(joiner, tiles[i / 3]->corners[i % 3]);
    }
    Vec2 polygon[MOST_CORNERS] = {flats[1][0], flats[1][1], flats[1][2]};
    bool straddles_back =
        joiner->zone->radius > 0 &&
        fabs(flats[1][0].x - flats[1][1].x) + fabs(flats[1][0].x - flats[1][2].x) > PI * joiner->zone->radius;
    int count = straddles_back ? 0 : clip(polygon, 3, flats[0]);
    Products products = {0};
    double area = 0;
    for (int i = 2; i < count; i++) {
        integrate_triangle(joiner, tiles, flats, (Vec2[]){polygon[0], polygon[i - 1], polygon[i]}, products);
        area += fabs(vec2_cross(vec2_sub(polygon[i - 1], polygon[0]), vec2_sub(polygon[i], polygon[0]))) / 2;
    }
    if (area > 1e-9 * vec3_norm(triangle3_area(joiner->still.corners))) {
        add_moments(joiner, tiles, products);
    }
    return reach;
}

static Tile tile_of(const Field3d *field, int index)
{
    const Face3d *face = &field->grid.topology.faces.items[index];
    Tile tile = {.tet = face->tet[0], .side = face->side, .sign = 1};
    int vertices[3];
    topology_face_vertices(&field->grid.mesh, face, vertices);
    for (int i = 0; i < 3; i++) {
        tile.corners[i] = field->grid.mesh.points.items[vertices[i]];
    }
    return tile;
}

/* With the images that can face the still side. */
static void add_moving_tiles(const Field3d *field, const DrawnZone3d *zone, Tile tile, TileList *tiles)
{
    const Drawing3d *drawing = &field->model->drawing;
    if (zone->periodicity < 0) {
        PUSH(*tiles, tile);
        return;
    }
    const Periodicity3d *repeat = &drawing->periodicities[zone->periodicity];
    double shift = field->base.positions[zone->body] *
                   vec3_dot(drawing->bodies[zone->body].joint.axis, repeat->joint.axis);
    double first = floor(-shift / repeat->period);
    for (int k = 0; k < 2; k++) {
        Tile image = tile;
        image.sign = fmod(first + k, 2) != 0 ? repeat->sign : 1;
        for (int i = 0; i < 3; i++) {
            image.corners[i] = joint3_move(&repeat->joint, (first + k) * repeat->period, tile.corners[i]);
        }
        PUSH(*tiles, image);
    }
}

static void join_zone(const Field3d *field, int index, Moments *moments)
{
    const Grid3d *grid = &field->grid;
    const DrawnZone3d *zone = &field->model->drawing.zones[index];
    TileList still = {0};
    TileList moving = {0};
    for (int face = 0; face < grid->topology.faces.count; face++) {
        if (zone_of(field, face) == index &&
            grid->mesh.tets.items[grid->topology.faces.items[face].tet[0]].lane == zone->body) {
            add_moving_tiles(field, zone, tile_of(field, face), &moving);
        } else if (zone_of(field, face) == index) {
            PUSH(still, tile_of(field, face));
        }
    }
    BoxTree tree = {0};
    for (int i = 0; i < moving.count; i++) {
        PUSH(tree.entries, (TreeEntry){triangle3_bounds(moving.items[i].corners), 0, i});
    }
    box_tree_build(&tree);
    for (const Tile *tile = still.items; tile < still.items + still.count; tile++) {
        double reach = 100 * drawing3d_tolerance(&field->model->drawing) +
                       0.08 * zone->radius; /* facets lie within a cylinder */
        box_tree_search(&tree, triangle3_bounds(tile->corners), reach, visit_tile,
                        &(Joiner){field, zone, &moving, *tile, moments});
        for (int i = 0; i < field->reference->node_count; i++) {
            int slot = node_of(field, tile, i).slot;
            if (slot >= 0) {
                moments->areas[slot] +=
                    vec3_norm(triangle3_area(tile->corners)) / field->reference->node_count;
            }
        }
    }
    box_tree_free(&tree);
    free(still.items);
    free(moving.items);
}

/* One row of the moments, as it is gathered. */
typedef struct {
    LIST(TraceNode) nodes;
    DoubleList values;
} Row;

static void add_rows(Field3d *field, const Moments *moments)
{
    int count = field->base.faces.count;
    Row *rows = NEW(Row, count);
    for (const PairEntry *entry = moments->numbers.entries;
         entry < moments->numbers.entries + moments->numbers.capacity; entry++) {
        if (entry->number > 0) {
            bool row_first = entry->first % 2 == 0;
            int row = (row_first ? entry->first : entry->second) / 2;
            double stiffness = field->model->copies * MU0 / (SLIT * pow(moments->areas[row], 1.5));
            PUSH(rows[row].nodes, (TraceNode){(row_first ? entry->second : entry->first) / 2, 1});
            PUSH(rows[row].values, sqrt(stiffness) * moments->values.items[entry->number - 1]);
        }
    }
    for (const Row *row = rows; row < rows + count; row++) {
        if (row->nodes.count > 0) {
            bond_add_squares(&field->grid.mortar, row->nodes.items,
                             &(Matrix){1, row->nodes.count, row->values.items}, NULL);
        }
        free(row->nodes.items);
        free(row->values.items);
    }
    free(rows);
}

void field3d_place_mortar(Field3d *field)
{
    Moments moments = {.areas = NEW(double, field->base.faces.count)};
    for (int zone = 0; zone < field->model->drawing.zone_count; zone++) {
        join_zone(field, zone, &moments);
    }
    bond_truncate(&field->grid.mortar, 0);
    add_rows(field, &moments);
    bond_make_matrix((const Bond *[]){&field->grid.mortar}, 1, field->base.faces.count + 1,
                     &field->base.zones);
    free(moments.numbers.entries);
    free(moments.values.items);
    free(moments.areas);
}

void field3d_apply_mortar(const Field3d *field, const double *unknowns, double *residual)
{
    const IntList *faces = &field->base.faces;
    double *slots = NEW(double, 2L * faces->count);
    for (int i = 0; i < faces->count; i++) {
        slots[i] = unknowns[faces->items[i]];
    }
    bond_apply(&field->grid.mortar, slots, slots + faces->count);
    for (int i = 0; i < faces->count; i++) {
        residual[faces->items[i]] += slots[faces->count + i];
    }
    free(slots);
}
