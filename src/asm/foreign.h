// Other assemblers' directives for output files and options, and the ones that trias refuses.
#ifndef TRIAS_ASM_FOREIGN_H
#define TRIAS_ASM_FOREIGN_H

#include "asm/state.h"

// output and fname
void name_output(Assembler *as);
// outend and size, which finish_output acts on when the pass is over.
void end_output(Assembler *as);
void set_output_size(Assembler *as);
void finish_output(Assembler *as);
// savebin
void save_excerpt(Assembler *as);
void declare_device(Assembler *as);
// Paging does not change a stream, and elsewhere "page" is only for listings.
void note_page_switch(Assembler *as);
void set_options(Assembler *as);
void set_radix(Assembler *as);
// M80's .comment
void skip_comment_block(Assembler *as);
void refuse_lua(Assembler *as);
void refuse_snapshot(Assembler *as);
void refuse_relocation(Assembler *as);

#endif
