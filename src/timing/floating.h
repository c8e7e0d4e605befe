// Timing in an object. A proof must hold wherever the linker puts things, so the base of a floating
// space is a symbol to it, and a plain number is never an address in such a space.
#ifndef TRIAS_TIMING_FLOATING_H
#define TRIAS_TIMING_FLOATING_H

#include "timing/code_map.h"
#include "timing/value.h"

// Where the first operand points, if that is not to be decided by the space of the site.
bool linked_location(const CodeMap *map, const Site *site, Location *location);
// The operand, of which the linker fills in some bytes.
Value linked_operand(const CodeMap *map, const Site *site, size_t slot);
// The address as a register would hold it.
Value address_value(Location location);
// The opposite. False unless the value is a known address in a floating space.
bool floating_location(const Value *value, Location *location);

#endif
