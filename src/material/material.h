/* What fills a part: H = nu(|B|) (B - remanence), and J = sigma E. */
#ifndef ARMATURE_MATERIAL_MATERIAL_H
#define ARMATURE_MATERIAL_MATERIAL_H

#include "base/numbers.h"
#include "material/bh_curve.h"

#include <stdbool.h>

typedef struct {
    const BhCurve *curve; /* borrowed; NULL for a linear material */
    double reluctivity;   /* of a linear material */
    double remanence;     /* T; each part gives it a direction */
    double conductivity;  /* for eddy currents */
} Material;

static inline bool material_is_magnetic(const Material *material)
{
    return material->curve || material->remanence != 0 || square(material->reluctivity * MU0 - 1) > 1e-20;
}

#endif
