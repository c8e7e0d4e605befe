#include "asm/emit/patch.h"

#include <inttypes.h>

#include "asm/emit/relocation.h"
#include "asm/value/resolve.h"
#include "asm/value/scope.h"
#include "isa/spell.h"
#include "syntax/bounds.h"

enum { RELATIVE_JUMP_SIZE = 2 };

void patches_start(Patches *patches, Values *values, const DataRules *rules) {
    *patches = (Patches){.pass = values->pass,
                         .program = values->program,
                         .scopes = values->scopes,
                         .values = values,
                         .rules = rules,
                         .end = &patches->first};
}

void patches_free(Patches *patches) {
    arena_free(&patches->arena);
    *(patches->end = &patches->first) = NULL;
}

static void write_bytes(Patches *patches, size_t index, int64_t value, size_t size) {
    for (size_t i = 0; i < size; i++)
        patches->program->image.bytes.data[index + i] = (char)((uint64_t)value >> (8 * i));
}

static void report_misfit(Patches *patches, Place place, int64_t value, const char *what,
                          Span range) {
    if (patches->rules->truncates)
        report_warning(&patches->pass->diagnostics, WARNING_TRUNCATION, place,
                       "%" PRId64 " does not fit in %s; only its low bits are kept", value, what);
    else
        error_at(patches->pass, place,
                 "%" PRId64 " does not fit in %s, which takes %" PRId64 " to %" PRId64, value, what,
                 range.least, range.most);
}

// Negative values reach down twice as far as two's complement would, so that ~mask fits.
static bool check_size(Patches *patches, Place place, int64_t value, size_t size) {
    static const char *const names[] = {NULL, "a byte", "a word", "24 bits", "32 bits"};
    int64_t limit = (int64_t)1 << (8 * size), signed_value = as_signed(patches->values, value);
    if (signed_value >= -limit && signed_value < limit)
        return true;
    report_misfit(patches, place, value, names[size], (Span){-limit, limit - 1});
    Cpu cpu = patches->pass->language.cpu;
    if (size == 2 && value > 0 && value < cpus[cpu].address_limit)
        report_note(&patches->pass->diagnostics, (Place){0},
                    "for a 24-bit address use %s; for its low word, add '& 0FFFFh'",
                    cpu == CPU_KC160 ? "'ldf', 'd24' or a register such as xix"
                                     : "'d24', ADL mode or the suffix '.lil'");
    return false;
}

// An address where a byte belongs: the brackets were forgotten, or one half of it was meant.
static void note_address_as_byte(Pass *pass, const Hole *hole, Place place, int64_t value) {
    const char *start = place.line->start + place.column, *end = start;
    while (!is_one_of(*end, ",;:\\\n"))
        end = skip_token(&pass->language, end);
    Text operand = text_trim(text_between(start, end));
    if (value < 0 || value >= PAGE_SIZE || !is_name(text_between(start, skip_word(start))))
        return;
    const Instruction *instruction = hole->code.instruction;
    Spelling from_memory = instruction->spellings[SYNTAX_ZILOG];
    from_memory.operands[1].mode = MODE_AT_VALUE;
    const IndexEntry *entry = from_memory.operands[0].mode == MODE_REGISTER
                                  ? find_spelling(&from_memory, SYNTAX_ZILOG, hole->cpu)
                                  : NULL;
    if (entry) {
        Buffer load = {0};
        spell_code(&load, (Code){.instruction = &isa_instructions[entry->instruction]},
                   hole->syntax, (Text[MAX_VALUES]){operand}, 0);
        report_note(&pass->diagnostics, (Place){0}, "for the byte at that address, write '%.200s'",
                    buffer_terminated(&load));
        buffer_free(&load);
    }
    report_note(&pass->diagnostics, (Place){0},
                "for one half of the value, write 'low(%.*s)' or 'high(%.*s)'", SHOWN(operand),
                SHOWN(operand));
}

// Whether the program counter wraps in its 64 KiB page, of which there are several.
static bool stays_in_page(Cpu cpu) {
    return cpus[cpu].address_limit > PAGE_SIZE && cpu != CPU_EZ80_ADL;
}

bool jump_distance(int64_t address, int64_t target, Cpu cpu, int64_t *distance) {
    if (target < -PAGE_SIZE || target > ADDRESS_LIMIT + PAGE_SIZE) {
        *distance = target;
        return false;
    }
    *distance = target - (address + RELATIVE_JUMP_SIZE);
    bool is_paged = stays_in_page(cpu);
    if (is_paged && target >> 16 != address >> 16)
        return false;
    // The program counter wraps around, so the two ends of the address space are neighbours.
    int64_t span = is_paged ? PAGE_SIZE : cpus[cpu].address_limit;
    int64_t wrapped = ((*distance - INT8_MIN) & (span - 1)) + INT8_MIN;
    if (wrapped <= INT8_MAX && (is_paged || target < span))
        *distance = wrapped;
    return *distance >= INT8_MIN && *distance <= INT8_MAX;
}

const Instruction *find_jump(const char *mnemonic, Shape condition, Cpu cpu) {
    Spelling spelling = {mnemonic_named(text_of(mnemonic)), {condition}};
    spelling.operands[condition.mode != MODE_NONE].mode = MODE_VALUE;
    const IndexEntry *entry = find_spelling(&spelling, SYNTAX_ZILOG, CPU_Z80);
    return entry && isa_instructions[entry->instruction].cpus & BIT(cpu)
               ? &isa_instructions[entry->instruction]
               : NULL;
}

static bool is_in_own_page(const Hole *hole, int64_t address) {
    return address >> 16 == hole->location.address >> 16;
}

static bool check_page(Pass *pass, const Hole *hole, Place place, int64_t target) {
    static const char *const far_branches[2][2] = {{"jp3", "call3"}, {"jp.lil", "call.il"}};
    if (is_in_own_page(hole, target))
        return true;
    return error_at(
        pass, place,
        "%06" PRIX64 "h is in another page, and this instruction stays in page %02Xh; use '%s'",
        target, hole->location.address >> 16,
        far_branches[hole->cpu != CPU_KC160][hole->code.instruction->flow == FLOW_CALL]);
}

static void suggest_short_jump(Pass *pass, const Hole *hole, Place place, int64_t target) {
    const Instruction *jump = hole->code.instruction;
    if (jump->flow != FLOW_JUMP || hole->is_chosen_length || hole->code.prefix ||
        is_floating(hole->location.space) ||
        !warning_is_enabled(&pass->diagnostics, WARNING_SHORT_JUMP))
        return;
    Shape condition = {named_condition(jump) ? MODE_REGISTER : MODE_NONE,
                       (uint8_t)named_condition(jump)};
    int64_t distance;
    if (jump->has_condition == (condition.mode != MODE_NONE) &&
        find_jump("jr", condition, hole->cpu) &&
        jump_distance(hole->location.address, target, hole->cpu, &distance))
        report_warning(&pass->diagnostics, WARNING_SHORT_JUMP, place,
                       "a relative jump would reach, and is %s shorter",
                       hole->code.has_third_byte ? "two bytes" : "one byte");
}

static void note_longer_jump(Pass *pass, const Hole *hole) {
    const Instruction *jump = hole->code.instruction;
    bool is_counted = jump->has_condition && !named_condition(jump);
    uint8_t condition = is_counted ? REG_NZ : (uint8_t)named_condition(jump);
    Buffer remedy = {0};
    if (is_counted) {
        Spelling step = {mnemonic_named(text_of("dec")), {{MODE_REGISTER, REG_B}}};
        spell_pattern(
            &remedy,
            (Code){.instruction =
                       &isa_instructions[find_spelling(&step, SYNTAX_ZILOG, CPU_Z80)->instruction]},
            hole->syntax);
        buffer_string(&remedy, " : ");
    }
    Shape shape = {condition ? MODE_REGISTER : MODE_NONE, condition};
    spell_code(&remedy, (Code){.instruction = find_jump("jp", shape, hole->cpu)}, hole->syntax,
               (Text[MAX_VALUES]){text_of("...")}, 0);
    report_note(&pass->diagnostics, (Place){0}, "write '%s', %s", buffer_terminated(&remedy),
                is_counted ? "which also changes the flags"
                           : "or 'jq', which takes the shortest jump that reaches");
    buffer_free(&remedy);
}

static int64_t relative_value(Pass *pass, const Hole *hole, Place place, int64_t target) {
    int64_t distance;
    int64_t address = hole->location.address + (hole->code.prefix != 0);
    if (jump_distance(address, target, hole->cpu, &distance) ||
        (stays_in_page(hole->cpu) && !check_page(pass, hole, place, target)))
        return distance;
    error_at(pass, place,
             "the target is %" PRId64 " bytes away, and a relative jump reaches -128 to 127",
             distance);
    note_longer_jump(pass, hole);
    return 0;
}

static void report_bad_literal(Pass *pass, const Hole *hole, Place place, int64_t value) {
    Buffer choices = {0};
    for (const Instruction *link = hole->code.instruction; link; link = next_literal(link))
        if (link->cpus & BIT(hole->cpu)) {
            buffer_string(&choices, choices.length ? ", " : "");
            spell_literal(&choices, link, SYNTAX_ZILOG);
        }
    error_at(pass, place, "%" PRId64 " is not possible here; it takes %s%s", value,
             buffer_terminated(&choices),
             hole->code.instruction->flow == FLOW_CALL ? ", or 0 to 7" : "");
    const Instruction *elsewhere = find_literal(hole->code.instruction, value);
    if (elsewhere) {
        choices.length = 0;
        cpu_list(&choices, elsewhere->cpus);
        report_note(&pass->diagnostics, (Place){0}, "it exists on %s", buffer_terminated(&choices));
    }
    buffer_free(&choices);
}

static void store_literal(Patches *patches, const Hole *hole, Place place, int64_t value) {
    Code code = hole->code;
    code.instruction = find_literal(code.instruction, value);
    if (!code.instruction || !(code.instruction->cpus & BIT(hole->cpu))) {
        report_bad_literal(patches->pass, hole, place, value);
        return;
    }
    // A literal lies in the last byte, and a displacement before that may have been stored already.
    write_bytes(patches, hole->index + code_size(code) - 1,
                code.instruction->bytes[code.instruction->size - 1], 1);
    if (hole->record)
        patches->program->records.items[hole->record - 1].code = packed_code(code);
}

// The eZ80 takes the page of a short address from MB. In Z80 mode that is the code's own page, and
// a branch into Z80 mode needs it to be the target's.
static bool has_implied_page(const Hole *hole, int64_t value) {
    Code code = hole->code;
    return BIT(hole->cpu) & EZ80_CPUS && is_in_own_page(hole, value) &&
           (is_branch(code.instruction) || (!code.is_adl && !code_has_long_data(code)));
}

static void store_operand(Patches *patches, const Hole *hole, Place place, int64_t value) {
    Pass *pass = patches->pass;
    SlotKind kind = code_slot_kind(hole->code, hole->slot);
    bool is_near_branch = hole->code.instruction->slots[hole->slot].kind == SLOT_WORD &&
                          is_branch(hole->code.instruction);
    if (kind == SLOT_LITERAL) {
        store_literal(patches, hole, place, value);
    } else if (kind == SLOT_RELATIVE) {
        value = relative_value(pass, hole, place, value);
    } else if (kind == SLOT_DISPLACEMENT) {
        value = as_signed(patches->values, value);
        if (value < INT8_MIN || value > INT8_MAX)
            report_misfit(patches, place, value, "a displacement", (Span){INT8_MIN, INT8_MAX});
    } else if (is_near_branch && hole->cpu == CPU_KC160 && value >= 0) {
        check_page(pass, hole, place, value);
    } else if (value >= PAGE_SIZE && kind == SLOT_WORD && has_implied_page(hole, value)) {
        // Its low word is all that is needed.
    } else if (!check_size(patches, place, value, slot_size(kind)) && kind == SLOT_BYTE) {
        note_address_as_byte(pass, hole, place, value);
    }
    if (is_near_branch)
        suggest_short_jump(pass, hole, place, value);
    write_bytes(patches, hole->index + code_slot_offset(hole->code, hole->slot),
                kind == SLOT_SWAPPED ? swapped_word(value) : value, slot_size(kind));
}

// Two banks that run at the same addresses are never there at the same time.
static void check_crossing(Patches *patches, const Hole *hole, Place place, const Symbol *label) {
    uint16_t own = hole->location.space.bank;
    if (label->kind != SYMBOL_LABEL || own == NO_BANK || label->space.bank == NO_BANK ||
        label->space.bank == own)
        return;
    const Bank *bank = &patches->program->banks.items[label->space.bank];
    if (bank_covers(*bank, label->value) && bank_covers(*bank, hole->location.address))
        report_warning(&patches->pass->diagnostics, WARNING_CROSS_BANK, place,
                       "'%.200s' is in bank %d, which runs at the same addresses as this bank, %d",
                       label->text, label->space.bank, own);
}

// An operand means its label's own bank or overlay, whatever else lies at that address.
static void aim(Patches *patches, const Hole *hole, Place place, const Name *label) {
    if (!label)
        return;
    LineRecord *record = hole->record ? &patches->program->records.items[hole->record - 1] : NULL;
    if (record && (label->symbol.kind == SYMBOL_LABEL || label->symbol.follows_label)) {
        record->target = label->symbol.space;
        record->names_label = true;
    }
    if (is_branch(hole->code.instruction))
        check_crossing(patches, hole, place, &label->symbol);
}

static void store(Patches *patches, const Hole *hole, Place place, const Term *first,
                  Result result) {
    int64_t value = result.value;
    if (patches->program->is_object && relocate(patches, hole, place, result))
        return;
    if (hole->code.instruction) {
        if (first->kind == TERM_SYMBOL && (hole->record || is_branch(hole->code.instruction)))
            aim(patches, hole, place, symbol_target(patches->scopes, first->name));
        store_operand(patches, hole, place, value);
    } else {
        check_size(patches, place, value, hole->size);
        write_bytes(patches, hole->index, value, hole->size);
    }
}

static void add_patch(Patches *patches, const Hole *hole, Expr expr) {
    Patch *patch = *patches->end = NEW(&patches->arena, Patch);
    *patch = (Patch){*hole, defer_in(patches->pass, &patches->arena, expr), NULL};
    patches->end = &patch->next;
}

void fill_hole(Patches *patches, const Hole *hole, Expr expr) {
    Result result = relative_now(patches->values, expr);
    if (result.outcome == EVALUATED)
        store(patches, hole, place_at(patches->pass, expr.column), expr.terms, result);
    else if (result.outcome == WAITING)
        add_patch(patches, hole, expr);
}

void apply_patches(Patches *patches) {
    for (const Patch *patch = patches->first; patch; patch = patch->next) {
        Result result = final_relative(patches->values, patch->expr);
        if (result.outcome == EVALUATED)
            store(patches, &patch->hole, deferred_place(patch->expr), patch->expr->terms, result);
    }
    patches_free(patches);
    sort_relocations(&patches->program->object);
}
