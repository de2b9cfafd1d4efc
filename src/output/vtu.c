#include "output/vtu.h"

enum { VTK_TRIANGLE = 5 };

typedef enum { QUANTITY_B, QUANTITY_H, QUANTITY_A, QUANTITY_FLUX, QUANTITY_J, QUANTITY_COUNT } Quantity;

static void open_array(FILE *file, const char *type, const char *name, const char *suffix, int components)
{
    fprintf(file, "<DataArray type=\"%s\" Name=\"%s%s\" NumberOfComponents=\"%d\" format=\"ascii\">\n", type,
            name, suffix, components);
}

static void close_array(FILE *file)
{
    fputs("</DataArray>\n", file);
}

static void write_quantity(FILE *file, const Field2d *field, const Tessellation *tessellation,
                           Quantity quantity, const char *suffix)
{
    static const char *const names[QUANTITY_COUNT] = {"B", "H", "A", "flux", "J"};
    bool is_vector = quantity == QUANTITY_B || quantity == QUANTITY_H;
    if (field->model->scalar && !is_vector && quantity != QUANTITY_FLUX) {
        return;
    }
    open_array(file, "Float64", field->model->scalar && !is_vector ? "potential" : names[quantity], suffix,
               is_vector ? 3 : 1);
    for (int i = 0; i < tessellation->samples.count; i++) {
        const Sample *sample = &tessellation->samples.items[i];
        double width = field2d_width(field, sample->at);
        Vec2 values[QUANTITY_COUNT] = {
            sample->b,
            sample->h,
            {width > 0 ? sample->u / width : 0, 0},
            {sample->u, 0},
            {sample->source_density + sample->eddy_density, 0},
        };
        fprintf(file, "%.7g", values[quantity].x);
        if (is_vector) {
            fprintf(file, " %.7g 0", values[quantity].y);
        }
        fputc('\n', file);
    }
    close_array(file);
}

static void write_cells(FILE *file, const Tessellation *tessellation)
{
    const int *corners = tessellation->corners.items;
    int count = tessellation->corners.count;
    fputs("<Cells>\n", file);
    open_array(file, "Int32", "connectivity", "", 1);
    for (int i = 0; i < count; i += 3) {
        fprintf(file, "%d %d %d\n", corners[i], corners[i + 1], corners[i + 2]);
    }
    close_array(file);
    open_array(file, "Int32", "offsets", "", 1);
    for (int i = 3; i <= count; i += 3) {
        fprintf(file, "%d\n", i);
    }
    close_array(file);
    open_array(file, "UInt8", "types", "", 1);
    for (int i = 0; i < count; i += 3) {
        fprintf(file, "%d\n", VTK_TRIANGLE);
    }
    close_array(file);
    fputs("</Cells>\n<CellData>\n", file);
    open_array(file, "Int32", "region", "", 1);
    for (int i = 0; i < count; i += 3) {
        fprintf(file, "%d\n", tessellation->samples.items[corners[i]].part + 1);
    }
    close_array(file);
    fputs("</CellData>\n", file);
}

void vtu_write(FILE *file, const Field2d *field, int count, const Tessellation *tessellations,
               const char *const *suffixes)
{
    fputs(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\">\n<UnstructuredGrid>\n",
        file);
    fprintf(file, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
            tessellations->samples.count, tessellations->corners.count / 3);
    open_array(file, "Float64", "points", "", 3);
    for (int i = 0; i < tessellations->samples.count; i++) {
        fprintf(file, "%.12g %.12g 0\n", tessellations->samples.items[i].at.x,
                tessellations->samples.items[i].at.y);
    }
    close_array(file);
    fputs("</Points>\n", file);
    write_cells(file, tessellations);
    fputs("<PointData>\n", file);
    for (int i = 0; i < count; i++) {
        for (Quantity quantity = 0; quantity < QUANTITY_COUNT && suffixes[i]; quantity++) {
            write_quantity(file, field, &tessellations[i], quantity, suffixes[i]);
        }
    }
    fputs("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
}
