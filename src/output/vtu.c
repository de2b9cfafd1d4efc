#include "output/vtu.h"

enum { VTK_TRIANGLE = 5 };

typedef enum { QUANTITY_B, QUANTITY_H, QUANTITY_A, QUANTITY_FLUX, QUANTITY_J, QUANTITY_COUNT } Quantity;

void vtu_open_array(FILE *file, const char *type, const char *name, const char *suffix, int components)
{
    fprintf(file, "<DataArray type=\"%s\" Name=\"%s%s\" NumberOfComponents=\"%d\" format=\"ascii\">\n", type,
            name, suffix, components);
}

void vtu_close_array(FILE *file)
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
    vtu_open_array(file, "Float64", field->model->scalar && !is_vector ? "potential" : names[quantity],
                   suffix, is_vector ? 3 : 1);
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
    vtu_close_array(file);
}

static void write_loss(FILE *file, int count, const Tessellation *tessellations)
{
    vtu_open_array(file, "Float64", "loss", "", 1);
    for (int i = 0; i < tessellations->samples.count; i++) {
        double mean = 0;
        for (int k = 0; k < count; k++) {
            mean += tessellations[k].samples.items[i].loss_density / count;
        }
        fprintf(file, "%.7g\n", mean);
    }
    vtu_close_array(file);
}

void vtu_open(FILE *file, int points, int cells)
{
    fputs(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\">\n<UnstructuredGrid>\n",
        file);
    fprintf(file, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n", points, cells);
}

void vtu_write_cells(FILE *file, const IntList *corners, const IntList *parts, int type)
{
    int size = parts->count > 0 ? corners->count / parts->count : 1;
    fputs("</Points>\n<Cells>\n", file);
    vtu_open_array(file, "Int32", "connectivity", "", 1);
    for (int i = 0; i < corners->count; i++) {
        fprintf(file, "%d%c", corners->items[i], (i + 1) % size == 0 ? '\n' : ' ');
    }
    vtu_close_array(file);
    vtu_open_array(file, "Int32", "offsets", "", 1);
    for (int i = 1; i <= parts->count; i++) {
        fprintf(file, "%d\n", i * size);
    }
    vtu_close_array(file);
    vtu_open_array(file, "UInt8", "types", "", 1);
    for (int i = 0; i < parts->count; i++) {
        fprintf(file, "%d\n", type);
    }
    vtu_close_array(file);
    fputs("</Cells>\n<CellData>\n", file);
    vtu_open_array(file, "Int32", "region", "", 1);
    for (int i = 0; i < parts->count; i++) {
        fprintf(file, "%d\n", parts->items[i] + 1);
    }
    vtu_close_array(file);
    fputs("</CellData>\n<PointData>\n", file);
}

void vtu_close(FILE *file)
{
    fputs("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", file);
}

void vtu_write(FILE *file, const Field2d *field, int count, const Tessellation *tessellations,
               const char *const *suffixes)
{
    const Sample *samples = tessellations->samples.items;
    vtu_open(file, tessellations->samples.count, tessellations->corners.count / 3);
    vtu_open_array(file, "Float64", "points", "", 3);
    for (int i = 0; i < tessellations->samples.count; i++) {
        fprintf(file, "%.12g %.12g 0\n", samples[i].at.x, samples[i].at.y);
    }
    vtu_close_array(file);
    IntList parts = {0};
    for (int i = 0; i < tessellations->corners.count; i += 3) {
        PUSH(parts, samples[tessellations->corners.items[i]].part);
    }
    vtu_write_cells(file, &tessellations->corners, &parts, VTK_TRIANGLE);
    free(parts.items);
    for (int i = 0; i < count; i++) {
        for (Quantity quantity = 0; quantity < QUANTITY_COUNT && suffixes[i]; quantity++) {
            write_quantity(file, field, &tessellations[i], quantity, suffixes[i]);
        }
    }
    if (suffixes[0] && !field->model->scalar) {
        write_loss(file, count, tessellations);
    }
    vtu_close(file);
}
