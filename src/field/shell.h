/* The shell of virtual work round some parts, in any dimension. */
#ifndef ARMATURE_FIELD_SHELL_H
#define ARMATURE_FIELD_SHELL_H

#include "fem/blend.h"
#include "material/material.h"

/* The weights of the latest force that was asked for, kept for the next. */
typedef struct {
    bool *chosen; /* parts */
    double *weights;
    bool touches_border;
    int move_count;
} Shell;

/* The shell runs through everything that is not moved and not magnetic. */
static inline BlendRole shell_role(const BlendRole *roles, int part, const Material *material)
{
    if (part >= 0 && roles[part] == BLEND_MOVED) {
        return BLEND_MOVED;
    }
    return material_is_magnetic(material) ? BLEND_STILL : BLEND_FREE;
}

/* Whether it was made for these parts as they now lie. If not, empties it for them. */
static inline bool shell_serves(Shell *shell, const bool *chosen, int count, int move_count)
{
    if (shell->move_count == move_count &&
        memcmp(shell->chosen, chosen, (size_t)count * sizeof *chosen) == 0) {
        return true;
    }
    free(shell->chosen);
    free(shell->weights);
    *shell = (Shell){.chosen = CLONE(bool, chosen, count)};
    return false;
}

#endif
