/* A point's tag is its number plus 1, and so are a sheet's and a cell's. */
#include "mesh3d/gmsh_volumes.h"

#include "mesh/gmsh_library.h"
#include "mesh3d/gmsh_solids.h"

static double size_callback(int dimension, int tag, double x, double y, double z, void *data)
{
    const Cavities *cavities = data;
    double scale = gmsh_solid_scale(cavities->extent);
    int cell = dimension == 3 && tag > 0 && tag <= cavities->surface->cells.count ? tag - 1 : -1;
    return scale * cavities->size(cavities->context, cell, vec3_scale((Vec3){x, y, z}, 1 / scale));
}

static bool bounds(const Cavities *cavities, int sheet, int cell)
{
    const int *cells = cavities->surface->sheets.items[sheet].cells;
    return cavities->wanted[cell] && (cells[0] == cell || cells[1] == cell);
}

static void add_sheet(const Cavities *cavities, const Mesh3d *mesh, const Facet *facets, int count,
                      bool *added)
{
    size_t *corners = NEW(size_t, 3L * count);
    size_t *tags = NEW(size_t, 3L * count);
    Vec3 *places = NEW(Vec3, 3L * count);
    size_t fresh = 0;
    for (int i = 0; i < 3 * count; i++) {
        int point = facets[i / 3].vertex[i % 3];
        corners[i] = (size_t)point + 1;
        if (!added[point]) {
            tags[fresh] = corners[i];
            places[fresh++] = vec3_scale(mesh->points.items[point], gmsh_solid_scale(cavities->extent));
        }
        added[point] = true;
    }
    gmsh.ModelAddDiscreteEntity(2, facets->sheet + 1, NULL, 0, &gmsh.code);
    gmsh.ModelMeshAddNodes(2, facets->sheet + 1, tags, fresh, (double *)places, 3 * fresh, NULL, 0,
                           &gmsh.code);
    gmsh.ModelMeshAddElementsByType(facets->sheet + 1, GMSH_TRIANGLE, NULL, 0, corners, 3 * (size_t)count,
                                    &gmsh.code);
    free(corners);
    free(tags);
    free(places);
}

static void add_sheets(const Cavities *cavities, const Mesh3d *mesh)
{
    const FacetList *facets = cavities->facets;
    bool *added = NEW(bool, mesh->points.count);
    for (int first = 0, end = 0; first < facets->count; first = end) {
        int sheet = facets->items[first].sheet;
        end = facets_sheet_end(facets, first);
        const int *cells = cavities->surface->sheets.items[sheet].cells;
        if (cavities->wanted[cells[0]] || (cells[1] >= 0 && cavities->wanted[cells[1]])) {
            add_sheet(cavities, mesh, facets->items + first, end - first, added);
        }
    }
    free(added);
}

static void add_cells(const Cavities *cavities)
{
    IntList sheets = {0};
    for (int cell = 0; cell < cavities->surface->cells.count; cell++) {
        sheets.count = 0;
        for (int sheet = 0; sheet < cavities->surface->sheets.count; sheet++) {
            if (bounds(cavities, sheet, cell)) {
                PUSH(sheets, sheet + 1);
            }
        }
        if (sheets.count > 0) {
            int shell = gmsh.ModelGeoAddSurfaceLoop(sheets.items, (size_t)sheets.count, cell + 1, &gmsh.code);
            gmsh.ModelGeoAddVolume(&shell, 1, cell + 1, &gmsh.code);
        }
    }
    free(sheets.items);
    gmsh.ModelGeoSynchronize(&gmsh.code);
}

/* Returns the point of each tag; -1 for one that Gmsh has put on a face. */
static int *read_nodes(const Cavities *cavities, Mesh3d *mesh, size_t *highest)
{
    size_t *tags = NULL;
    double *xyz = NULL;
    double *unused = NULL;
    size_t count = 0;
    size_t other_count = 0;
    gmsh.ModelMeshGetNodes(&tags, &count, &xyz, &other_count, &unused, &other_count, 3, -1, 0, 0, &gmsh.code);
    int given = mesh->points.count;
    *highest = (size_t)given;
    for (size_t i = 0; i < count; i++) {
        *highest = tags[i] > *highest ? tags[i] : *highest;
    }
    int *points = ints_filled((int)*highest + 1, -1);
    for (int point = 0; point < given; point++) {
        points[point + 1] = point;
    }
    for (size_t i = 0; i < count; i++) {
        Vec3 at = {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]};
        points[tags[i]] = PUSH(mesh->points, vec3_scale(at, 1 / gmsh_solid_scale(cavities->extent)));
    }
    gmsh.Free(tags);
    gmsh.Free(xyz);
    gmsh.Free(unused);
    return points;
}

/* Returns whether it has any, and all of them sound. */
static bool read_cell(const Cavities *cavities, int cell, const int *points, size_t highest, Mesh3d *mesh)
{
    size_t *tags = NULL;
    size_t *nodes = NULL;
    size_t count = 0;
    size_t node_count = 0;
    gmsh.ModelMeshGetElementsByType(GMSH_TETRAHEDRON, &tags, &count, &nodes, &node_count, cell + 1, 0, 1,
                                    &gmsh.code);
    bool sound = count > 0;
    for (size_t i = 0; i < node_count; i++) {
        sound = sound && nodes[i] <= highest && points[nodes[i]] >= 0;
    }
    const Cell *own = &cavities->surface->cells.items[cell];
    for (const size_t *at = nodes; sound && at < nodes + node_count; at += 4) {
        Tet tet = {.vertex = {points[at[0]], points[at[1]], points[at[2]], points[at[3]]},
                   .part = own->part,
                   .lane = own->lane};
        if (mesh3d_volume(mesh->points.items, &tet) < 0) {
            tet.vertex[2] = points[at[3]];
            tet.vertex[3] = points[at[2]];
        }
        sound = mesh3d_quality(mesh->points.items, &tet) > 1e-9;
        PUSH(mesh->tets, tet);
    }
    gmsh.Free(tags);
    gmsh.Free(nodes);
    return sound;
}

Status gmsh_fill_cells(const Cavities *cavities, Mesh3d *mesh, Error *error)
{
    TRY(gmsh_begin_solids(error));
    gmsh.OptionSetNumber("Mesh.Renumber", 0, &gmsh.code);
    add_sheets(cavities, mesh);
    add_cells(cavities);
    gmsh.ModelMeshSetSizeCallback(size_callback, (void *)cavities, &gmsh.code);
    gmsh.ModelMeshGenerate(3, &gmsh.code);
    size_t highest;
    int *points = read_nodes(cavities, mesh, &highest);
    bool sound = true;
    for (int cell = 0; cell < cavities->surface->cells.count && sound; cell++) {
        sound = !cavities->wanted[cell] || read_cell(cavities, cell, points, highest, mesh);
    }
    free(points);
    TRY(gmsh_end("fill the model with tetrahedra", error));
    return sound ? STATUS_OK : FAIL(error, "Gmsh could not fill the model with tetrahedra");
}
