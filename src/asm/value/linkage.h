// The symbols of an object: its externs, which become bases, and its publics.
#ifndef TRIAS_ASM_VALUE_LINKAGE_H
#define TRIAS_ASM_VALUE_LINKAGE_H

#include "asm/value/link.h"

// For the link of a name that the module takes and does not define.
void define_extern(Links *links, Name *link);
// Once the symbols have their final values.
void list_publics(Links *links);

#endif
