/* Finds the field at any point of the whole device. */
#include "field/sample3d.h"

/* How far outside an element, in its own coordinates, a point may lie: round-off, or a face that is an arc
 * only to this much. */
static const double SLACK = 2e-2;

typedef struct {
    const Mesh3d *mesh;
    Vec3 point;
    int element;
    double outside;
    Vec3 reference;
} Location;

/* A point on a part's surface belongs to the part, and the parts' elements come first. */
static double visit_element(void *context, int element, double reach)
{
    Location *best = context;
    Vec3 reference;
    double outside =
        greater(mesh3d_unmap(best->mesh, &best->mesh->tets.items[element], best->point, &reference), 1e-9);
    if (outside < best->outside || (outside == best->outside && element < best->element)) {
        *best = (Location){best->mesh, best->point, element, outside, reference};
    }
    return reach;
}

static bool locate(Field3d *field, Vec3 point, int guess, Location *location)
{
    Grid3d *grid = &field->grid;
    *location = (Location){.mesh = &grid->mesh, .point = point, .element = guess};
    if (guess >= 0 &&
        mesh3d_unmap(&grid->mesh, &grid->mesh.tets.items[guess], point, &location->reference) < 1e-9) {
        return true;
    }
    if (grid->finder_move != field->base.move_count) {
        box_tree_free(&grid->finder);
        for (int t = 0; t < grid->mesh.tets.count; t++) {
            PUSH(grid->finder.entries,
                 (TreeEntry){mesh3d_bounds(&grid->mesh, &grid->mesh.tets.items[t]), 0, t});
        }
        box_tree_build(&grid->finder);
        grid->finder_move = field->base.move_count;
    }
    location->element = -1;
    location->outside = SLACK;
    box_tree_search(&grid->finder, (Box3){point, point}, 100 * drawing3d_tolerance(&field->model->drawing),
                    visit_element, location);
    return location->element >= 0;
}

/* A point brought into the drawing. B there, weighting `axes`, is B where it came from. */
typedef struct {
    Vec3 point;
    Vec3 axes[3];
    double handedness;
} Fold;

static void reflect(Fold *fold, Vec3 origin, Vec3 normal, bool normal_field)
{
    fold->point = vec3_step(fold->point, -2 * vec3_dot(vec3_sub(fold->point, origin), normal), normal);
    Vec3 image = vec3_combine(fold->axes, normal);
    double shares[3] = {normal.x, normal.y, normal.z};
    for (int i = 0; i < 3; i++) {
        fold->axes[i] = vec3_scale(vec3_step(fold->axes[i], -2 * shares[i], image), normal_field ? -1 : 1);
    }
    fold->handedness = -fold->handedness;
}

static void move(Fold *fold, const Joint3 *joint, double travel, double sign)
{
    Vec3 before[3] = {fold->axes[0], fold->axes[1], fold->axes[2]};
    fold->point = joint3_move(joint, travel, fold->point);
    for (int i = 0; i < 3; i++) {
        fold->axes[i] = vec3_scale(
            vec3_combine(before, joint3_turn(joint, -travel, (Vec3){i == 0, i == 1, i == 2})), sign);
    }
}

static Fold fold_into_drawing(const Model3d *model, Vec3 point)
{
    Fold fold = {point, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, 1};
    for (int axis = 0; axis < 3; axis++) {
        Vec3 normal = {axis == 0, axis == 1, axis == 2};
        if (model->mirrors[axis].parity != 0 && vec3_dot(normal, point) < model->mirrors[axis].position) {
            reflect(&fold, model3d_origin(model), normal, model->mirrors[axis].parity > 0);
        }
    }
    if (model->sector > 0) {
        double pairs = round(atan2(point.z, point.x) / (2 * model->sector));
        move(&fold, &(Joint3){.pivots = true, .axis = {0, 1, 0}}, 2 * pairs * model->sector, 1);
    }
    if (model->sector > 0 && fold.point.z < 0) {
        reflect(&fold, (Vec3){0}, (Vec3){0, 0, 1}, false);
    }
    if (model->slab.high > model->slab.low && point.z >= model->slab.low && point.z <= model->slab.high) {
        fold.point.z = model->slice;
    }
    return fold;
}

/* How many periods a point lies beyond the first. */
static double periods_along(const Periodicity3d *repeat, Vec3 point)
{
    const Joint3 *joint = &repeat->joint;
    if (!joint->pivots) {
        return vec3_dot(joint->axis, vec3_sub(point, repeat->start)) / repeat->period;
    }
    Vec3 offset = vec3_sub(point, joint->centre);
    return atan2(vec3_dot(offset, repeat->normal), vec3_triple(offset, repeat->normal, joint->axis)) /
           repeat->period;
}

/* Tries the point, and its images by each periodicity from `index` on: in the first period, and in that of
 * each lane that has moved. */
static bool locate_image(Field3d *field, Fold *fold, int index, int guess, Location *location)
{
    const Drawing3d *drawing = &field->model->drawing;
    if (index == drawing->periodicity_count) {
        return locate(field, fold->point, guess, location);
    }
    const Periodicity3d *repeat = &drawing->periodicities[index];
    for (int z = -2; z < drawing->zone_count; z++) {
        const DrawnZone3d *zone =
            z >= 0 && drawing->zones[z].periodicity == index ? &drawing->zones[z] : NULL;
        double shift = zone ? field->base.positions[zone->body] *
                                  vec3_dot(drawing->bodies[zone->body].joint.axis, repeat->joint.axis)
                            : 0;
        double periods = z == -2 ? 0 : floor(periods_along(repeat, fold->point) - shift / repeat->period);
        Fold image = *fold;
        move(&image, &repeat->joint, -periods * repeat->period, fmod(periods, 2) != 0 ? repeat->sign : 1);
        if (locate_image(field, &image, index + 1, guess, location)) {
            *fold = image;
            return true;
        }
    }
    return false;
}

bool sample3d_probe(Field3d *field, const FieldState *state, Vec3 point, int *element, Sample3d *sample)
{
    Fold fold = fold_into_drawing(field->model, point);
    Location location;
    if (!locate_image(field, &fold, 0, *element, &location)) {
        return false;
    }
    *element = location.element;
    *sample = sample3d_at(field, state, location.element, location.reference);
    sample->at = point;
    sample->b = vec3_combine(fold.axes, sample->b);
    sample->h = vec3_combine(fold.axes, sample->h);
    sample->j = vec3_scale(vec3_combine(fold.axes, sample->j), fold.handedness);
    return true;
}
