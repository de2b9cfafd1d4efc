/* Gmsh's functions, for the files named gmsh*.c, which alone speak to it. The library is loaded on first
 * use. It holds one model at a time, and is not thread-safe. */
#ifndef ARMATURE_MESH_GMSH_LIBRARY_H
#define ARMATURE_MESH_GMSH_LIBRARY_H

#include "base/error.h"

#include <gmshc.h>
#include <stdbool.h>

// clang-format off
#define GMSH_FUNCTIONS(X) \
    X(Initialize) X(Finalize) X(Clear) X(Free) X(OptionSetNumber) X(OptionSetString) X(LoggerGetLastError) \
    X(ModelGetEntities) X(ModelGetValue) X(ModelGetParametrizationBounds) X(ModelGetBoundary) \
    X(ModelGetClosestPoint) X(ModelAddDiscreteEntity) \
    X(ModelOccAddPoint) X(ModelOccAddLine) X(ModelOccAddCircleArc) X(ModelOccAddCurveLoop) \
    X(ModelOccAddPlaneSurface) X(ModelOccExtrude) X(ModelOccRevolve) X(ModelOccImportShapes) \
    X(ModelOccFuse) X(ModelOccCut) X(ModelOccIntersect) X(ModelOccFragment) X(ModelOccFillet) \
    X(ModelOccTranslate) X(ModelOccRotate) X(ModelOccMirror) X(ModelOccRemove) \
    X(ModelOccGetBoundingBox) X(ModelOccGetMass) X(ModelOccGetCenterOfMass) X(ModelOccGetMatrixOfInertia) \
    X(ModelOccSynchronize) X(ModelGeoAddPoint) X(ModelGeoAddLine) X(ModelGeoAddCurveLoop) \
    X(ModelGeoAddPlaneSurface) X(ModelGeoAddSurfaceLoop) X(ModelGeoAddVolume) \
    X(ModelGeoMeshSetTransfiniteCurve) X(ModelGeoSynchronize) \
    X(ModelMeshSetSizeCallback) X(ModelMeshSetPeriodic) X(ModelMeshGenerate) X(ModelMeshSetOrder) \
    X(ModelMeshClear) X(ModelMeshAddNodes) X(ModelMeshAddElementsByType) X(ModelMeshGetNodes) \
    X(ModelMeshGetElementsByType)
// clang-format on

typedef struct {
#define DECLARE(name) __typeof__(gmsh##name) *name; // NOLINT(bugprone-macro-parentheses)
    GMSH_FUNCTIONS(DECLARE)
#undef DECLARE
    bool loaded, running;
    int code; /* unused by us: with AbortOnError = 1 failures show only in the log */
} GmshLibrary;

extern GmshLibrary gmsh;

enum { GMSH_TRIANGLE = 2, GMSH_TETRAHEDRON = 4, GMSH_CURVED_TRIANGLE = 9 };

/* OpenCASCADE works to a fixed tolerance, so lengths are scaled to make ours this much. */
#define GMSH_OCC_TOLERANCE 1e-6

/* Every job lies between these two. The second says if anything failed, and clears the model. */
Status gmsh_begin(Error *error);
Status gmsh_end(const char *task, Error *error);

/* Loads it now, so that forked workers need not each do so. */
void gmsh_warm_up(void);

/* Frees the lists that a boolean operation gives, of what became of each operand. */
void gmsh_free_map(int **lists, size_t *sizes, size_t count);

#endif
