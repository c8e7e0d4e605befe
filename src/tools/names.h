// --names: the user's names for addresses, made fit to stand in a disassembly.
#ifndef TRIAS_TOOLS_NAMES_H
#define TRIAS_TOOLS_NAMES_H

#include "asm/assemble.h"

typedef struct {
    Text text;
    uint32_t address;
    uint32_t order; // in which it was read
    bool is_label, is_used;
} AddressName;

// All zeros is none.
typedef struct {
    VECTOR(AddressName) list;
    Arena arena;
} AddressNames;

// If the file holds NoICE's commands, hides it behind source that defines the same symbols.
void convert_noice(FileSet *files, const char *path);
// Takes the symbols that may be addresses.
void names_add(AddressNames *names, const Program *program);
// Keeps the best for each address, and changes those that would not assemble or that clash.
void names_finish(AddressNames *names, Cpu cpu, Syntax syntax);
// NULL if the address has none.
AddressName *name_at(const AddressNames *names, uint32_t address);
void names_free(AddressNames *names);

#endif
