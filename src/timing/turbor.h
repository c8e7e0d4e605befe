// What a turbo R adds to the R800's cycles: page breaks, waits at ports, and refresh.
//
// Breaks and waits are summed along a path, as cycles are. Refresh comes by the clock and not by
// the instruction, so it is allowed for at the end.
#ifndef TRIAS_TIMING_TURBOR_H
#define TRIAS_TIMING_TURBOR_H

#include "isa/code.h"
#include "timing/span.h"

// From one access to the VDP to the next. There is no need to count further.
enum { VDP_INTERVAL = 62 };

typedef enum { SURELY_NOT, PERHAPS, SURELY } Likelihood;

// An instruction being run, and what is known of it.
typedef struct {
    const Instruction *instruction;
    uint32_t address, size;
    bool is_taken;
    const Instruction *next;           // where a taken branch goes; NULL if that is not known
    Likelihood leaves_page;            // a taken branch, from the page of its last byte
    Likelihood splits_word, is_at_vdp; // of the address and the port, if it has them
} Passage;

typedef struct {
    Span work;  // cycles, page breaks and the like
    Span waits; // for the VDP, if no refresh shortens them
    // The same if each access is charged a refresh, which a wait may hide.
    Span padded_waits;
} Clocks;

// Of a port whose `known` bits are as in `port`.
Likelihood is_vdp_port(uint32_t port, uint32_t known);
// Whether two addresses lie in different pages of DRAM.
bool is_page_break(uint32_t from, uint32_t to);
// `since_vdp` is the work since the last access to the VDP, and is brought up to date.
Clocks turbor_clocks(const Passage *passage, int64_t cycles, Span *since_vdp);
// The clocks that pass, wherever refresh falls.
Span turbor_elapsed(const Clocks *clocks);
// How many clocks in a second are left for work, on average.
uint32_t working_clock(Cpu cpu, uint32_t clock);

#endif
