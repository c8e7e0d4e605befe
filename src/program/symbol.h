// A label, constant or variable, with its final value.
#ifndef TRIAS_PROGRAM_SYMBOL_H
#define TRIAS_PROGRAM_SYMBOL_H

#include "program/location.h"

typedef enum {
    SYMBOL_NONE,
    SYMBOL_LABEL,
    SYMBOL_CONSTANT,
    SYMBOL_VARIABLE,
    SYMBOL_PREDEFINED
} SymbolKind;

typedef enum { PART_WHOLE, PART_LOW, PART_HIGH } Part;

// What a value in an object is counted from. All zeros is a plain number.
typedef struct {
    uint16_t base;
    uint8_t part; // the value is only this byte of the offset,
    uint8_t low;  // whose low byte may yet carry
} Relation;

typedef struct {
    const char *text; // its full name
    int64_t value;
    Space space; // of a label, or of the label that a constant such as "label+1" begins with
    Relation relation;
    uint32_t order; // of the line that first defined it
    uint16_t module;
    uint16_t section; // in which it was defined
    uint8_t kind;
    bool is_local : 1;
    bool is_hidden : 1;     // private to an expansion, and in no list
    bool is_virtual : 1;    // a label in a `virtual` block
    bool is_exported : 1;   // by `public` or `name::`
    bool is_on_a_line : 1;  // a record has it as its label
    bool follows_label : 1; // its value was made from one, whose space it has
    bool has_own_page : 1;  // a constant that is an address in a device
} Symbol;

static inline bool is_same_relation(Relation a, Relation b) {
    return a.base == b.base && a.part == b.part && a.low == b.low;
}

// Whether its value is a place in the program, so that its bank means something.
static inline bool symbol_is_address(const Symbol *symbol) {
    return symbol->kind == SYMBOL_LABEL || symbol->follows_label || symbol->has_own_page;
}

static inline Location symbol_location(const Symbol *symbol) {
    return (Location){(uint32_t)symbol->value, symbol->space};
}

#endif
