// Which bank is in a window that several share. No mapper is known, so this follows the labels that
// branches name, and forgets them whenever the program may have switched banks. A bank's bytes are
// brought into memory as they are needed, so a switch costs no more than the code that it leads to.
#ifndef TRIAS_MACHINE_BANKS_H
#define TRIAS_MACHINE_BANKS_H

#include "machine/memory.h"

typedef struct {
    Provenance provenance;
    uint8_t value;
} BankByte;

// A bank at one of the addresses that it runs at.
typedef struct {
    Bank bank;
    BankByte *bytes;          // NULL until they are needed
    VECTOR(uint32_t) brought; // the addresses of those that are in memory
} View;

typedef enum {
    IN_A_BANK = 1,
    IN_SHARED_WINDOW = 2,
    IN_DOUBT = 4,  // a store here may have gone to the mapper or to a bank
    IN_MEMORY = 8, // the byte of the bank that is known has been brought
} Banking;

typedef struct {
    VECTOR(View) views;
    VECTOR(View *) known; // to be switched in
    bool has_shared_window;
    uint8_t *banking; // for each address
} Banks;

static inline bool is_shared(const Banks *banks, uint32_t address) {
    return banks->banking[address] & IN_SHARED_WINDOW;
}

// Loads the banks that have a window to themselves.
void banks_load(Runner *runner);
void banks_free(Banks *banks);
// Takes it that `bank` is switched in, if it can be at the address.
void banks_select(Runner *runner, uint16_t bank, uint32_t address);
// The current instruction branches to a label of `bank`.
void banks_branch(Runner *runner, uint16_t bank, uint32_t address);
// The current instruction may have switched any bank but its own.
void banks_forget(Runner *runner);
// Makes sure that memory has the right byte at an address. False if its bank is not known.
bool banks_bring(Runner *runner, uint32_t address);
void banks_before_load(Runner *runner, uint32_t address);
void banks_after_store(Runner *runner, uint32_t address);

#endif
