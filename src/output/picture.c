#include "output/picture.h"

static void paint_triangle(Raster *raster, const Vec2 *corners, const double *values)
{
    Box box = box_empty();
    for (int i = 0; i < 3; i++) {
        box_include(&box, corners[i]);
    }
    double area = vec2_cross(vec2_sub(corners[1], corners[0]), vec2_sub(corners[2], corners[0]));
    const double seam = 0.3; /* pixels; neighbours cut a curved side differently */
    int last_row = (int)clamp(box.high.y + seam, -1, raster->rows - 1);
    int last_column = (int)clamp(box.high.x + seam, -1, raster->columns - 1);
    for (int row = (int)clamp(box.low.y, 0, raster->rows); row <= last_row && area > 0; row++) {
        for (int column = (int)clamp(box.low.x, 0, raster->columns); column <= last_column; column++) {
            float *pixel = &raster->pixels[(long)row * raster->columns + column];
            double outside = 0;
            double sum = 0;
            double total = 0;
            for (int i = 0; i < 3; i++) {
                Vec2 side = vec2_sub(corners[(i + 2) % 3], corners[(i + 1) % 3]);
                double weight = vec2_cross(side, vec2_sub((Vec2){column, row}, corners[(i + 1) % 3]));
                outside = greater(outside, -weight / vec2_norm(side));
                sum += greater(weight, 0) * values[i];
                total += greater(weight, 0);
            }
            if (outside == 0 || (outside < seam && isnan(*pixel))) {
                *pixel = (float)(sum / total);
            }
        }
    }
}

Raster picture_raster(const Tessellation *tessellation, const double *values, Box view, int columns, int rows)
{
    Raster raster = {view, columns, rows, NEW(float, (long)columns *rows)};
    for (long i = 0; i < (long)columns * rows; i++) {
        raster.pixels[i] = NAN;
    }
    Vec2 pitch = {(view.high.x - view.low.x) / columns, (view.high.y - view.low.y) / rows};
    for (int t = 0; t < tessellation->corners.count; t += 3) {
        Vec2 corners[3];
        double own[3];
        for (int i = 0; i < 3; i++) {
            int sample = tessellation->corners.items[t + i];
            Vec2 offset = vec2_sub(tessellation->samples.items[sample].at, view.low);
            corners[i] = (Vec2){offset.x / pitch.x - 0.5, offset.y / pitch.y - 0.5};
            own[i] = values[sample];
        }
        paint_triangle(&raster, corners, own);
    }
    return raster;
}

Interval picture_range(const Tessellation *tessellation, Box view)
{
    Interval range = {INFINITY, -INFINITY};
    for (int i = 0; i < tessellation->samples.count; i++) {
        const Sample *sample = &tessellation->samples.items[i];
        if (box_distance(view, sample->at) == 0) {
            range = (Interval){lesser(range.low, sample->u), greater(range.high, sample->u)};
        }
    }
    return range;
}

static void add_crossing(PointList *lines, const Sample *const *corners, double level, Box view)
{
    Vec2 ends[3];
    int count = 0;
    for (int i = 0; i < 3; i++) {
        const Sample *a = corners[i];
        const Sample *b = corners[(i + 1) % 3];
        if ((a->u < level) != (b->u < level)) {
            ends[count++] = vec2_between(a->at, b->at, (level - a->u) / (b->u - a->u));
        }
    }
    if (count == 2 && lesser(box_distance(view, ends[0]), box_distance(view, ends[1])) == 0) {
        PUSH(*lines, ends[0]);
        PUSH(*lines, ends[1]);
    }
}

void picture_contours(const Tessellation *tessellation, Box view, double level, double interval,
                      PointList *lines)
{
    enum { MOST_LINES = 1000 }; /* through one triangle */
    for (int t = 0; t < tessellation->corners.count; t += 3) {
        const Sample *corners[3];
        Interval range = {INFINITY, -INFINITY};
        for (int i = 0; i < 3; i++) {
            corners[i] = &tessellation->samples.items[tessellation->corners.items[t + i]];
            range = (Interval){lesser(range.low, corners[i]->u), greater(range.high, corners[i]->u)};
        }
        double first = ceil((range.low - level) / interval);
        for (int i = 0; i < MOST_LINES && level + (first + i) * interval <= range.high; i++) {
            add_crossing(lines, corners, level + (first + i) * interval, view);
        }
    }
}

void picture_mirror(const Field2d *field, PointList *lines)
{
    for (int axis = 0; axis < 2; axis++) {
        int count = field->model->mirrors[axis].parity != 0 ? lines->count : 0;
        for (int i = 0; i < count; i++) {
            Sample image = sample2d_mirrored(field, (Sample){.at = lines->items[i]}, axis);
            PUSH(*lines, image.at);
        }
    }
}

/* With its images, if it lies in a lane that has moved out of the period. */
static void add_curve(PointList *lines, const Field2d *field, const Curve *curve)
{
    const Drawing *drawing = &field->model->drawing;
    double first;
    int images =
        drawing_lane_images(drawing, drawing_lane_at(drawing, curve->start), field->base.positions, &first);
    int pieces = 1 + (int)(fabs(curve->sweep) / (3 * DEGREE));
    for (int image = 0; image < images; image++) {
        Curve moved = *curve;
        if (first + image != 0) {
            const Periodicity *course = &drawing->zones->course;
            moved = joint_move_curve(&course->joint, (first + image) * course->period, curve);
        }
        for (int i = 0; i < pieces; i++) {
            PUSH(*lines, curve_point(&moved, (double)i / pieces));
            PUSH(*lines, curve_point(&moved, (i + 1.0) / pieces));
        }
    }
}

PointList picture_edges(const Field2d *field, bool outlines_only)
{
    const Grid *grid = &field->grid;
    PointList lines = {0};
    for (const MeshEdge *edge = grid->edges.list.items;
         edge < grid->edges.list.items + grid->edges.list.count; edge++) {
        const LayoutEdge *source = mesh_edge_source(&grid->mesh, &field->layout, edge);
        if (outlines_only && (!source || source->face >= 0 || layout_edge_is_seam(&field->layout, source))) {
            continue;
        }
        Curve curve = mesh_edge_curve(&grid->mesh, edge);
        add_curve(&lines, field, &curve);
    }
    if (outlines_only) {
        picture_mirror(field, &lines);
    }
    return lines;
}

static bool is_in_pole(const Field2d *field, Vec2 point)
{
    const Drawing *drawing = &field->model->drawing;
    const Mirror *mirrors = field->model->mirrors;
    point.x = mirrors[0].parity != 0 ? mirrors[0].position + fabs(point.x - mirrors[0].position) : point.x;
    point.y = mirrors[1].parity != 0 ? mirrors[1].position + fabs(point.y - mirrors[1].position) : point.y;
    for (const DrawnPart *part = drawing->parts; part < drawing->parts + drawing->part_count; part++) {
        double first;
        int images =
            drawing_lane_images(drawing, drawing_lane_of(drawing, part->body), field->base.positions, &first);
        for (int i = 0; i < images && part->hollow; i++) {
            Vec2 drawn = part->body < 0 ? point
                                        : joint_move(&drawing->bodies[part->body].joint,
                                                     -field->base.positions[part->body], point);
            if (first + i != 0) {
                drawn = joint_move(&drawing->zones->course.joint,
                                   -(first + i) * drawing->zones->course.period, drawn);
            }
            if (shape_contains(&part->shape, drawn)) {
                return true;
            }
        }
    }
    return false;
}

PointList picture_poles(const Field2d *field, const Raster *raster)
{
    Vec2 size = vec2_sub(raster->view.high, raster->view.low);
    PointList lines = {0};
    for (int row = 0; row < raster->rows && field->base.pole_count > 0; row++) {
        for (int column = 0; column <= raster->columns; column++) {
            Vec2 at = vec2_add(raster->view.low, (Vec2){size.x * column / raster->columns,
                                                        size.y * (row + 0.5) / raster->rows});
            bool inside = column < raster->columns &&
                          isnan(raster->pixels[(long)row * raster->columns + column]) &&
                          is_in_pole(field, (Vec2){at.x + size.x / 2 / raster->columns, at.y});
            if (inside == (lines.count % 2 == 0)) {
                PUSH(lines, at);
            }
        }
    }
    return lines;
}
