#include "asm/dispatch.h"

#include "asm/emit/digits.h"
#include "asm/expand/condition.h"
#include "asm/expand/early_value.h"
#include "asm/expand/end.h"
#include "asm/expand/macro.h"
#include "asm/expand/numbering.h"
#include "asm/expand/preprocess.h"
#include "asm/expand/repeat.h"
#include "asm/expand/structure.h"
#include "asm/layout/bank.h"
#include "asm/layout/padding.h"
#include "asm/layout/part.h"
#include "asm/layout/section.h"
#include "asm/layout/segment.h"
#include "asm/read/skip.h"
#include "asm/read/text_define.h"
#include "asm/sjasmplus/computed.h"
#include "asm/sjasmplus/lua.h"
#include "asm/sjasmplus/output_file.h"
#include "asm/sjasmplus/paging.h"
#include "asm/sjasmplus/save_disk.h"
#include "asm/sjasmplus/save_nex.h"
#include "asm/sjasmplus/save_spectrum.h"
#include "asm/sjasmplus/spelling.h"
#include "asm/value/mention.h"

// NOLINTNEXTLINE(readability-function-size): a flat switch, with one line for each directive
void dispatch_directive(Assembler *as, Directive directive) {
    switch (directive) {
    case DIRECTIVE_BYTES: emit_byte_data(&as->data); break;
    case DIRECTIVE_WORDS: emit_wide_data(&as->data, 2); break;
    case DIRECTIVE_FOREIGN_TRIPLES:
    case DIRECTIVE_TRIPLES: emit_wide_data(&as->data, 3); break;
    case DIRECTIVE_FOREIGN_DWORDS:
    case DIRECTIVE_DWORDS: emit_wide_data(&as->data, 4); break;
    case DIRECTIVE_ZERO_ENDED: emit_zero_ended(&as->data); break;
    case DIRECTIVE_DELIMITED: emit_delimited(&as->data); break;
    case DIRECTIVE_BIT_ENDED: emit_bit_ended(&as->data); break;
    case DIRECTIVE_SPACE: emit_space(&as->data); break;
    case DIRECTIVE_FILL: emit_fill(&as->data); break;
    case DIRECTIVE_BLOCK: emit_block(&as->data); break;
    case DIRECTIVE_FILL_BYTE: set_fill_byte(&as->layout); break;
    case DIRECTIVE_RESERVE_BYTES:
    case DIRECTIVE_RESERVE_WORDS: reserve_space(&as->data); break;
    case DIRECTIVE_HEX_DIGITS: emit_hex_digits(&as->data); break;
    case DIRECTIVE_PIXELS: emit_pixels(&as->data); break;
    case DIRECTIVE_INCBIN: include_binary(&as->includes); break;
    case DIRECTIVE_CHARMAP: add_to_charmap(&as->data); break;
    case DIRECTIVE_EQU: define_constant(&as->definitions); break;
    case DIRECTIVE_ASSIGN: define_variable(&as->definitions); break;
    case DIRECTIVE_MAP: set_map_address(&as->definitions); break;
    case DIRECTIVE_END_MAP: restore_map_address(&as->definitions); break;
    case DIRECTIVE_FIELD: define_map_field(&as->definitions); break;
    case DIRECTIVE_MODULE: open_module(&as->scopes); break;
    case DIRECTIVE_END_MODULE: close_module(&as->scopes); break;
    case DIRECTIVE_STRUCT: open_structure(&as->expander); break;
    case DIRECTIVE_END_STRUCT: close_structure(&as->expander); break;
    case DIRECTIVE_PROC: open_proc(&as->expander); break;
    case DIRECTIVE_END_PROC: close_proc(&as->expander); break;
    case DIRECTIVE_ORG: set_paged_origin(&as->room); break;
    case DIRECTIVE_FILE_ORG: set_file_origin(&as->layout); break;
    case DIRECTIVE_ALIGN: align(&as->layout); break;
    case DIRECTIVE_FOREIGN_PHASE:
    case DIRECTIVE_PHASE: open_paged_phase(&as->room); break;
    case DIRECTIVE_FOREIGN_DEPHASE:
    case DIRECTIVE_DEPHASE: close_phase(&as->layout); break;
    case DIRECTIVE_VIRTUAL: open_virtual(&as->layout); break;
    case DIRECTIVE_END_VIRTUAL: close_virtual(&as->layout); break;
    case DIRECTIVE_BANK: open_bank(&as->layout); break;
    case DIRECTIVE_SECTION: open_section(&as->layout); break;
    case DIRECTIVE_SEGMENT: open_segment(&as->layout); break;
    case DIRECTIVE_AREA: open_area(&as->layout); break;
    case DIRECTIVE_BOUNDARY: align_in_area(&as->layout); break;
    case DIRECTIVE_PARITY: align_to_parity(&as->layout); break;
    case DIRECTIVE_COMMON: open_common(&as->layout); break;
    case DIRECTIVE_ABSOLUTE: leave_section(&as->layout); break;
    case DIRECTIVE_END: end_source(&as->includes); break;
    case DIRECTIVE_MACRO: define_macro(&as->expander); break;
    case DIRECTIVE_REPEAT: repeat_counted(&as->expander); break;
    case DIRECTIVE_EACH_ITEM:
    case DIRECTIVE_EACH_CODE:
    case DIRECTIVE_EACH_CHARACTER: repeat_for_each(&as->expander); break;
    case DIRECTIVE_WHILE: repeat_while(&as->expander); break;
    case DIRECTIVE_END_BODY:
        refuse(&as->pass, "'%s' without a macro or a repeat to end",
               as->pass.scanner.statement.operation->text);
        break;
    case DIRECTIVE_REPEAT_LINE: repeat_statement(&as->expander); break;
    case DIRECTIVE_EXIT: exit_expansion(&as->expander); break;
    case DIRECTIVE_LOCAL: declare_locals(&as->expander); break;
    case DIRECTIVE_DEFINE: mention_define(&as->scopes, add_define(&as->reader)); break;
    case DIRECTIVE_CONTINUE_DEFINE: continue_define(&as->reader); break;
    case DIRECTIVE_UNDEFINE: remove_define(&as->reader); break;
    case DIRECTIVE_DELIMITED_INCLUDE:
    case DIRECTIVE_INCLUDE: include_source(&as->includes); break;
    case DIRECTIVE_LIBRARY: include_library(&as->includes); break;
    case DIRECTIVE_CPU: set_cpu(&as->target); break;
    case DIRECTIVE_CPU_NAME: set_cpu_by_word(&as->target); break;
    case DIRECTIVE_ASSUME: assume_mode(&as->target); break;
    case DIRECTIVE_SYNTAX:
    case DIRECTIVE_ZILOG:
    case DIRECTIVE_INTEL: set_syntax(&as->target); break;
    case DIRECTIVE_CLOCK: set_clock(&as->target); break;
    case DIRECTIVE_SHORTEST_JUMP: emit_shortest_jump(&as->jumps); break;
    case DIRECTIVE_BOUND: claim_bound(&as->timed); break;
    case DIRECTIVE_COST: claim_cost(&as->timed); break;
    case DIRECTIVE_WAITS: claim_waits(&as->timed); break;
    case DIRECTIVE_COST_OF: claim_address_cost(&as->timed); break;
    case DIRECTIVE_DELAY: emit_delay(&as->timed); break;
    case DIRECTIVE_ASSERT: add_assertion(&as->messages); break;
    case DIRECTIVE_EXPECT: add_expectation(&as->expectations); break;
    case DIRECTIVE_PRINT:
    case DIRECTIVE_WARNING:
    case DIRECTIVE_ERROR: add_message(&as->messages); break;
    case DIRECTIVE_OUTPUT: name_output(&as->room); break;
    case DIRECTIVE_END_OUTPUT: end_output(&as->room); break;
    case DIRECTIVE_SIZE: set_output_size(&as->room); break;
    case DIRECTIVE_PAGED_EQU: define_paged_constant(&as->room, &as->definitions); break;
    case DIRECTIVE_SEEK: seek_output(&as->room); break;
    case DIRECTIVE_SAVE_BINARY: save_memory(&as->room); break;
    case DIRECTIVE_SAVE_PAGES: save_pages(&as->room); break;
    case DIRECTIVE_SAVE_SPECTRUM: save_spectrum_file(&as->room); break;
    case DIRECTIVE_SAVE_NEX: save_nex(&as->room); break;
    case DIRECTIVE_SAVE_DISK: save_disk_file(&as->room); break;
    case DIRECTIVE_DEVICE: choose_device(&as->room); break;
    case DIRECTIVE_DEFINE_DEVICE: define_device(&as->room); break;
    case DIRECTIVE_MAP_PAGES: map_pages(&as->room); break;
    case DIRECTIVE_LUA: run_lua(&as->room); break;
    case DIRECTIVE_SHELL: refuse(&as->pass, "a source may not run commands"); break;
    case DIRECTIVE_OPTION: set_options(&as->room); break;
    case DIRECTIVE_ARRAY: define_array(&as->room); break;
    case DIRECTIVE_SHIFTED_BYTES: emit_shifted_bytes(&as->room, &as->data); break;
    case DIRECTIVE_LISTED_SPACE: emit_listed_space(&as->room, &as->data); break;
    case DIRECTIVE_DEFAULT_ALIGN: align_by_default(&as->room); break;
    case DIRECTIVE_EMULATOR: emit_emulator_call(&as->room, &as->data); break;
    case DIRECTIVE_RADIX: set_radix(&as->target); break;
    case DIRECTIVE_COMMENT: skip_comment_block(&as->reader); break;
    case DIRECTIVE_SLD_OPTION: add_comment_keywords(&as->room); break;
    case DIRECTIVE_DEBUGGER:
    case DIRECTIVE_TITLE:
    case DIRECTIVE_FOREIGN_LISTING:
    case DIRECTIVE_ANNOTATION:
    case DIRECTIVE_LISTING: break;
    case DIRECTIVE_FOREIGN_PUBLIC:
    case DIRECTIVE_PUBLIC: give_names(&as->links); break;
    case DIRECTIVE_GLOBAL: share_names(&as->links); break;
    case DIRECTIVE_EXTERN: take_names(&as->links); break;
    case DIRECTIVE_RELOCATABLE:
        refuse(&as->pass, "trias does not support tables of relocations");
        break;
    case DIRECTIVE_CONSTANTS: define_constants(&as->definitions); break;
    case DIRECTIVE_OFFSETS:
    case DIRECTIVE_ENUMERATION: open_numbering(&as->expander); break;
    case DIRECTIVE_BIG_WORDS: emit_big_endian_words(&as->data); break;
    case DIRECTIVE_PADDED_STRING: emit_padded_string(&as->data); break;
    case DIRECTIVE_TEXT_VARIABLE: assign_text(&as->expander); break;
    case DIRECTIVE_SYMBOL_OR_DEFINE: define_symbols_or_text(&as->expander); break;
    case DIRECTIVE_FORGET: forget_names(&as->expander); break;
    case DIRECTIVE_EARLY_ASSERT: assert_early(&as->expander); break;
    case DIRECTIVE_PART_ORIGIN: begin_part(&as->layout); break;
    case DIRECTIVE_PART_ALIGN: align_in_part(&as->layout); break;
    case DIRECTIVE_NEXT_PHASE:
    case DIRECTIVE_NO_PHASE: change_phase(&as->layout); break;
    case DIRECTIVE_UNSUPPORTED:
        refuse(&as->pass, "trias does not support '%s'",
               as->pass.scanner.statement.operation->text);
        break;
    default:
        (directives[directive].traits & OPENS_IF ? open_conditional
                                                 : continue_conditional)(&as->expander);
    }
}
