// The files that a source names for its own output, in other assemblers' words.
#ifndef TRIAS_ASM_LAYOUT_OUTPUT_FILE_H
#define TRIAS_ASM_LAYOUT_OUTPUT_FILE_H

#include "asm/layout/layout.h"

typedef struct {
    Pass *pass;
    Program *program;
    Guesses *guesses;
    Layout *layout;

    bool is_overridden; // by -o, so the files that the source names are not written
    bool has_device, has_switched_pages;
    Place output_end, output_size_place;
    size_t bytes_at_output_end;
    int64_t output_size; // 0 for any
} OutputFiles;

void outputs_start(OutputFiles *outputs, Layout *layout, bool is_overridden);

// output and fname
void name_output(OutputFiles *outputs);
// outend and size, which finish_output acts on when the pass is over.
void end_output(OutputFiles *outputs);
void set_output_size(OutputFiles *outputs);
void finish_output(OutputFiles *outputs);
// savebin
void save_excerpt(OutputFiles *outputs);
void declare_device(OutputFiles *outputs);
// Paging does not change a stream, and elsewhere "page" is only for listings.
void note_page_switch(OutputFiles *outputs);
void refuse_snapshot(OutputFiles *outputs);

#endif
