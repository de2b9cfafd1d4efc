/* VTK's XML format for unstructured grids, version 1.0, which ParaView reads. */
#ifndef ARMATURE_OUTPUT_VTU_H
#define ARMATURE_OUTPUT_VTU_H

#include "output/tessellation.h"

#include <stdio.h>

/* Writes the mesh with the points of the first tessellation and, for each one, its field. A
 * quantity's name gets the matching suffix; a NULL suffix leaves that field out. */
void vtu_write(FILE *file, const Field2d *field, int count, const Tessellation *tessellations,
               const char *const *suffixes);

#endif
