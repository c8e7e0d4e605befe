#include "tools/find_code.h"

#include "tools/trace.h"

enum {
    // So many equal bytes are padding. It takes more where control is known to reach them.
    SWEPT_PADDING = 16,
    REACHED_PADDING = 32,
    VETTED_INSTRUCTIONS = 24,
    UNLIKELY_RUN = 5, // of equal bytes, in code that is only guessed at
    SHORTEST_ROW = 3, // of jumps that nothing leads to
    WIDEST_GAP = 5,   // of zeros between them, as restarts have
    SAMPLED_ENTRIES = 16,
    IS_TAKEN = IS_CLAIMED | NEVER_CODE,
};

// What is left to read of a table. Each entry may have other bytes beside its address.
typedef struct {
    uint32_t next;
    uint32_t stride; // 0 until the first entry is read
    Use use;
} Table;

typedef VECTOR(Table) Tables;

typedef struct {
    const Survey *survey;
    bool follows;
    VECTOR(uint32_t) waiting; // addresses that control can reach
    size_t followed;          // how many of them
    Tables jump_tables, pointer_tables;
} Finder;

static bool has_word_operand(Code code) {
    return slot_size(code_slot_kind(code, 0)) > 1;
}

static bool has_target(const Instruction *instruction) {
    return is_branch(instruction) && instruction->slots[0].kind;
}

static void reach(Finder *finder, uint32_t address) {
    add_marks(finder->survey, address, HAS_LABEL);
    PUSH(finder->waiting, address);
}

static bool calls_known_code(const Survey *survey, CodeStep step, Region region) {
    return step.code.instruction->flow == FLOW_CALL && has_target(step.code.instruction) &&
           marks_at(survey, operand_in(step, 0, region)) & STARTS_CODE;
}

// Whether an address that is only guessed to be code reads well up to its first jump or return.
static bool may_be_code(const Survey *survey, uint32_t address) {
    for (size_t count = 0; count < VETTED_INSTRUCTIONS; count++) {
        Region region = region_from(survey, address);
        CodeStep step = step_in(survey, region);
        if (marks_at(survey, address) & STARTS_CODE)
            return true;
        if (!step.code.instruction || step.is_twin || !is_clear(region, step.size, IS_TAKEN) ||
            has_run(region, count ? SWEPT_PADDING : UNLIKELY_RUN, 0) ||
            (has_target(step.code.instruction) &&
             marks_at(survey, operand_in(step, 0, region)) & (IS_INSIDE | STARTS_WORD)))
            return false;
        if (!may_go_on(step.code.instruction) || calls_known_code(survey, step, region))
            return true;
        address += step.size;
    }
    return true;
}

static bool is_likely_entry(const Survey *survey, Region region, Use use) {
    if (!is_clear(region, cpu_word_size(survey->cpu), IS_CLAIMED))
        return false;
    uint32_t word = word_in(survey, region);
    if (use != USE_POINTER_TABLE)
        return word && may_be_code(survey, word);
    return word >= LEAST_LIKELY_ADDRESS && is_clear(region_from(survey, word), 1, IS_CLAIMED);
}

// Whether the table goes on well after an entry that is unused, or that leads out of the image.
static bool is_hole(const Survey *survey, Table table) {
    enum { ENTRIES_AFTER = 4, LIKELY_ONES = 3 };
    if (table.use != USE_JUMP_TABLE ||
        !is_clear(region_from(survey, table.next), table.stride, IS_CLAIMED))
        return false;
    size_t count = 0;
    for (uint32_t i = 1; i <= ENTRIES_AFTER; i++) {
        Region entry = region_from(survey, table.next + i * table.stride);
        if (!is_clear(entry, table.stride, HAS_LABEL))
            break;
        count += is_likely_entry(survey, entry, table.use);
    }
    return count >= LIKELY_ONES;
}

static size_t count_likely_entries(const Survey *survey, Table table) {
    size_t count = 0;
    for (size_t i = 0; i < SAMPLED_ENTRIES; i++, table.next += table.stride)
        if (is_likely_entry(survey, region_from(survey, table.next), table.use))
            count++;
        else if (!is_hole(survey, table))
            break;
    return count;
}

// Plain words win unless another layout is clearly better: one that begins an entry later, as
// after "ld hl,table-2", or that has keys or flags beside each address.
static Table likeliest_layout(const Survey *survey, uint32_t start) {
    static const struct {
        uint32_t words_before, bytes_before, extra_bytes;
    } layouts[] = {{1, 0, 0}, {0, 0, 1}, {0, 1, 1}, {0, 0, 2}, {0, 1, 2}, {0, 2, 2}};
    uint32_t size = cpu_word_size(survey->cpu);
    Table best = {start, size, USE_JUMP_TABLE};
    size_t most = 2 * count_likely_entries(survey, best);
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        Table table = {start + layouts[i].words_before * size + layouts[i].bytes_before,
                       size + layouts[i].extra_bytes, USE_JUMP_TABLE};
        size_t count = count_likely_entries(survey, table);
        if (count > MAX(most, 1)) {
            best = table;
            most = count;
        }
    }
    return best;
}

// The size of the unconditional jump at the address, if it may be code. Otherwise 0.
static uint32_t jump_size(const Survey *survey, uint32_t address) {
    Region region = region_from(survey, address);
    CodeStep step = step_in(survey, region);
    const Instruction *instruction = step.code.instruction;
    return instruction && has_target(instruction) && !may_go_on(instruction) &&
                   may_be_code(survey, address) && may_be_code(survey, operand_in(step, 0, region))
               ? step.size
               : 0;
}

static void note_uses(Finder *finder, uint32_t address, uint32_t uses) {
    const Survey *survey = finder->survey;
    if (uses & USE_CODE && may_be_code(survey, address))
        reach(finder, address);
    static const Use jumps[] = {USE_JUMP_TABLE, USE_VECTOR, USE_JUMP_ROW};
    for (size_t i = 0; i < COUNT_OF(jumps); i++)
        if (uses & jumps[i]) {
            PUSH(finder->jump_tables, (Table){address, 0, jumps[i]});
            return;
        }
    if (uses & USE_POINTER_TABLE)
        PUSH(finder->pointer_tables,
             (Table){address, cpu_word_size(survey->cpu), USE_POINTER_TABLE});
}

// In "add hl,de" either may be the address, so a small number must be used as it is.
static void examine_operand(Finder *finder, CodeStep step, Region region) {
    uint32_t value = operand_in(step, 0, region),
             uses = trace_address(finder->survey, region.range.start).uses;
    if (value < LEAST_LIKELY_ADDRESS && !(uses & (USE_MEMORY | USE_CODE)))
        return;
    if (uses) {
        *region.marks |= HOLDS_ADDRESS;
        add_marks(finder->survey, value, HAS_LABEL);
    }
    if (finder->follows)
        note_uses(finder, value, uses);
}

// With the 0 at its end. It must look like text, unless the routine is known to search for that
// end.
static uint32_t message_size(Region region, bool is_searched) {
    enum { SHORTEST_MESSAGE = 3, LONGEST_MESSAGE = 1000 };
    uint32_t printable = 0, size = 0;
    for (; size < MIN(region_size(region), LONGEST_MESSAGE) && region.bytes[size]; size++)
        printable += (region.bytes[size] >= ' ' && region.bytes[size] <= '~') ||
                     is_one_of((char)region.bytes[size], "\r\n");
    bool is_text = printable >= SHORTEST_MESSAGE && printable >= size - size / 8;
    return (is_text || is_searched) && size < region_size(region) && !region.bytes[size] ? size + 1
                                                                                         : 0;
}

// A routine may take the bytes after its call for a table, a message or arguments. Moves `next`
// past those, and returns whether control goes on there.
static bool returns_from(Finder *finder, uint32_t call, uint32_t *next) {
    Trace trace = trace_address(finder->survey, call);
    if (trace.uses & USE_CODE || !(trace.uses & (USE_MEMORY | USE_JUMP_TABLE)))
        return true;
    if (trace.uses & USE_JUMP_TABLE) {
        PUSH(finder->jump_tables, (Table){*next, 0, USE_JUMP_TABLE});
        return false;
    }
    uint32_t message = message_size(region_from(finder->survey, *next), trace.skips_vary);
    *next += message ? message : trace.skipped;
    return message || trace.skipped;
}

// Takes the instruction or the padding at the address, and moves past it. Returns whether control
// goes on.
static bool take_next(Finder *finder, uint32_t *address) {
    Region region = region_from(finder->survey, *address);
    CodeStep step = step_in(finder->survey, region);
    const Instruction *instruction = step.code.instruction;
    if (!is_clear(region, instruction ? step.size : 1, IS_TAKEN)) {
        ++*address;
        return false;
    }
    uint32_t run = run_length(region, IS_TAKEN);
    bool is_padding = run >= (finder->follows ? REACHED_PADDING : SWEPT_PADDING);
    *address += is_padding ? run : step.size;
    if (!instruction || is_padding)
        return instruction && step.size == 1 && !is_branch(instruction);
    claim(region, step.size, STARTS_CODE);
    if (has_target(instruction))
        reach(finder, operand_in(step, 0, region));
    else if (has_word_operand(step.code))
        examine_operand(finder, step, region);
    if (finder->follows && instruction->flow == FLOW_CALL && !is_conditional(instruction))
        return returns_from(finder, region.range.start, address);
    return may_go_on(instruction);
}

static void follow_waiting(Finder *finder) {
    while (finder->followed < finder->waiting.count)
        for (uint32_t address = finder->waiting.items[finder->followed++];
             take_next(finder, &address);)
            continue;
}

// False at the end of the table.
static bool take_entry(Finder *finder, Table table) {
    const Survey *survey = finder->survey;
    Region region = region_from(survey, table.next);
    if (table.use == USE_JUMP_ROW) {
        if (!table.stride || jump_size(survey, table.next) != table.stride)
            return false;
        PUSH(finder->waiting, table.next);
        return true;
    }
    bool is_likely = is_likely_entry(survey, region, table.use);
    if (!is_likely && !is_hole(survey, table))
        return false;
    claim(region, cpu_word_size(survey->cpu), STARTS_WORD);
    if (!is_likely)
        return true;
    add_marks(survey, word_in(survey, region), HAS_LABEL);
    if (table.use != USE_POINTER_TABLE)
        reach(finder, word_in(survey, region));
    return table.use != USE_VECTOR;
}

// A label in the next entry is the start of something else. Any jump of a row may have one.
static bool meets_label(const Survey *survey, Table table) {
    return table.use != USE_JUMP_ROW &&
           !is_clear(region_from(survey, table.next + 1),
                     table.stride + cpu_word_size(survey->cpu) - 1, HAS_LABEL);
}

// The tables take turns, so that none runs on into what a later one leads to.
static void read_tables(Finder *finder, Tables *tables) {
    for (size_t i = 0; i < tables->count; i++) {
        Table table = tables->items[i];
        if (!table.stride && table.use == USE_JUMP_TABLE)
            table = likeliest_layout(finder->survey, table.next);
        else if (!table.stride && table.use == USE_JUMP_ROW)
            table.stride = jump_size(finder->survey, table.next);
        bool goes_on = take_entry(finder, table);
        follow_waiting(finder);
        if (goes_on && !meets_label(finder->survey, table))
            PUSH(*tables, (Table){table.next + table.stride, table.stride, table.use});
    }
    tables->count = 0;
}

static uint32_t next_in_row(const Survey *survey, uint32_t end) {
    Region rest = region_from(survey, end);
    uint32_t gap = 0;
    while (gap < MIN(region_size(rest), WIDEST_GAP) && !rest.bytes[gap])
        gap++;
    return end + gap;
}

// A row of absolute jumps is the way in for other programs, so nothing here may lead to it.
static void find_rows(Finder *finder, Range range) {
    const Survey *survey = finder->survey;
    uint32_t size = 1 + cpu_word_size(survey->cpu);
    for (uint32_t start = range.start, end; start < range.end; start = MAX(end, start + 1)) {
        size_t count = 0;
        for (end = start; jump_size(survey, end) == size; end = next_in_row(survey, end + size))
            count += marks_at(survey, end) & STARTS_CODE ? SHORTEST_ROW : 1;
        for (uint32_t at = start; count >= SHORTEST_ROW && at < end;
             at = next_in_row(survey, at + size))
            if (!(marks_at(survey, at) & STARTS_CODE))
                reach(finder, at);
    }
}

static void follow_flow(Finder *finder) {
    follow_waiting(finder);
    read_tables(finder, &finder->jump_tables);
    FOR_EACH (const Region, region, finder->survey->regions)
        find_rows(finder, region->range);
    follow_waiting(finder);
    read_tables(finder, &finder->jump_tables);
    read_tables(finder, &finder->pointer_tables);
}

// With no use to go by, a small or round number, or one that points into an instruction, is
// likely a count.
static void guess_address(const Survey *survey, Region region) {
    CodeStep step = step_in(survey, region);
    if (!has_word_operand(step.code))
        return;
    uint32_t value = operand_in(step, 0, region);
    uint8_t marks = marks_at(survey, value);
    if (value >= LEAST_LIKELY_ADDRESS && !(marks & IS_INSIDE) &&
        (value & UINT8_MAX || marks & HAS_LABEL)) {
        *region.marks |= HOLDS_ADDRESS;
        add_marks(survey, value, HAS_LABEL);
    }
}

static void finish_labels(const Survey *survey, Range range) {
    for (uint32_t address = range.start; address < range.end; address++) {
        uint8_t marks = marks_at(survey, address);
        if (marks & STARTS_CODE)
            guess_address(survey, region_from(survey, address));
        else if (marks & HAS_LABEL)
            add_marks(survey, start_of(survey, address), HAS_LABEL);
    }
}

void find_code(const Survey *survey, const uint32_t *entries, size_t entry_count) {
    Finder finder = {survey, .follows = entry_count};
    for (size_t i = 0; i < entry_count; i++)
        reach(&finder, entries[i]);
    if (finder.follows)
        follow_flow(&finder);
    FOR_EACH (const Region, region, survey->regions)
        for (uint32_t address = region->range.start;
             !finder.follows && address < region->range.end;)
            take_next(&finder, &address);
    FOR_EACH (const Region, region, survey->regions)
        finish_labels(survey, region->range);
    free(finder.waiting.items);
    free(finder.jump_tables.items);
    free(finder.pointer_tables.items);
}
