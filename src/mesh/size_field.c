#include "mesh/size_field.h"

enum { GROUP_LENGTH = 16 };

void size_field_add(SizeField *field, Curve curve, double size)
{
    SizeSource source = {curve, curve_bounds(&curve), size};
    if (PUSH(field->sources, source) % GROUP_LENGTH == 0) {
        PUSH(field->groups, source);
    }
    SizeSource *group = &field->groups.items[field->groups.count - 1];
    box_merge(&group->bounds, source.bounds);
    group->size = lesser(group->size, size);
}

static double lower_bound(const SizeField *field, const SizeSource *source, Vec2 point)
{
    return source->size + field->growth * box_distance(source->bounds, point);
}

static double least_in_group(const SizeField *field, int group, Vec2 point, double least)
{
    for (int i = group * GROUP_LENGTH; i < field->sources.count && i < (group + 1) * GROUP_LENGTH; i++) {
        const SizeSource *source = &field->sources.items[i];
        if (lower_bound(field, source, point) < least) {
            least = lesser(least, source->size + field->growth * curve_distance(&source->curve, point));
        }
    }
    return least;
}

double size_field_at(const SizeField *field, Vec2 point)
{
    int likeliest = 0;
    double least = INFINITY;
    for (int g = 0; g < field->groups.count; g++) {
        double bound = lower_bound(field, &field->groups.items[g], point);
        likeliest = bound < least ? g : likeliest;
        least = lesser(least, bound);
    }
    least = least_in_group(field, likeliest, point, INFINITY);
    for (int g = 0; g < field->groups.count; g++) {
        if (g != likeliest && lower_bound(field, &field->groups.items[g], point) < least) {
            least = least_in_group(field, g, point, least);
        }
    }
    return least;
}

void size_field_free(SizeField *field)
{
    free(field->sources.items);
    free(field->groups.items);
    *field = (SizeField){0};
}
