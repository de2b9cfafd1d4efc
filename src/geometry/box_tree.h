/* A hierarchy of bounding boxes, for finding what lies near a place. */
#ifndef ARMATURE_GEOMETRY_BOX_TREE_H
#define ARMATURE_GEOMETRY_BOX_TREE_H

#include "geometry/vec3.h"

/* `handicap` is added to an item's distance from anything. */
typedef struct {
    Box3 box;
    double handicap;
    int item;
} TreeEntry;

/* Starts zeroed. Add the entries, then build it. */
typedef struct {
    LIST(TreeEntry) entries;
    TreeEntry *branches; /* each bounds a run of entries */
} BoxTree;

void box_tree_build(BoxTree *tree);
void box_tree_free(BoxTree *tree);

/* Returns the reach from now on. */
typedef double (*TreeVisitor)(void *context, int item, double reach);

/* Visits the items within `reach` of the target, the nearer ones about first. Returns the last reach. */
double box_tree_search(const BoxTree *tree, Box3 target, double reach, TreeVisitor visit, void *context);

#endif
