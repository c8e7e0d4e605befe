#include "timing/code_map.h"

#include "isa/meaning.h"
#include "timing/floating.h"

// Data is followed as code only if an assembled instruction comes this soon after it.
enum { LONGEST_DATA = 256 };
enum { SMALLEST_WINDOW = 0x2000, SIGNPOST_DISTANCE = 8 };

// The pieces that hold an address. Of several in one space, the last is what the image has.
typedef struct {
    const Piece *wanted, *any;
    bool is_wanted_clear, is_any_clear;
} Holders;

static Holders holders_of(const CodeMap *map, Location location, bool takes_storage) {
    Holders found = {NULL, NULL, true, true};
    Pieces pieces = pieces_near(map, location.address);
    FOR_EACH (const Piece, piece, pieces) {
        if (location.address - piece->start.address >= piece->size ||
            (piece->is_storage && !takes_storage) ||
            space_base(piece->start.space) != space_base(location.space))
            continue;
        bool is_vague = piece->start.space.overlay == LAST_OVERLAY || map->program->image.is_stream;
        found.is_any_clear &=
            !found.any || (is_same_space(found.any->start.space, piece->start.space) && !is_vague);
        found.any = piece;
        if (is_same_space(piece->start.space, location.space)) {
            found.is_wanted_clear &= !found.wanted || !is_vague;
            found.wanted = piece;
        }
    }
    return found;
}

static const Piece *clear_holder(Holders found) {
    return found.wanted         ? found.is_wanted_clear ? found.wanted : NULL
           : found.is_any_clear ? found.any
                                : NULL;
}

uint32_t anchor_at(const CodeMap *map, uint32_t address, Space space) {
    const Piece *piece = clear_holder(holders_of(map, (Location){address, space}, true));
    return piece ? 1 + piece->index + address - piece->start.address : 0;
}

// The position in `sites` of the last that starts at or before the byte.
static size_t position_from(const CodeMap *map, size_t position, size_t index) {
    while (position + 1 < map->site_count && map->sites[position + 1].index <= index)
        position++;
    return position;
}

static size_t site_position(const CodeMap *map, uint32_t index) {
    return position_from(map, map->signposts[index / SIGNPOST_DISTANCE], index);
}

const LineRecord *record_holding(const CodeMap *map, uint32_t index) {
    return map->sites[site_position(map, index)].record;
}

uint32_t first_used(const CodeMap *map, Range range, uint32_t stamp) {
    uint32_t index = range.start;
    while (index < range.end && map->uses[index] < stamp)
        index += map->page_uses[index / MAP_PAGE] < stamp ? MAP_PAGE - index % MAP_PAGE : 1;
    return MIN(index, range.end);
}

// The CPU of the instruction that the record is, or that its data leads to. CPU_NONE for none.
static Cpu cpu_at(const CodeMap *map, size_t position, Location location, uint32_t index) {
    for (; position < map->site_count; position++) {
        const LineRecord *record = map->sites[position].record;
        if (record->location.address - location.address != record->index - index ||
            record->index > index + LONGEST_DATA)
            break;
        if (record_instruction(record))
            return record->cpu;
    }
    return CPU_NONE;
}

// A constant with a name, or "table-1", may well point at code without meaning it.
static uint32_t operand_anchor(const CodeMap *map, const Site *site) {
    const LineRecord *record = site->record;
    const Instruction *instruction = record_instruction(record);
    if (record->reference == REFERS_BY_NUMBER || is_branch(instruction) ||
        instruction->slots[0].kind != SLOT_WORD)
        return 0;
    Location named = {operand_address(site),
                      record->names_label ? record->target : record->location.space};
    linked_location(map, site, &named);
    uint32_t anchor = anchor_at(map, named.address, named.space);
    uint8_t marks = anchor ? map->marks[anchor - 1] : 0;
    bool is_meant = instruction->spellings[SYNTAX_ZILOG].operands[1].mode != MODE_VALUE ||
                    (record->reference == REFERS_BY_NAME &&
                     (record->names_label || is_floating(named.space) || marks & MARK_OPERAND));
    return is_meant || !(marks & MARK_CODE) ? anchor : 0;
}

static void decode_operand(const CodeMap *map, Site *site, const uint8_t *bytes) {
    const Instruction *instruction = site_instruction(site);
    Location linked;
    site->operand = (int32_t)step_value(site_step(site), 0, bytes, site->location.address);
    if (linked_location(map, site, &linked))
        site->operand = (int32_t)linked.address;
    // A restart goes to the page of the data.
    if (instruction->flow == FLOW_CALL && !code_suffix(site_code(site)) &&
        instruction->slots[0].kind == SLOT_LITERAL)
        site->operand += (int32_t)data_page(site);
}

static void decode(CodeMap *map, Site *site) {
    const Image *image = &map->program->image;
    uint8_t bytes[LONGEST_STEP] = {0};
    memcpy(bytes, image->bytes.data + site->index,
           MIN(sizeof bytes, image->bytes.length - site->index));
    const LineRecord *record = site->record;
    bool is_assembled = record_instruction(record) && record->index == site->index;
    CodeStep step = is_assembled ? (CodeStep){record_code(record), (uint8_t)record->size, false}
                                 : code_step(bytes, sizeof bytes, site->cpu);
    // Its bytes must be the ones that lie after its address, which an `org` may have replaced.
    for (uint32_t i = 1; i < step.size && (!is_assembled || image->has_overlap); i++)
        if (anchor_at(map, site->location.address + i, site->location.space) !=
            site->index + i + 1) {
            site->fault = is_assembled ? FAULT_MODIFIED : FAULT_DATA;
            return;
        }
    site->code = packed_code(step.code);
    site->size = step.size;
    site->is_twin = step.is_twin;
    if (!has_code(site))
        return;
    site->is_crosswise = meaning_cpu(step.code, site->cpu) != site->cpu;
    if (site->cpu == CPU_EZ80 || site->is_crosswise)
        site->data_page = (uint8_t)(site->location.address / PAGE_SIZE);
    if (step.code.instruction->slots[0].kind)
        decode_operand(map, site, bytes);
    if (is_assembled)
        site->anchor = operand_anchor(map, site);
}

static Site *other_site(CodeMap *map, size_t position, Location location, uint32_t index) {
    if (map->other_sites[index])
        return map->other_sites[index];
    Site *site = map->other_sites[index] = NEW(&map->arena, Site);
    *site = (Site){.fault = FAULT_DATA, .location = location, .index = index};
    site->cpu = (uint8_t)cpu_at(map, position, location, index);
    if (site->cpu != CPU_NONE) {
        site->record = map->sites[position].record;
        decode(map, site);
        map->has_other_calls |= has_code(site) && site_instruction(site)->flow == FLOW_CALL;
    }
    return site;
}

static Site *site_in_image(CodeMap *map, Location location, uint32_t index) {
    size_t position = site_position(map, index);
    Site *site = &map->sites[position];
    if (!site->record || site->index != index || !record_instruction(site->record))
        return other_site(map, position, location, index);
    if (!site->is_decoded) {
        site->is_decoded = true;
        site->location = location;
        site->cpu = site->record->cpu;
        decode(map, site);
    }
    return site;
}

static Site *site_in_piece(CodeMap *map, const Piece *piece, uint32_t address) {
    return site_in_image(map, (Location){address, piece->start.space},
                         piece->index + address - piece->start.address);
}

static Site *dead_end(CodeMap *map, Location location, FaultKind fault) {
    return arena_copy(&map->arena, &(Site){.fault = (uint8_t)fault, .location = location},
                      sizeof(Site));
}

static Site *site_at(CodeMap *map, Location location) {
    Holders found = holders_of(map, location, false);
    const Piece *piece = clear_holder(found);
    return piece ? site_in_piece(map, piece, location.address)
                 : dead_end(map, location, found.any ? FAULT_AMBIGUOUS : FAULT_OUTSIDE);
}

Site *site_of_record(CodeMap *map, const LineRecord *record) {
    const Image *image = &map->program->image;
    return image->has_overlap && !image->is_stream
               ? site_at(map, record->location)
               : site_in_image(map, record->location, record->index);
}

Site *assembled_site(CodeMap *map, size_t position) {
    if (position >= map->site_count || !record_instruction(map->sites[position].record))
        return NULL;
    Site *site = &map->sites[position];
    if (!site->is_decoded || map->program->image.has_overlap)
        site = site_of_record(map, site->record);
    return has_code(site) ? site : NULL;
}

Site *site_of_point(CodeMap *map, CodePoint point) {
    Site *site = site_at(map, point.location);
    for (size_t i = 0; site->fault == FAULT_AMBIGUOUS && point.order && i < map->site_count; i++)
        if (record_order(map->sites[i].record) >= point.order &&
            is_same_location(map->sites[i].record->location, point.location))
            return site_of_record(map, map->sites[i].record);
    return site;
}

// The code that was assembled along with `from` is meant, if the address lies in that.
static Site *site_near(CodeMap *map, const Site *from, uint32_t address) {
    const Image *image = &map->program->image;
    if (is_floating(from->location.space))
        return site_at(map, plain_location(address));
    Pieces pieces = pieces_near(map, address);
    FOR_EACH (const Piece, piece, pieces)
        if (!piece->is_storage && address - piece->start.address < piece->size &&
            from->index - piece->index < piece->size && (image->is_stream || !image->has_overlap))
            return site_in_piece(map, piece, address);
    return site_at(map, (Location){address, from->location.space});
}

// Whether the two cannot be in memory at the same time. What follows an `org` in a stream may be
// several banks, which are switched one by one.
static bool are_rivals(const CodeMap *map, const Site *from, const Site *to) {
    Space own = from->location.space, other = to->location.space;
    if (!has_code(to) || is_same_space(own, other) || is_floating(own) || is_floating(other))
        return false;
    if (own.bank == other.bank || own.bank == NO_BANK || other.bank == NO_BANK)
        return holders_of(map, (Location){from->location.address, other}, false).wanted &&
               (!map->program->image.is_stream ||
                from->location.address / SMALLEST_WINDOW == to->location.address / SMALLEST_WINDOW);
    const Bank *banks = map->program->banks.items;
    return (map->program->image.is_stream || (!own.overlay && !other.overlay)) &&
           bank_covers(banks[own.bank], to->location.address) &&
           bank_covers(banks[other.bank], from->location.address);
}

static Site *reached_from(CodeMap *map, const Site *from, Site *to) {
    if (has_code(to) && cpu_word_size(to->cpu) != cpu_word_size(from->cpu))
        return dead_end(map, to->location, FAULT_MODE);
    return are_rivals(map, from, to) ? dead_end(map, to->location, FAULT_RIVAL) : to;
}

Site *site_linked(CodeMap *map, const Site *branch, Location location) {
    return reached_from(map, branch, site_at(map, location));
}

Junction *edit_junction(CodeMap *map, Site *site) {
    if (!site->junction) {
        site->junction = (uint32_t)map->junctions.count;
        PUSH(map->junctions, (Junction){0});
    }
    return &map->junctions.items[site->junction];
}

Site *find_site_after(CodeMap *map, Site *site) {
    if (junction_of(map, site)->next)
        return junction_of(map, site)->next;
    Location after = location_after(site->location, site->size);
    Site *next = is_floating(after.space) ? site_linked(map, site, after)
                                          : site_computed(map, site, after.address);
    site->leads_to_neighbour = site->is_decoded && next == site + 1;
    if (!site->leads_to_neighbour)
        edit_junction(map, site)->next = next;
    return next;
}

Site *site_before(CodeMap *map, const Site *site) {
    size_t position = site_position(map, site->index);
    Site *earlier = position ? assembled_site(map, position - 1) : NULL;
    return earlier && site_after(map, earlier) == site ? earlier : NULL;
}

Site *site_named(CodeMap *map, Site *branch) {
    Site *target = junction_of(map, branch)->target;
    if (target || !has_code(branch) || !site_instruction(branch)->slots[0].kind ||
        !is_branch(site_instruction(branch)))
        return target;
    Location named = {(uint32_t)branch->operand, branch->record->target};
    bool names_other = linked_location(map, branch, &named) ||
                       (branch->record->index == branch->index && branch->record->names_label &&
                        !is_same_space(named.space, branch->location.space));
    target = reached_from(
        map, branch, names_other ? site_at(map, named) : site_near(map, branch, named.address));
    edit_junction(map, branch)->target = target;
    return target;
}

Site *site_computed(CodeMap *map, const Site *branch, uint32_t address) {
    return reached_from(map, branch,
                        site_near(map, branch,
                                  cpu_moved(branch->cpu, branch->location.address,
                                            (int32_t)(address - branch->location.address))));
}

void clear_fence(CodeMap *map) {
    while (map->fenced.count)
        map->fenced.items[--map->fenced.count]->is_fenced = false;
}

void fence_site(CodeMap *map, Site *site) {
    site->is_fenced = true;
    PUSH(map->fenced, site);
}

static void add_piece(CodeMap *map, Piece piece) {
    for (uint32_t page = piece.start.address / MAP_PAGE;
         page < map->page_count && page * MAP_PAGE < piece.start.address + piece.size; page++)
        PUSH(map->pages[page], piece);
}

static void add_segment(CodeMap *map, const Segment *segment) {
    add_piece(map, (Piece){segment->start, segment->size, segment->index, false});
    Location stored = {segment->position, {segment->start.space.bank, NO_OVERLAY}};
    uint16_t base = base_at_position(segment->position);
    if (base)
        stored = (Location){segment->position - area_position(base), base_space(base)};
    if (stored.space.bank != NO_BANK && !map->program->image.is_stream) {
        const Bank *bank = &map->program->banks.items[stored.space.bank];
        stored.address += bank->address - bank->number * bank->size;
    }
    if (segment->start.space.overlay &&
        (stored.address != segment->start.address || base != space_base(segment->start.space)))
        add_piece(map, (Piece){stored, segment->size, segment->index, true});
}

static void mark_instruction(CodeMap *map, const LineRecord *record) {
    uint32_t opcodes = step_opcodes(step_of_code(record_code(record)));
    map->has_bounds |= record->head->claims && record->head->claims->has_bound;
    for (uint32_t i = 0; i < record->size; i++)
        map->marks[record->index + i] |= opcodes & BIT(i) ? MARK_CODE : MARK_CODE | MARK_OPERAND;
}

static void mark_target(CodeMap *map, const LineRecord *record) {
    Code code = record_code(record);
    Site *target = is_branch(code.instruction)
                       ? site_named(map, site_in_image(map, record->location, record->index))
                       : NULL;
    if (target && has_code(target)) {
        map->marks[target->index] |=
            MARK_TARGET | (code.instruction->flow == FLOW_CALL ? MARK_CALLED : MARK_JUMPED_TO);
        edit_junction(map, target)->arrivals++;
    }
}

static void list_sites(CodeMap *map) {
    size_t count = 0;
    FOR_EACH (const LineRecord, record, map->program->records)
        count += record->size > 0;
    map->sites = allocate_sparse(count + 1, sizeof *map->sites);
    FOR_EACH (const LineRecord, record, map->program->records) {
        if (record->size)
            map->sites[map->site_count++] = (Site){record, .index = record->index};
        if (record->size && record_instruction(record))
            mark_instruction(map, record);
    }
}

static void put_up_signposts(CodeMap *map, size_t byte_count) {
    map->signposts = allocate(byte_count / SIGNPOST_DISTANCE + 1, sizeof *map->signposts);
    for (size_t index = 0, position = 0; index < byte_count; index += SIGNPOST_DISTANCE) {
        position = position_from(map, position, index);
        map->signposts[index / SIGNPOST_DISTANCE] = (uint32_t)position;
    }
}

void code_map_build(CodeMap *map, const Program *program) {
    size_t size = program->image.bytes.length + MAX_INSTRUCTION_SIZE;
    bool is_wide = program->cpus_used & (BIT(CPU_KC160) | EZ80_CPUS);
    *map = (CodeMap){.program = program,
                     .page_count = (is_wide ? ADDRESS_LIMIT : PAGE_SIZE) / MAP_PAGE,
                     .marks = allocate(size, sizeof *map->marks),
                     .uses = allocate(size, sizeof *map->uses),
                     .page_uses = allocate(size / MAP_PAGE + 1, sizeof *map->page_uses),
                     .other_sites = allocate_sparse(size, sizeof(Site *))};
    map->pages = allocate(map->page_count, sizeof *map->pages);
    FOR_EACH (const Segment, segment, program->image.segments)
        if (!segment->is_padding)
            add_segment(map, segment);
    FOR_EACH (const Relocation, relocation, program->object.relocations)
        memset(map->marks + relocation->index, MARK_LINKED, relocation_size(relocation));
    PUSH(map->junctions, (Junction){0});
    list_sites(map);
    put_up_signposts(map, size);
    for (size_t i = 0; i < map->site_count; i++)
        if (record_instruction(map->sites[i].record))
            mark_target(map, map->sites[i].record);
}

void code_map_free(CodeMap *map) {
    for (size_t page = 0; page < map->page_count; page++)
        free(map->pages[page].items);
    free(map->pages);
    free(map->signposts);
    free(map->junctions.items);
    free(map->fenced.items);
    free(map->other_sites);
    free(map->marks);
    free(map->uses);
    free(map->page_uses);
    free(map->sites);
    arena_free(&map->arena);
}
