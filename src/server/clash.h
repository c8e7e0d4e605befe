// What stands in the way of a new name in any configuration of the program. Assembling the renamed
// text can only show that for the branches which are taken now.
#ifndef TRIAS_SERVER_CLASH_H
#define TRIAS_SERVER_CLASH_H

#include "server/index.h"

// A word that has the name already, and could be confused with the entity, which is written at the
// `spots`, given in the order of their addresses. `sheet` is NULL if none.
Spot find_clash(const Index *index, const Occurrence *renamed, const Spots *spots, Text name);
// A word that is spelt as the entity is, and whose meaning is unknown. Likewise.
Spot find_unknown_namesake(const Index *index, const Entity *entity);

#endif
