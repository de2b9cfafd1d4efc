#include "mesh3d/surface.h"

#include "base/pair_map.h"

void surface_free(Surface *surface)
{
    free(surface->points.items);
    free(surface->point_body);
    free(surface->facets.items);
    free(surface->sheets.items);
    free(surface->cells.items);
    *surface = (Surface){0};
}

int surface_sheet_body(const Surface *surface, const Drawing3d *drawing, int sheet)
{
    for (int side = 0; side < 2; side++) {
        if (surface_part(surface, sheet, side) >= 0) {
            return drawing->parts[surface_part(surface, sheet, side)].body;
        }
    }
    return surface->cells.items[surface->sheets.items[sheet].cells[0]].lane;
}

/* A ray from a facet crosses the rest of a cell's faces an odd number of times if it sets off inwards. */
static bool points_into(const Surface *surface, const Facet *start, int cell)
{
    const Vec3 skew = {0.0137, 0.0291, 0.0173}; /* so that it meets no edge */
    Vec3 corners[3];
    facet_corners(surface->points.items, start, corners);
    Vec3 origin = vec3_combine(corners, (Vec3){0.3127, 0.3391, 0.3482});
    Vec3 direction = vec3_add(vec3_unit(triangle3_area(corners)), skew);
    bool inside = false;
    for (const Facet *facet = surface->facets.items; facet < surface->facets.items + surface->facets.count;
         facet++) {
        const int *cells = surface->sheets.items[facet->sheet].cells;
        if (facet != start && (cells[0] == cell || cells[1] == cell)) {
            facet_corners(surface->points.items, facet, corners);
            inside ^= triangle3_hit(corners, origin, direction) > 0;
        }
    }
    return inside;
}

static void reverse_facet(Facet *facet)
{
    *facet = (Facet){{facet->vertex[0], facet->vertex[2], facet->vertex[1]},
                     {facet->bulge[2], facet->bulge[1], facet->bulge[0]},
                     facet->sheet};
}

/* Each sheet's facets come together, and already agree with each other. */
static void orient(Surface *surface)
{
    bool reversed = false;
    for (int f = 0; f < surface->facets.count; f++) {
        Facet *facet = &surface->facets.items[f];
        if (f == 0 || facet->sheet != facet[-1].sheet) {
            reversed = points_into(surface, facet, surface->sheets.items[facet->sheet].cells[0]);
        }
        if (reversed) {
            reverse_facet(facet);
        }
    }
}

static int carrier(const Drawing3d *drawing, int part)
{
    int body = drawing3d_body_of(drawing, part);
    return body >= 0 && drawing->bodies[body].zoned ? body : BODY_FIXED;
}

static Status find_lane(const Surface *surface, const Drawing3d *drawing, Cell *cell, Error *error)
{
    cell->lane = BODY_FIXED;
    const Cell *first = NULL;
    for (const Cell *other = surface->cells.items; other < surface->cells.items + surface->cells.count;
         other++) {
        if (other->part < 0 || other->sides != cell->sides) {
            continue;
        }
        first = first ? first : other;
        cell->lane = carrier(drawing, first->part);
        if (carrier(drawing, other->part) != cell->lane) {
            return FAIL(
                error, "regions \"%s\" and \"%s\" do not move together, but lie on the same side of %s; %s",
                drawing->parts[first->part].name, drawing->parts[other->part].name, drawing->zones->name,
                "a zone must run between them from end to end, or else use am.zone.remesh{}");
        }
    }
    return STATUS_OK;
}

static Status check_zones_in_air(const Surface *surface, const Drawing3d *drawing, Error *error)
{
    for (int z = 0; z < drawing->zone_count; z++) {
        bool found = false;
        for (int s = 0; s < surface->sheets.count; s++) {
            const int *cells = surface->sheets.items[s].cells;
            if (cells[1] < 0 ||
                !((surface->cells.items[cells[0]].sides ^ surface->cells.items[cells[1]].sides) >> z & 1)) {
                continue;
            }
            int part = surface_part(surface, s, surface_part(surface, s, 0) < 0);
            if (part >= 0) {
                return FAIL(error, "%s meets region \"%s\"; a zone must lie in the air",
                            drawing->zones[z].name, drawing->parts[part].name);
            }
            found = true;
        }
        if (!found) {
            return FAIL(error, "%s lies outside the air", drawing->zones[z].name);
        }
    }
    return STATUS_OK;
}

static void part_lanes(Surface *surface)
{
    int *copies = ints_filled(surface->sheets.count, -1);
    for (int s = surface->sheets.count - 1; s >= 0; s--) {
        Sheet sheet = surface->sheets.items[s];
        if (sheet.cells[1] >= 0 &&
            surface->cells.items[sheet.cells[0]].lane != surface->cells.items[sheet.cells[1]].lane) {
            copies[s] = PUSH(surface->sheets, (Sheet){{sheet.cells[1], -1}, false});
            surface->sheets.items[s].cells[1] = -1;
        }
    }
    for (int f = 0, count = surface->facets.count; f < count; f++) {
        Facet copy = surface->facets.items[f];
        copy.sheet = copies[copy.sheet];
        if (copy.sheet >= 0) {
            reverse_facet(&copy);
            PUSH(surface->facets, copy);
        }
    }
    free(copies);
    Vec3List shared = surface->points;
    PairMap numbers = {0};
    surface->points = (Vec3List){0};
    for (int i = 0; i < 3 * surface->facets.count; i++) {
        Facet *facet = &surface->facets.items[i / 3];
        int point = facet->vertex[i % 3];
        int lane = surface->cells.items[surface->sheets.items[facet->sheet].cells[0]].lane;
        facet->vertex[i % 3] = pair_map_add(&numbers, point, shared.count + lane + 1);
        if (numbers.count > surface->points.count) {
            PUSH(surface->points, shared.items[point]);
        }
    }
    free(numbers.entries);
    free(shared.items);
}

static Status find_point_bodies(Surface *surface, const Drawing3d *drawing, Error *error)
{
    int *claimant = ints_filled(surface->points.count, PART_AIR);
    surface->point_body = NEW(int, surface->points.count);
    Status status = STATUS_OK;
    for (int i = 0; i < 6 * surface->facets.count && status == STATUS_OK; i++) {
        const Facet *facet = &surface->facets.items[i / 6];
        int point = facet->vertex[i % 3];
        int part = surface_part(surface, facet->sheet, i % 2);
        if (part >= 0 && claimant[point] >= 0 && drawing->parts[part].body != surface->point_body[point]) {
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): where there are facets there are points
            Vec3 at = surface->points.items[point];
            status = FAIL(error,
                          "regions \"%s\" and \"%s\" touch near (%.4g, %.4g, %.4g) but do not move together; "
                          "leave a gap of air between them",
                          drawing->parts[claimant[point]].name, drawing->parts[part].name, at.x, at.y, at.z);
        } else if (part >= 0 || claimant[point] < 0) {
            claimant[point] = part >= 0 ? part : PART_AIR;
            surface->point_body[point] = surface_sheet_body(surface, drawing, facet->sheet);
        }
    }
    free(claimant);
    return status;
}

/* A body that deforms the air may touch only flat outer faces that it slides along. */
static Status check_contact_with_rim(const Surface *surface, const Drawing3d *drawing, const Facet *facet,
                                     Error *error)
{
    const Sheet *sheet = &surface->sheets.items[facet->sheet];
    Vec3 corners[3];
    facet_corners(surface->points.items, facet, corners);
    Vec3 normal = vec3_unit(triangle3_area(corners));
    for (int i = 0; i < 3 && sheet->cells[1] < 0; i++) {
        int body = surface->point_body[facet->vertex[i]];
        if (body == BODY_FIXED || drawing->bodies[body].zoned) {
            continue;
        }
        const Joint3 *joint = &drawing->bodies[body].joint;
        double lean =
            joint->pivots ? vec3_norm(vec3_cross(joint->axis, normal)) : vec3_dot(joint->axis, normal);
        bool flat = fabs(vec3_dot(facet->bulge[i], normal)) < drawing3d_tolerance(drawing);
        if (sheet->periodic || !flat || fabs(lean) > 1e-6) {
            return FAIL(
                error, "motion \"%s\" touches %s near (%.4g, %.4g, %.4g), %s", drawing->bodies[body].name,
                sheet->periodic ? "a periodic boundary" : "the edge of the model", corners[i].x, corners[i].y,
                corners[i].z, sheet->periodic ? "and so needs a sliding zone" : "and cannot slide along it");
        }
    }
    return STATUS_OK;
}

Status surface_resolve(Surface *surface, const Drawing3d *drawing, Error *error)
{
    orient(surface);
    TRY(check_zones_in_air(surface, drawing, error));
    for (int c = 0; c < surface->cells.count; c++) {
        TRY(find_lane(surface, drawing, &surface->cells.items[c], error));
    }
    part_lanes(surface);
    TRY(find_point_bodies(surface, drawing, error));
    for (int f = 0; f < surface->facets.count; f++) {
        TRY(check_contact_with_rim(surface, drawing, &surface->facets.items[f], error));
    }
    return STATUS_OK;
}
