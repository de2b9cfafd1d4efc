#include "fem/cochain.h"

#include "base/disjoint.h"
#include "fem/nodes.h"

/* The sum of two or three edges' values, with signs, is the flux through a face, or else zero. */
typedef struct {
    int count;
    int edges[3];
    double signs[3];
    int face;
} Relation;

/* For each of some things, a list of numbers. */
typedef struct {
    int *starts, *items;
} Lists;

typedef struct {
    const Cochain *cochain;
    LIST(Relation) relations;
    Lists edge_relations, point_edges;
    bool *known;
    int *lacking; /* how many edges each relation has yet to learn */
    IntList ready;
    IntList guessed; /* the edges that no relation gave, but for the tree's */
} Solver;

/* `pairs` has a thing, and then a number for its list. Frees them. */
static Lists make_lists(int count, IntList pairs)
{
    Lists lists = {NEW(int, count + 2L), NEW(int, pairs.count / 2)};
    for (int i = 0; i < pairs.count; i += 2) {
        lists.starts[pairs.items[i] + 2]++;
    }
    for (int i = 0; i < count; i++) {
        lists.starts[i + 2] += lists.starts[i + 1];
    }
    for (int i = 0; i < pairs.count; i += 2) {
        lists.items[lists.starts[pairs.items[i] + 1]++] = pairs.items[i + 1];
    }
    free(pairs.items);
    return lists;
}

static void add_term(const Topology *topology, Relation *relation, int from, int to, double sign)
{
    int edge = pair_map_find(&topology->edge_numbers, from, to);
    relation->edges[relation->count] = edge;
    relation->signs[relation->count++] = topology->edges.items[edge].from == from ? sign : -sign;
}

static Relation face_relation(Fabric fabric, int face)
{
    int vertices[3];
    topology_face_vertices(fabric.mesh, &fabric.topology->faces.items[face], vertices);
    Relation relation = {.face = face};
    for (int i = 0; i < 3; i++) {
        add_term(fabric.topology, &relation, vertices[i], vertices[(i + 1) % 3], 1);
    }
    return relation;
}

void cochain_mark_face(Fabric fabric, int face, bool *edges)
{
    Relation relation = face_relation(fabric, face);
    for (int i = 0; i < 3; i++) {
        edges[relation.edges[i]] = true;
    }
}

static void find_relations(Solver *solver)
{
    Fabric fabric = solver->cochain->fabric;
    const bool *within = solver->cochain->within;
    for (int face = 0; face < fabric.topology->faces.count; face++) {
        const int *tets = fabric.topology->faces.items[face].tet;
        if (!within || within[tets[0]] || (tets[1] >= 0 && within[tets[1]])) {
            PUSH(solver->relations, face_relation(fabric, face));
        }
    }
    for (int i = 0; i < 3 * fabric.twins->count; i++) {
        const TwinFaces *twin = &fabric.twins->items[i / 3];
        Relation relation = {.face = -1};
        add_term(fabric.topology, &relation, twin->vertices[i % 3], twin->vertices[(i + 1) % 3], twin->sign);
        add_term(fabric.topology, &relation, twin->images[i % 3], twin->images[(i + 1) % 3], -1);
        if (relation.edges[0] == relation.edges[1]) { /* on the axis of a sector */
            relation.signs[0] += relation.signs[1];
            relation.count = relation.signs[0] != 0;
        }
        PUSH(solver->relations, relation);
    }
}

static void make_adjacency(Solver *solver)
{
    const Topology *topology = solver->cochain->fabric.topology;
    IntList pairs = {0};
    for (int r = 0; r < solver->relations.count; r++) {
        for (int i = 0; i < solver->relations.items[r].count; i++) {
            PUSH(pairs, solver->relations.items[r].edges[i]);
            PUSH(pairs, r);
        }
    }
    solver->edge_relations = make_lists(topology->edges.count, pairs);
    pairs = (IntList){0};
    for (int e = 0; e < 2 * topology->edges.count; e++) {
        if (solver->edge_relations.starts[e / 2 + 1] > solver->edge_relations.starts[e / 2]) {
            PUSH(pairs, e % 2 == 0 ? topology->edges.items[e / 2].from : topology->edges.items[e / 2].to);
            PUSH(pairs, e / 2);
        }
    }
    solver->point_edges = make_lists(solver->cochain->fabric.mesh->points.count, pairs);
}

static void learn(Solver *solver, int edge)
{
    const Lists *lists = &solver->edge_relations;
    solver->known[edge] = true;
    for (int i = lists->starts[edge]; i < lists->starts[edge + 1]; i++) {
        if (--solver->lacking[lists->items[i]] == 1) {
            PUSH(solver->ready, lists->items[i]);
        }
    }
}

static void set_edge(Solver *solver, int edge, double value)
{
    for (int k = 0; k < solver->cochain->width; k++) {
        solver->cochain->values[(long)edge * solver->cochain->width + k] = value;
    }
    learn(solver, edge);
}

/* The flux, less the known edges' sum. */
static double shortfall(const Solver *solver, const Relation *relation, int k)
{
    const Cochain *cochain = solver->cochain;
    bool has_flux = relation->face >= 0 && relation->face < cochain->flux_count;
    double rest = has_flux ? cochain->fluxes[(long)relation->face * cochain->width + k] : 0;
    for (int i = 0; i < relation->count; i++) {
        if (solver->known[relation->edges[i]]) {
            rest -= relation->signs[i] * cochain->values[(long)relation->edges[i] * cochain->width + k];
        }
    }
    return rest;
}

/* In the order that they became ready, which keeps the chains of sums short, and their round-off small. */
static void propagate(Solver *solver)
{
    for (int next = 0; next < solver->ready.count; next++) {
        const Relation *relation = &solver->relations.items[solver->ready.items[next]];
        for (int i = 0; i < relation->count; i++) {
            int edge = relation->edges[i];
            for (int k = 0; k < solver->cochain->width && !solver->known[edge]; k++) {
                solver->cochain->values[(long)edge * solver->cochain->width + k] =
                    shortfall(solver, relation, k) / relation->signs[i];
            }
            if (!solver->known[edge]) {
                learn(solver, edge);
            }
        }
    }
    solver->ready.count = 0;
}

/* The points that given edges, or periodicities, already join. */
static int *joined_points(Solver *solver)
{
    const Cochain *cochain = solver->cochain;
    const Topology *topology = cochain->fabric.topology;
    int *sets = disjoint_create(cochain->fabric.mesh->points.count);
    for (int edge = 0, first = -1; edge < topology->edges.count; edge++) {
        if (cochain->given[edge]) {
            const Edge3d *ends = &topology->edges.items[edge];
            first = first < 0 || !cochain->given_as_one ? ends->from : first;
            disjoint_join(sets, first, ends->from);
            disjoint_join(sets, first, ends->to);
            learn(solver, edge);
        }
    }
    for (int i = 0; i < 3 * cochain->fabric.twins->count; i++) {
        const TwinFaces *twin = &cochain->fabric.twins->items[i / 3];
        disjoint_join(sets, twin->vertices[i % 3], twin->images[i % 3]);
    }
    return sets;
}

/* Breadth first, since then the faces nearly always suffice to find the rest. Takes only the edges before
 * `end`. `sets` has the points that are joined. */
static void grow_tree(Solver *solver, int *sets, int seed, int end)
{
    int count = solver->cochain->fabric.mesh->points.count;
    const Lists *lists = &solver->point_edges;
    bool *seen = NEW(bool, count);
    IntList queue = {0};
    for (int k = 0, next = 0; k < count; k++) {
        if (!seen[(seed + k) % count]) {
            seen[(seed + k) % count] = true;
            PUSH(queue, (seed + k) % count);
        }
        for (; next < queue.count; next++) {
            int point = queue.items[next];
            for (int i = lists->starts[point]; i < lists->starts[point + 1] && lists->items[i] < end; i++) {
                Edge3d ends = solver->cochain->fabric.topology->edges.items[lists->items[i]];
                int other = ends.from + ends.to - point;
                if (disjoint_find(sets, point) != disjoint_find(sets, other)) {
                    disjoint_join(sets, point, other);
                    set_edge(solver, lists->items[i], 0);
                }
                if (!seen[other]) {
                    seen[other] = true;
                    PUSH(queue, other);
                }
            }
        }
    }
    free(seen);
    free(queue.items);
}

static bool fits(const Solver *solver)
{
    const Cochain *cochain = solver->cochain;
    for (int k = 0; k < cochain->width; k++) {
        double largest = 0;
        double worst = 0;
        for (const Relation *relation = solver->relations.items;
             relation < solver->relations.items + solver->relations.count; relation++) {
            largest = greater(largest, fabs(cochain->values[(long)relation->edges[0] * cochain->width + k]));
            worst = greater(worst, fabs(shortfall(solver, relation, k)));
        }
        if (worst > 1e-6 * largest) {
            return false;
        }
    }
    return true;
}

/* Forgets all but the given edges. Returns the points that are joined, for the caller to free. */
static int *start_over(Solver *solver)
{
    ZERO(solver->known, solver->cochain->fabric.topology->edges.count);
    solver->guessed.count = 0;
    for (int r = 0; r < solver->relations.count; r++) {
        solver->lacking[r] = solver->relations.items[r].count;
        if (solver->lacking[r] == 1) {
            PUSH(solver->ready, r);
        }
    }
    return joined_points(solver);
}

static void find_the_rest(Solver *solver)
{
    propagate(solver);
    for (int edge = 0; edge < solver->cochain->fabric.topology->edges.count; edge++) {
        if (!solver->known[edge] &&
            solver->edge_relations.starts[edge + 1] > solver->edge_relations.starts[edge]) {
            set_edge(solver, edge, solver->cochain->loop_value);
            propagate(solver);
            PUSH(solver->guessed, edge);
        }
    }
}

static Solver solver_create(const Cochain *cochain)
{
    Solver solver = {.cochain = cochain, .known = NEW(bool, cochain->fabric.topology->edges.count)};
    find_relations(&solver);
    make_adjacency(&solver);
    solver.lacking = NEW(int, solver.relations.count);
    return solver;
}

static void solver_free(Solver *solver)
{
    free(solver->relations.items);
    free(solver->edge_relations.starts);
    free(solver->edge_relations.items);
    free(solver->point_edges.starts);
    free(solver->point_edges.items);
    free(solver->known);
    free(solver->lacking);
    free(solver->ready.items);
    free(solver->guessed.items);
}

int cochain_solve(const Cochain *cochain)
{
    enum { SEEDS = 6 };
    const Topology *topology = cochain->fabric.topology;
    Solver solver = solver_create(cochain);
    int loops = -1;
    for (int attempt = 0; attempt < SEEDS && loops < 0 && solver.relations.count > 0; attempt++) {
        const Relation *relation =
            &solver.relations.items[(solver.relations.count - 1L) * (SEEDS - attempt) / (SEEDS + 1)];
        int *sets = start_over(&solver);
        grow_tree(&solver, sets, topology->edges.items[relation->edges[0]].from, topology->edges.count);
        free(sets);
        find_the_rest(&solver);
        loops = fits(&solver) ? solver.guessed.count : -1;
    }
    solver_free(&solver);
    return loops;
}

/* Joins the points at which an antiperiodic potential can only be zero. */
static void join_zeros(const Cochain *cochain, int *sets)
{
    const Fabric *fabric = &cochain->fabric;
    int *signed_sets = disjoint_create(2 * fabric->mesh->points.count);
    for (int edge = 0; edge < fabric->topology->edges.count; edge++) {
        if (cochain->given[edge]) {
            nodes_tie(signed_sets, fabric->topology->edges.items[edge].from,
                      fabric->topology->edges.items[edge].to, false);
        }
    }
    for (int i = 0; i < 3 * fabric->twins->count; i++) {
        const TwinFaces *twin = &fabric->twins->items[i / 3];
        nodes_tie(signed_sets, twin->vertices[i % 3], twin->images[i % 3], twin->sign < 0);
    }
    for (int point = 0, first = -1; point < fabric->mesh->points.count; point++) {
        if (nodes_equals_own_negative(signed_sets, point)) {
            first = first < 0 ? point : first;
            disjoint_join(sets, first, point);
        }
    }
    free(signed_sets);
}

/* The products of the fields' shortfalls. */
static Matrix misfit_products(const Solver *solver)
{
    int count = solver->cochain->width;
    Matrix products = matrix_zeroed(count, count);
    double *misfits = NEW(double, count);
    for (int r = 0; r < solver->relations.count; r++) {
        for (int k = 0; k < count; k++) {
            misfits[k] = shortfall(solver, &solver->relations.items[r], k);
        }
        for (int k = 0; k < count; k++) {
            if (misfits[k] != 0) {
                vector_add(count, misfits[k], misfits, matrix_row(&products, k));
            }
        }
    }
    free(misfits);
    return products;
}

/* Each guess has given a field, which may have a curl. From the last back, those that do are used up to clear
 * the others of theirs. Sets `true_loop` for the rest, and returns how many they are. */
static int clear_curls(const Matrix *fields, Matrix products, bool *true_loop)
{
    int count = 0;
    for (int k = fields->columns - 1; k >= 0; k--) {
        const double *pivot_row = matrix_row(&products, k);
        true_loop[k] = pivot_row[k] < 1e-6; /* they start as whole numbers */
        count += true_loop[k];
        for (int j = 0; j < k && !true_loop[k]; j++) {
            double factor = -pivot_row[j] / pivot_row[k];
            vector_add(k, factor, pivot_row, matrix_row(&products, j));
            for (int edge = 0; edge < fields->rows && factor != 0; edge++) {
                matrix_row(fields, edge)[j] += factor * matrix_row(fields, edge)[k];
            }
        }
    }
    free(products.values);
    return count;
}

/* Some guesses were needed only because the faces, taken one by one, had run out. */
static Matrix sift_guesses(Solver *solver, Cochain *cochain, bool *fixed)
{
    int count = solver->guessed.count;
    const int *guesses = solver->guessed.items;
    Matrix fields = matrix_zeroed(cochain->fabric.topology->edges.count, count);
    cochain->width = count;
    cochain->values = fields.values;
    for (int k = 0; k < count; k++) {
        fixed[guesses[k]] = true;
        matrix_row(&fields, guesses[k])[k] = 1;
    }
    free(start_over(solver));
    propagate(solver);
    bool *true_loop = NEW(bool, count);
    Matrix loops = matrix_zeroed(fields.rows, clear_curls(&fields, misfit_products(solver), true_loop));
    for (int k = 0, column = 0; k < count; column += true_loop[k++]) {
        fixed[guesses[k]] = true_loop[k];
        for (int edge = 0; edge < fields.rows && true_loop[k]; edge++) {
            matrix_row(&loops, edge)[column] = matrix_row(&fields, edge)[k];
        }
    }
    free(true_loop);
    free(fields.values);
    return loops;
}

Matrix cochain_gauge(Fabric fabric, int lasting, bool *fixed)
{
    Cochain cochain = {.fabric = fabric, .given = fixed};
    Solver solver = solver_create(&cochain);
    int *sets = start_over(&solver);
    join_zeros(&cochain, sets);
    grow_tree(&solver, sets, 0, lasting);
    grow_tree(&solver, sets, 0, fabric.topology->edges.count);
    free(sets);
    COPY(fixed, solver.known, fabric.topology->edges.count);
    find_the_rest(&solver);
    Matrix loops = sift_guesses(&solver, &cochain, fixed);
    solver_free(&solver);
    return loops;
}
