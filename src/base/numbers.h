/* Constants and the smallest arithmetic helpers. */
#ifndef ARMATURE_BASE_NUMBERS_H
#define ARMATURE_BASE_NUMBERS_H

#define PI 3.14159265358979323846
#define MU0 (4e-7 * PI)
#define DEGREE (PI / 180)

static inline double square(double x)
{
    return x * x;
}

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double x, double low, double high)
{
    return lesser(greater(x, low), high);
}

typedef struct {
    double low, high;
} Interval;

#endif
