#include "material/bh_curve.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <math.h>

enum { BUCKETS = 1024, TAIL_POINTS = 48 };
static const double TAIL_RATIO = 1.25; /* of H, from one added point to the next */

/* From its knot to the next, H = h + slope x + quadratic x² + cubic x³, with x = B - b. */
typedef struct {
    double b, h, slope, quadratic, cubic;
    double energy;
} Knot;

struct BhCurve {
    LIST(Knot) knots;
    double buckets_per_tesla;
    int first_knot[BUCKETS + 1]; /* where to start the search for a B in each bucket */
};

static double chord_slope(const Knot *knot)
{
    return (knot[1].h - knot->h) / (knot[1].b - knot->b);
}

/* Beyond the data the polarisation J = B - mu0 H approaches saturation as 1/H, from the slope
 * that it had reached. */
static void add_tail(BhCurve *curve)
{
    Knot last = curve->knots.items[curve->knots.count - 1];
    Knot before = curve->knots.items[curve->knots.count - 2];
    double rise = (last.b - before.b) - MU0 * (last.h - before.h);
    /* What J still has to gain, if it went as 1/H through the last two points. */
    double remaining = greater(0, rise) * (before.h > 0 ? before.h : last.h) / (last.h - before.h);
    double h = last.h;
    for (int i = 0; i < TAIL_POINTS; i++) {
        h *= TAIL_RATIO;
        double b = last.b + MU0 * (h - last.h) + remaining * (1 - last.h / h);
        PUSH(curve->knots, (Knot){.b = b, .h = h});
    }
}

/* The geometric mean of the chords on either side, weighted to the nearer, which suits a slope
 * that grows by decades. Below three times either chord, both cubics keep rising (Fritsch and
 * Carlson, 1980). */
static double knot_slope(const Knot *knot)
{
    double before = chord_slope(knot - 1);
    double after = chord_slope(knot);
    double width_before = knot->b - knot[-1].b;
    double width_after = knot[1].b - knot->b;
    double share = width_after / (width_before + width_after);
    double geometric = pow(before, share) * pow(after, 1 - share);
    return lesser(geometric, 2.5 * lesser(before, after));
}

static double knot_energy(const Knot *knot, double x)
{
    return knot->energy +
           x * (knot->h + x * (knot->slope / 2 + x * (knot->quadratic / 3 + x * knot->cubic / 4)));
}

static void fit_cubics(Knot *knots, int count)
{
    knots[0].slope = chord_slope(knots);
    for (int i = 1; i < count - 1; i++) {
        knots[i].slope = knot_slope(&knots[i]);
    }
    knots[count - 1].slope = 1 / MU0;
    for (Knot *knot = knots; knot < knots + count - 1; knot++) {
        double width = knot[1].b - knot->b;
        double chord = chord_slope(knot);
        knot->quadratic = (3 * chord - 2 * knot->slope - knot[1].slope) / width;
        knot->cubic = (knot->slope + knot[1].slope - 2 * chord) / square(width);
        knot[1].energy = knot_energy(knot, width);
    }
}

static const Knot *search_from(const BhCurve *curve, int index, double b)
{
    while (index + 1 < curve->knots.count && curve->knots.items[index + 1].b <= b) {
        index++;
    }
    return &curve->knots.items[index];
}

static const Knot *find_knot(const BhCurve *curve, double b)
{
    return search_from(curve, curve->first_knot[(int)lesser(b * curve->buckets_per_tesla, BUCKETS)], b);
}

BhCurve *bh_curve_create(const BhPoint *points, int count)
{
    BhCurve *curve = NEW(BhCurve, 1);
    for (int i = 0; i < count; i++) {
        PUSH(curve->knots, (Knot){.b = points[i].b, .h = points[i].h});
    }
    add_tail(curve);
    fit_cubics(curve->knots.items, curve->knots.count);
    curve->buckets_per_tesla = BUCKETS / lesser(2 * points[count - 1].b, 4);
    for (int i = 1; i <= BUCKETS; i++) {
        const Knot *knot = search_from(curve, curve->first_knot[i - 1], i / curve->buckets_per_tesla);
        curve->first_knot[i] = (int)(knot - curve->knots.items);
    }
    return curve;
}

void bh_curve_free(BhCurve *curve)
{
    if (curve) {
        free(curve->knots.items);
        free(curve);
    }
}

Reluctivity bh_curve_reluctivity(const BhCurve *curve, double b)
{
    const Knot *knot = find_knot(curve, b);
    double x = b - knot->b;
    double h = knot->h + x * (knot->slope + x * (knot->quadratic + x * knot->cubic));
    double slope = knot->slope + x * (2 * knot->quadratic + 3 * x * knot->cubic);
    return (Reluctivity){b > 0 ? h / b : slope, slope};
}

double bh_curve_energy(const BhCurve *curve, double b)
{
    const Knot *knot = find_knot(curve, b);
    return knot_energy(knot, b - knot->b);
}

double bh_curve_chord(const BhCurve *curve, double b, double h)
{
    const Knot *knot = find_knot(curve, b);
    Reluctivity nu = bh_curve_reluctivity(curve, b);
    if (knot->h <= h) { /* within one cubic, whose slope is nearly straight */
        double share = knot->h < nu.secant * b ? (nu.secant * b - h) / (nu.secant * b - knot->h) : 0;
        return nu.differential + share * (knot->slope - nu.differential) / 2;
    }
    for (long stride = 32; stride > 0; stride /= 2) {
        while (knot - curve->knots.items >= stride && knot[-stride].h > h) {
            knot -= stride;
        }
    }
    knot -= knot > curve->knots.items;
    double below = knot->b + (greater(h, 0) - knot->h) / chord_slope(knot);
    return b > below ? (nu.secant * b - greater(h, 0)) / (b - below) : nu.differential;
}

/* The last knot whose H is at most `h`. */
static const Knot *find_knot_by_h(const BhCurve *curve, double h)
{
    const Knot *knot = curve->knots.items;
    for (int count = curve->knots.count; count > 1; count -= count / 2) {
        knot += knot[count / 2].h <= h ? count / 2 : 0;
    }
    return knot;
}

double bh_curve_flux_density(const BhCurve *curve, double h)
{
    const Knot *knot = find_knot_by_h(curve, h);
    if (knot == curve->knots.items + curve->knots.count - 1) {
        return knot->b + (h - knot->h) / knot->slope;
    }
    Interval bracket = {0, knot[1].b - knot->b};
    double x = (h - knot->h) / chord_slope(knot);
    for (int i = 0; i < 60; i++) { /* Newton's method, or halving where that would leave the bracket */
        double excess = knot->h - h + x * (knot->slope + x * (knot->quadratic + x * knot->cubic));
        double next = x - excess / (knot->slope + x * (2 * knot->quadratic + 3 * x * knot->cubic));
        if (fabs(next - x) <= 1e-9 * (knot->b + x)) {
            return knot->b + next;
        }
        *(excess < 0 ? &bracket.low : &bracket.high) = x;
        x = next > bracket.low && next < bracket.high ? next : (bracket.low + bracket.high) / 2;
    }
    return knot->b + x;
}

Reluctivity bh_curve_permeability(const BhCurve *curve, double h)
{
    Reluctivity nu = bh_curve_reluctivity(curve, bh_curve_flux_density(curve, h));
    return (Reluctivity){1 / nu.secant, 1 / nu.differential};
}

double bh_curve_least_reluctivity(const BhCurve *curve)
{
    double least = INFINITY;
    for (int i = 0; i < curve->knots.count; i++) {
        least = lesser(least, curve->knots.items[i].slope);
    }
    return least;
}
