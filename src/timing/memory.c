#include "timing/memory.h"

#include "timing/floating.h"

enum {
    // Below this, a bare number is more likely a constant or a system address than the program's.
    FIRST_OWN_ADDRESS = 0x100,
    // A pointer that may be in more places than this counts as not known.
    WIDEST_POINTER = PAGE_SIZE / 2,
    LONGEST_PATCH = 1024,
};

// Such an access may be in another page, on the KC160 or the eZ80.
static bool is_far(const Site *site) {
    return code_page(site_code(site)) || site_instruction(site)->slots[0].kind == SLOT_TRIPLE ||
           site->is_crosswise;
}

// The address in the page of the site's data. `room` holds it if it is another.
static const Value *in_data_page(const Site *site, const Value *address, Value *room) {
    if (!(site->data_page || site->is_crosswise) || address->symbol == SYMBOL_STACK)
        return address;
    Value mask = constant_value(UINT16_MAX), page = constant_value((int32_t)data_page(site));
    *room = address->most > UINT16_MAX ? operate(STEP_AND, address, &mask) : *address;
    *room = operate(STEP_ADD, room, &page);
    return room;
}

static Value stored_or_unknown(Proof *proof, const State *state, uint32_t key) {
    const Value *stored = find_stored(state, key);
    return named_value(stored ? *stored : unknown_value(8), &proof->symbols);
}

// The image may hold a variable's first value, so only a jump believes what is read there.
static void tie_to_table(Proof *proof, const Site *site, const Value *address, Value *value) {
    CodeMap *map = proof->map;
    uint32_t anchor = anchor_at(map, (uint32_t)address->least, fixed_space(site->location.space));
    if (!anchor || map->marks[anchor - 1] & (MARK_WRITTEN | MARK_LINKED) ||
        site_instruction(site)->slots[0].kind == SLOT_WORD)
        return;
    value->tie = TIE_TABLE;
    value->offset = (uint8_t)map->program->image.bytes.data[anchor - 1];
    note_use(map, anchor - 1, proof->stamp);
}

static bool is_blind(const Value *address) {
    return (int64_t)address->most - address->least >= WIDEST_POINTER;
}

static bool may_read_stack_pointer(const State *state, const Value *address) {
    for (const Stored *stored = state->stored; stored < state->stored + state->stored_count;
         stored++)
        if (points_into_stack(&stored->value) &&
            (points_into_stack(address) ||
             (!is_blind(address) && may_be(address, (int32_t)stored->key))))
            return true;
    return false;
}

Value load_byte(Proof *proof, State *state, const Site *site, const Value *address) {
    Value room;
    address = in_data_page(site, address, &room);
    uint32_t key;
    bool has_key = !is_far(site) && key_of(address, &key);
    const Value *stored = has_key ? find_stored(state, key) : NULL;
    if (stored)
        return *stored;
    Value value = unknown_value(8);
    value.choice = address->choice;
    value.is_copy = !points_into_stack(address);
    value.anchor = value.is_copy ? pointer_anchor(address) : 0;
    if (has_key && key < ON_STACK && proof->reads_tables)
        tie_to_table(proof, site, address, &value);
    // What was popped is not followed, but is still there.
    state->has_leaked |=
        has_key ? key >= ON_STACK && (int16_t)key < 0 : may_read_stack_pointer(state, address);
    return named_value(value, &proof->symbols);
}

Value live_operand(Proof *proof, const State *state, const Site *site, size_t slot) {
    Code code = site_code(site);
    SlotKind kind = code.instruction->slots[slot].kind;
    uint32_t offset = operand_offset(site, slot);
    const uint8_t *marks = proof->map->marks + site->index + offset;
    size_t size = slot_size(code_slot_kind(code, slot));
    int changes =
        size ? (marks[0] | marks[size / 2] | marks[size - 1]) & (MARK_WRITTEN | MARK_LINKED) : 0;
    if (!changes) {
        Value value = constant_value(site_operand(proof->map, site, slot));
        value.anchor = site->anchor;
        return value;
    }
    if (kind == SLOT_DISPLACEMENT)
        return (Value){.least = INT8_MIN, .most = INT8_MAX};
    if (changes == MARK_LINKED)
        return linked_operand(proof->map, site, slot);
    if (kind != SLOT_BYTE && kind != SLOT_WORD)
        return unknown_value(kind == SLOT_SWAPPED ? 16 : 24);
    if (changes & MARK_LINKED || is_floating(site->location.space))
        return unknown_value(8 * (uint32_t)size);
    Value bytes[3];
    for (uint32_t i = 0; i < size; i++)
        bytes[i] = marks[i] & MARK_WRITTEN
                       ? stored_or_unknown(proof, state, site->location.address + offset + i)
                       : constant_value(site_operand(proof->map, site, slot) >> 8 * i & UINT8_MAX);
    return named_value(joined_bytes(bytes, size), &proof->symbols);
}

void mark_written(CodeMap *map, uint32_t index) {
    map->surprises += map->uses[index] && !(map->marks[index] & MARK_WRITTEN);
    map->marks[index] |= MARK_WRITTEN;
}

// A loop names the same ones again and again.
void add_suspect(Proof *proof, Range range) {
    enum { COMPARED = 16 };
    for (size_t i = proof->suspects.count; i && proof->suspects.count - i < COMPARED; i--) {
        Range *known = &proof->suspects.items[i - 1];
        if (known->start <= range.end && range.start <= known->end) {
            *known = (Range){MIN(known->start, range.start), MAX(known->end, range.end)};
            return;
        }
    }
    PUSH(proof->suspects, range);
}

// A store, as far as it matters to the image.
typedef struct {
    Range addresses;
    uint32_t anchor;
    uint32_t source; // the anchor that the byte was read through
    bool is_certain;
} Hit;

static bool piece_has(const Piece *piece, uint32_t anchor) {
    return anchor - 1 - piece->index < piece->size;
}

// Whether it copies an overlay to where that runs.
static bool is_installation(const CodeMap *map, const Piece *piece, Hit hit) {
    if (piece->is_storage || !piece->start.space.overlay || !hit.source ||
        (hit.anchor && hit.anchor != hit.source))
        return false;
    Pieces pieces = pieces_near(map, hit.addresses.start);
    FOR_EACH (const Piece, other, pieces)
        if (!other->is_storage && other->start.space.overlay && piece_has(other, hit.source))
            return true;
    return false;
}

// A label says which of the banks or overlays at its address is meant.
static void hit_page(Proof *proof, Hit hit) {
    Pieces pieces = pieces_near(proof->map, hit.addresses.start);
    const Piece *named = NULL;
    FOR_EACH (const Piece, piece, pieces)
        named = piece_has(piece, hit.anchor) ? piece : named;
    FOR_EACH (const Piece, piece, pieces) {
        uint32_t start = MAX(hit.addresses.start, piece->start.address),
                 end = MIN(hit.addresses.end, piece->start.address + piece->size),
                 shift = piece->index - piece->start.address;
        bool is_rival = named && !is_same_space(named->start.space, piece->start.space) &&
                        start < named->start.address + named->size && end > named->start.address;
        if (start >= end || is_rival || is_floating(piece->start.space) ||
            is_installation(proof->map, piece, hit))
            continue;
        for (uint32_t address = start; hit.is_certain && address < end; address++)
            mark_written(proof->map, address + shift);
        if (!hit.is_certain)
            add_suspect(proof, (Range){start + shift, end + shift});
    }
}

// With no telling how far a pointer into code has moved, it may hit any of the code that follows.
// In an object that is so of any pointer that a loop moves, and it may as well go back.
static void hit_following_code(CodeMap *map, uint32_t index) {
    size_t end = MIN(index + LONGEST_PATCH, map->program->image.bytes.length);
    for (size_t back = map->program->is_object ? MIN(index, LONGEST_PATCH) : 0;
         back && map->marks[index - 1] & MARK_CODE; back--)
        index--;
    for (; index < end && map->marks[index] & MARK_CODE; index++)
        if (!(map->marks[index] & MARK_WRITTEN))
            mark_written(map, index);
}

static void hit_image(Proof *proof, const State *state, const Value *address, const Value *value) {
    uint32_t anchor = pointer_anchor(address), source = value->is_copy ? value->anchor : 0;
    bool is_into_code = anchor && proof->map->marks[anchor - 1] & MARK_CODE;
    Location linked;
    if (floating_location(address, &linked)) {
        anchor = anchor_at(proof->map, linked.address, linked.space);
        if (anchor)
            mark_written(proof->map, anchor - 1);
        return;
    }
    if (is_blind(address)) {
        if (is_into_code && source != anchor)
            hit_following_code(proof->map, anchor - 1);
        return;
    }
    uint32_t circle = address->tie == TIE_LONG ? LONG_CIRCLE : WORD_CIRCLE;
    bool is_sure = is_constant(address) || fact_about(state, address->symbol, circle).is_swept;
    bool is_certain = is_into_code || (is_sure && (anchor || address->least >= FIRST_OWN_ADDRESS));
    for (uint32_t start = (uint32_t)address->least, end; start <= (uint32_t)address->most;
         start = end) {
        end = MIN((start / MAP_PAGE + 1) * MAP_PAGE, (uint32_t)address->most + 1);
        hit_page(proof, (Hit){{start, end}, anchor, source, is_certain});
    }
}

static bool may_hit_stack(const State *state, const Value *address) {
    return points_into_stack(address) || (is_blind(address) && state->has_leaked);
}

// A pointer that is not known is trusted to miss the stack, and a stack pointer that was saved.
static void forget_reachable(State *state, const Value *address) {
    bool reaches_stack = may_hit_stack(state, address);
    for (size_t i = state->stored_count; i--;) {
        Stored *stored = &state->stored[i];
        if (stored->key >= ON_STACK ? reaches_stack
                                    : may_be(address, (int32_t)stored->key) &&
                                          !(is_blind(address) && points_into_stack(&stored->value)))
            forget(state, stored);
    }
}

void store_byte(Proof *proof, State *state, const Site *site, const Value *address,
                const Value *value) {
    Value room;
    address = in_data_page(site, address, &room);
    if (site->is_crosswise)
        forget_variables(state);
    uint32_t key;
    bool has_key = key_of(address, &key);
    if (has_key && key >= ON_STACK) {
        proof->has_caller_store |= (int16_t)key >= state->word_size;
        remember(state, key, value);
        return;
    }
    proof->stores++;
    proof->has_caller_store |= may_hit_stack(state, address) || address->symbol == SYMBOL_CALLER;
    proof->has_blind_store |= is_blind(address);
    if (has_key && !is_far(site)) {
        remember(state, key, value);
    } else {
        forget_reachable(state, address);
        state->has_leaked |= points_into_stack(value);
    }
    if (!proof->is_guessing && !points_into_stack(address))
        hit_image(proof, state, address, value);
}
