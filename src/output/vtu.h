/* VTK's XML format for unstructured grids, version 1.0, which ParaView reads. */
#ifndef ARMATURE_OUTPUT_VTU_H
#define ARMATURE_OUTPUT_VTU_H

#include "field/sample3d.h"
#include "output/tessellation.h"

#include <stdio.h>

/* Writes the mesh with the points of the first tessellation and, for each one, its field. A
 * quantity's name gets the matching suffix; a NULL suffix leaves that field out. */
void vtu_write(FILE *file, const Field2d *field, int count, const Tessellation *tessellations,
               const char *const *suffixes);

/* The elements that meet the view, as solved: without their images. `snapshot` is NULL for the mesh alone. */
void vtu3d_write(FILE *file, const Field3d *field, const Snapshot3d *snapshot, Box3 view);

/* A file is opened, gets its array of points, its cells, and its arrays of values at points, and is closed.
 */
void vtu_open(FILE *file, int points, int cells);
void vtu_open_array(FILE *file, const char *type, const char *name, const char *suffix, int components);
void vtu_close_array(FILE *file);
void vtu_write_cells(FILE *file, const IntList *corners, const IntList *parts, int type);
void vtu_close(FILE *file);

#endif
