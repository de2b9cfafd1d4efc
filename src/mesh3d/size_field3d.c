#include "mesh3d/size_field3d.h"

/* Far from the points many of them give about the same size, and any of those will do. */
static const double SLACK = 0.95;

void size_field3d_build(SizeField3d *field)
{
    for (int i = 0; i < field->points.count; i++) {
        SizePoint point = field->points.items[i];
        PUSH(field->tree.entries, (TreeEntry){{point.at, point.at}, point.size / field->growth, i});
    }
    box_tree_build(&field->tree);
}

typedef struct {
    const SizeField3d *field;
    Vec3 at;
} Query;

static double visit(void *context, int item, double reach)
{
    const Query *query = context;
    const SizePoint *point = &query->field->points.items[item];
    return lesser(reach, SLACK * (point->size / query->field->growth + vec3_distance(point->at, query->at)));
}

double size_field3d_at(const SizeField3d *field, Vec3 point, double limit)
{
    double reach = SLACK * limit / field->growth;
    return box_tree_search(&field->tree, (Box3){point, point}, reach, visit, &(Query){field, point}) *
           field->growth / SLACK;
}

void size_field3d_free(SizeField3d *field)
{
    free(field->points.items);
    box_tree_free(&field->tree);
    *field = (SizeField3d){0};
}
