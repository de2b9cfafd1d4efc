/* A run of entries is halved at its middle, whose index also names the branch that bounds the run. */
#include "geometry/box_tree.h"

static double centre_along(const TreeEntry *entry, Vec3 direction)
{
    return vec3_dot(vec3_add(entry->box.low, entry->box.high), direction);
}

/* Hoare's selection: afterwards no entry before `middle` lies beyond any from there on. */
static void partition(TreeEntry *entries, int count, int middle, Vec3 direction)
{
    for (int low = 0, high = count - 1; low < high;) {
        double pivot = centre_along(&entries[middle], direction);
        int i = low;
        int j = high;
        while (i <= j) {
            while (centre_along(&entries[i], direction) < pivot) {
                i++;
            }
            while (centre_along(&entries[j], direction) > pivot) {
                j--;
            }
            if (i <= j) {
                TreeEntry swapped = entries[i];
                entries[i++] = entries[j];
                entries[j--] = swapped;
            }
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

static void build(const BoxTree *tree, int first, int count)
{
    if (count < 2) {
        return;
    }
    TreeEntry *entries = tree->entries.items + first;
    TreeEntry branch = {.box = box3_empty(), .handicap = INFINITY};
    Box3 centres = box3_empty();
    for (int i = 0; i < count; i++) {
        box3_include(&branch.box, entries[i].box.low);
        box3_include(&branch.box, entries[i].box.high);
        box3_include(&centres, vec3_add(entries[i].box.low, entries[i].box.high));
        branch.handicap = lesser(branch.handicap, entries[i].handicap);
    }
    Vec3 spread = vec3_sub(centres.high, centres.low);
    double widest = greater(spread.x, greater(spread.y, spread.z));
    Vec3 direction = spread.x == widest ? (Vec3){1, 0, 0} : (Vec3){0, spread.y == widest, spread.y != widest};
    partition(entries, count, count / 2, direction);
    tree->branches[first + count / 2] = branch;
    build(tree, first, count / 2);
    build(tree, first + count / 2, count - count / 2);
}

void box_tree_build(BoxTree *tree)
{
    tree->branches = NEW(TreeEntry, tree->entries.count);
    build(tree, 0, tree->entries.count);
}

void box_tree_free(BoxTree *tree)
{
    free(tree->entries.items);
    free(tree->branches);
    *tree = (BoxTree){0};
}

typedef struct {
    const BoxTree *tree;
    Box3 target;
    double reach;
    TreeVisitor visit;
    void *context;
} Search;

static double distance_to(const Search *search, int first, int count)
{
    const TreeEntry *bound =
        count == 1 ? &search->tree->entries.items[first] : &search->tree->branches[first + count / 2];
    return bound->handicap + box3_separation(bound->box, search->target);
}

static void descend(Search *search, int first, int count)
{
    if (count == 1) {
        search->reach =
            search->visit(search->context, search->tree->entries.items[first].item, search->reach);
        return;
    }
    int firsts[2] = {first, first + count / 2};
    int counts[2] = {count / 2, count - count / 2};
    double distances[2] = {distance_to(search, firsts[0], counts[0]),
                           distance_to(search, firsts[1], counts[1])};
    for (int i = 0; i < 2; i++) {
        int half = distances[1] < distances[0] ? 1 - i : i;
        if (distances[half] <= search->reach) {
            descend(search, firsts[half], counts[half]);
        }
    }
}

double box_tree_search(const BoxTree *tree, Box3 target, double reach, TreeVisitor visit, void *context)
{
    Search search = {tree, target, reach, visit, context};
    if (tree->entries.count > 0 && distance_to(&search, 0, tree->entries.count) <= reach) {
        descend(&search, 0, tree->entries.count);
    }
    return search.reach;
}
