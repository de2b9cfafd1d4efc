/* Joins the two sides of each sliding surface. The jump of the scalar potential, or for a vector one that of
 * the normal B, must be orthogonal to the Lagrange basis of the side that stands still. B knows no gauge, so
 * each side keeps its own. As in 2D, a slit too thin to matter enforces that. */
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

/* The moments of the jump: for each pair of a row and a slot. */
typedef struct {
    PairMap numbers;
    DoubleList values;
    int row_count;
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

static bool lies_on_side(const Field3d *field, int function, int side)
{
    return field->model->vector ? edge_function_touches(&field->reference->edges, function, side)
                                : field->reference->shares[function][side] == 0;
}

void field3d_find_slots(Field3d *field)
{
    Grid3d *grid = &field->grid;
    grid->slots = ints_filled(field->base.size, -1);
    for (int f = 0; f < grid->topology.faces.count; f++) {
        const Face3d *face = &grid->topology.faces.items[f];
        for (int i = 0; i < grid->space.node_count && zone_of(field, f) >= 0; i++) {
            int unknown = space_unknowns(&grid->space, face->tet[0])[i];
            if (lies_on_side(field, i, face->side) && unknown >= 0 && grid->slots[unknown] < 0) {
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

/* On a tile, the Lagrange functions, and what must be continuous for each of the element's own. */
typedef struct {
    double tests[MOST_NODES_3D], traces[MOST_EDGE_FUNCTIONS];
} TileValues;

static void evaluate_on(const Field3d *field, const Tile *tile, const Vec2 *flat, Vec2 point,
                        TileValues *values)
{
    const Grid3d *grid = &field->grid;
    double weights[4] = {0};
    double area = vec2_cross(vec2_sub(flat[1], flat[0]), vec2_sub(flat[2], flat[0]));
    for (int i = 0; i < 3; i++) {
        weights[TET_FACES[tile->side][i]] =
            vec2_cross(vec2_sub(flat[(i + 1) % 3], point), vec2_sub(flat[(i + 2) % 3], point)) / area;
    }
    const unsigned char *kinds = grid->kinds ? grid->kinds + (long)tile->tet * grid->space.node_count : NULL;
    Basis3d basis;
    reference3d_evaluate(field->reference, (Vec3){weights[1], weights[2], weights[3]}, kinds, &basis);
    COPY(values->tests, basis.values, field->reference->node_count);
    for (int i = 0; i < grid->space.node_count; i++) {
        values->traces[i] =
            kinds ? -vec3_dot(basis.curls[kinds[i]], BARYCENTRIC_GRADIENTS[tile->side]) / fabs(area)
                  : basis.values[i];
    }
}

/* A slot of -1 for a function that is not on the tile, or has no unknown. */
static TraceNode column_of(const Field3d *field, const Tile *tile, int function)
{
    const Space *space = &field->grid.space;
    int unknown = space_unknowns(space, tile->tet)[function];
    bool counts = lies_on_side(field, function, tile->side) && unknown >= 0;
    return (TraceNode){counts ? field->grid.slots[unknown] : -1,
                       tile->sign * space->signs[(long)tile->tet * space->node_count + function]};
}

/* The applied field's share has the slot after the last. */
static TraceNode lift_of(const Field3d *field, const Tile *tile, int function)
{
    const Grid3d *grid = &field->grid;
    bool counts = grid->lift && function < 6 && lies_on_side(field, function, tile->side);
    double lift = counts ? grid->lift[grid->topology.links[tile->tet].edges[function]] : 0;
    return (TraceNode){lift != 0 ? field->base.faces.count : -1, tile->sign * lift};
}

/* A scalar potential's rows are its slots, and a vector one's are the mesh's nodes. */
static TraceNode row_of(const Field3d *field, const Tile *tile, int node)
{
    const int *shares = field->reference->shares[node];
    if (!field->model->vector) {
        return column_of(field, tile, node);
    }
    const int *vertices = field->grid.mesh.tets.items[tile->tet].vertex;
    return (TraceNode){shares[tile->side] == 0
                           ? space3d_node(field3d_fabric(field), field->reference->order, vertices, shares, 4)
                           : -1,
                       1};
}

/* The integrals of each test times each still trace, and times each moving one. */
typedef double Products[2][MOST_NODES_3D][MOST_EDGE_FUNCTIONS];

static void integrate_triangle(const Joiner *joiner, const Tile *const *tiles, Vec2 (*flats)[3],
                               const Vec2 *corners, Products products)
{
    const Field3d *field = joiner->field;
    const Reference *rule = reference_of_order(field->reference->order);
    int traces = field->grid.space.node_count;
    Vec2 sides[2] = {vec2_sub(corners[1], corners[0]), vec2_sub(corners[2], corners[0])};
    for (int q = 0; q < rule->point_count; q++) {
        Vec2 point =
            vec2_step(vec2_step(corners[0], rule->points[q].x, sides[0]), rule->points[q].y, sides[1]);
        double weight = rule->weights[q] * fabs(vec2_cross(sides[0], sides[1]));
        TileValues values[2];
        for (int side = 0; side < 2; side++) {
            evaluate_on(field, tiles[side], flats[side], point, &values[side]);
            for (int i = 0; i < field->reference->node_count; i++) {
                for (int j = 0; j < traces; j++) {
                    products[side][i][j] += weight * values[0].tests[i] * values[side].traces[j];
                }
            }
        }
    }
}

static void add_moment(Moments *moments, TraceNode row, TraceNode column, double product)
{
    if (column.slot < 0) {
        return;
    }
    int number = pair_map_add(&moments->numbers, 2 * row.slot, 2 * column.slot + 1);
    if (number == moments->values.count) {
        PUSH(moments->values, 0);
    }
    moments->values.items[number] += row.factor * column.factor * product;
}

/* Each side's normal B points out of it, so theirs add up to the jump. */
static void add_moments(const Joiner *joiner, const Tile *const *tiles, Products products, int side)
{
    const Field3d *field = joiner->field;
    int traces = field->grid.space.node_count;
    for (int i = 0; i < field->reference->node_count; i++) {
        TraceNode row = row_of(field, tiles[0], i);
        for (int k = 0; k < traces && row.slot >= 0; k++) {
            double product = (side == 0 || field->model->vector ? 1 : -1) * products[side][i][k];
            add_moment(joiner->moments, row, column_of(field, tiles[side], k), product);
            add_moment(joiner->moments, row, lift_of(field, tiles[side], k), product);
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
        for (int side = joiner->field->model->vector; side < 2; side++) {
            add_moments(joiner, tiles, products, side);
        }
    }
    return reach;
}

/* No flux may leave where the other side has slid away, so a still tile's normal B counts all over it. */
static void add_whole_tile(const Joiner *joiner)
{
    const Tile *tiles[2] = {&joiner->still, &joiner->still};
    Vec2 flats[2][3];
    for (int i = 0; i < 3; i++) {
        flats[0][i] = flats[1][i] = flatten(joiner, joiner->still.corners[i]);
    }
    Products products = {0};
    integrate_triangle(joiner, tiles, flats, flats[0], products);
    add_moments(joiner, tiles, products, 0);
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
        Joiner joiner = {field, zone, &moving, *tile, moments};
        box_tree_search(&tree, triangle3_bounds(tile->corners), reach, visit_tile, &joiner);
        if (field->model->vector) {
            add_whole_tile(&joiner);
        }
        for (int i = 0; i < field->reference->node_count; i++) {
            int slot = row_of(field, tile, i).slot;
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
    int count = moments->row_count;
    Row *rows = NEW(Row, count);
    for (const PairEntry *entry = moments->numbers.entries;
         entry < moments->numbers.entries + moments->numbers.capacity; entry++) {
        if (entry->number > 0) {
            bool row_first = entry->first % 2 == 0;
            int row = (row_first ? entry->first : entry->second) / 2;
            double stiffness = field->model->copies / (SLIT * sqrt(moments->areas[row])) *
                               (field->model->vector ? 1 / MU0 : MU0 / moments->areas[row]);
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
    int rows = field->model->vector ? space3d_node_count(field3d_fabric(field), field->reference->order)
                                    : field->base.faces.count;
    Moments moments = {.row_count = rows, .areas = NEW(double, rows)};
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

void field3d_couple_zones(const Field3d *field, Cliques *cliques)
{
    const Cliques *blocks = &field->grid.mortar.slots;
    const IntList *faces = &field->base.faces;
    for (int block = 0, i = 0; block < blocks->ends.count; block++) {
        for (; i < blocks->ends.items[block]; i++) {
            if (blocks->members.items[i] < faces->count) {
                PUSH(cliques->members, faces->items[blocks->members.items[i]]);
            }
        }
        PUSH(cliques->ends, cliques->members.count);
    }
}

void field3d_apply_mortar(const Field3d *field, const double *unknowns, double *residual)
{
    const IntList *faces = &field->base.faces;
    double *slots = NEW(double, 2L * (faces->count + 1));
    double *product = slots + faces->count + 1;
    for (int i = 0; i < faces->count; i++) {
        slots[i] = unknowns[faces->items[i]];
    }
    slots[faces->count] = 1;
    bond_apply(&field->grid.mortar, slots, product);
    for (int i = 0; i < faces->count; i++) {
        residual[faces->items[i]] += product[i];
    }
    free(slots);
}
