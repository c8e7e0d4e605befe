#include "program/object.h"

static int compare_relocations(const void *a, const void *b) {
    return ORDER(((const Relocation *)a)->index, ((const Relocation *)b)->index);
}

void sort_relocations(Object *object) {
    SORT(object->relocations, compare_relocations);
}

const Relocation *relocation_at(const Object *object, uint32_t index) {
    return object->relocations.count
               ? bsearch(&(Relocation){.index = index}, object->relocations.items,
                         object->relocations.count, sizeof(Relocation), compare_relocations)
               : NULL;
}

void object_free(Object *object) {
    free(object->externs.items);
    free(object->publics.items);
    free(object->relocations.items);
}
