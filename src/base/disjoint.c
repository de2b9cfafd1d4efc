#include "base/disjoint.h"

#include "base/memory.h"

int *disjoint_create(int count)
{
    int *sets = NEW(int, count);
    for (int i = 0; i < count; i++) {
        sets[i] = i;
    }
    return sets;
}

int disjoint_find(int *sets, int member)
{
    while (sets[member] != member) {
        sets[member] = sets[sets[member]];
        member = sets[member];
    }
    return member;
}

void disjoint_join(int *sets, int a, int b)
{
    int root_a = disjoint_find(sets, a);
    int root_b = disjoint_find(sets, b);
    if (root_a < root_b) {
        sets[root_b] = root_a;
    } else {
        sets[root_a] = root_b;
    }
}
