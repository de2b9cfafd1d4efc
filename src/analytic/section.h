/* How well a field that obeys del² H = q² H fills a cross-section from its driven rim: the mean of
 * H over the value at the rim. It is 1 at q = 0. With q² = s sigma mu it is the share of its
 * permeability that solid iron keeps. */
#ifndef ARMATURE_ANALYTIC_SECTION_H
#define ARMATURE_ANALYTIC_SECTION_H

#include <complex.h>

typedef enum {
    SECTION_SLAB,      /* `first` thick, driven on one face */
    SECTION_RECTANGLE, /* `first` by `second`, driven all round */
    SECTION_DISC,      /* of radius `first` */
    SECTION_RING,      /* driven at the radius `first`, with no current crossing the radius `second` */
} SectionKind;

typedef struct {
    SectionKind kind;
    double first, second;
} Section;

/* For |arg q| <= pi / 4. */
double complex section_fill(const Section *section, double complex q);

/* The m of 1 / fill = 1 + m q² + ... */
double section_lag(const Section *section);

#endif
