#include "isa/generator/steps.h"

#include "isa/generator/model.h"

// The kinds are in the order of this.
static size_t input_count(StepKind kind) {
    return kind >= STEP_STORE ? 2 : kind >= STEP_WRITE;
}

bool has_value(StepKind kind) {
    return !(BIT(kind) & (BIT(STEP_HALT) | BIT(STEP_WRITE) | BIT(STEP_IF) | BIT(STEP_JUMP) |
                          BIT(STEP_STORE) | BIT(STEP_OUTPUT)));
}

// Whether it is needed even if nothing uses its value.
static bool has_effect(StepKind kind) {
    return !has_value(kind) || kind == STEP_UNKNOWN || kind == STEP_LOAD || kind == STEP_INPUT;
}

static bool is_same_step(Step a, Step b) {
    return a.kind == b.kind && a.left == b.left && a.right == b.right && a.number == b.number;
}

Ref add_step(Steps *steps, Step step, uint32_t width) {
    require(input_count(step.kind) == (size_t)(step.left != 0) + (step.right != 0),
            "a meaning uses the value of something that has none", text_of(""));
    for (Ref earlier = 1; earlier < steps->count && !has_effect(step.kind); earlier++)
        if (is_same_step(steps->steps[earlier], step))
            return earlier;
    require(steps->count < MOST_STEPS, "a meaning is too long", text_of(""));
    steps->steps[steps->count] = step;
    steps->widths[steps->count] = (uint8_t)MIN(width, ANY_WIDTH);
    return (Ref)steps->count++;
}

Ref add_number(Steps *steps, int64_t number) {
    uint32_t width = number < 0 ? ANY_WIDTH : 0;
    while (width < ANY_WIDTH && number >> width)
        width++;
    return add_step(steps, (Step){STEP_NUMBER, .number = (int32_t)number}, width);
}

static bool is_number(const Steps *steps, Ref value, int64_t number) {
    return steps->steps[value].kind == STEP_NUMBER && steps->steps[value].number == number;
}

static uint32_t width_after(const Steps *steps, StepKind kind, Ref left, Ref right) {
    uint32_t first = steps->widths[left], second = steps->widths[right];
    bool is_fixed = steps->steps[right].kind == STEP_NUMBER && first != ANY_WIDTH;
    uint32_t shift = (uint32_t)steps->steps[right].number;
    switch (kind) {
    case STEP_ADD: return MAX(first, second) + 1;
    case STEP_SUBTRACT:
    case STEP_DIVIDE: return ANY_WIDTH;
    case STEP_MULTIPLY: return first + second;
    case STEP_AND: return MIN(first, second);
    case STEP_OR:
    case STEP_XOR: return MAX(first, second);
    case STEP_SHIFT_LEFT: return is_fixed ? first + shift : ANY_WIDTH;
    case STEP_SHIFT_RIGHT: return is_fixed ? first - MIN(first, shift) : first;
    case STEP_JOIN: return 16;
    case STEP_EXTEND: return 24;
    default: return 1;
    }
}

// What `xor a`, `or a` and `sbc a,a` do shows here, and so do the carries that are always 0.
Ref add_operator(Steps *steps, StepKind kind, Ref left, Ref right) {
    Step first = steps->steps[left], second = steps->steps[right];
    if (first.kind == STEP_NUMBER && second.kind == STEP_NUMBER)
        return add_number(steps, apply_operator(kind, first.number, second.number));
    if (left == right && (kind == STEP_XOR || kind == STEP_SUBTRACT))
        return add_number(steps, 0);
    if (left == right && (kind == STEP_AND || kind == STEP_OR))
        return left;
    if (is_number(steps, right, 0) &&
        BIT(kind) & (BIT(STEP_ADD) | BIT(STEP_SUBTRACT) | BIT(STEP_OR) | BIT(STEP_XOR)))
        return left;
    if (is_number(steps, left, 0) && kind == STEP_OR)
        return right;
    if (kind == STEP_AND && steps->widths[left] < 31 && second.kind == STEP_NUMBER &&
        !(~second.number & ((1 << steps->widths[left]) - 1)))
        return left;
    int64_t low_width = first.kind == STEP_JOIN ? 8 : first.kind == STEP_EXTEND ? 16 : 0;
    if (low_width && kind == STEP_AND && is_number(steps, right, (1 << low_width) - 1))
        return first.right;
    if (low_width && kind == STEP_SHIFT_RIGHT && is_number(steps, right, low_width))
        return first.left;
    if (first.kind == STEP_EXTEND && kind == STEP_AND && is_number(steps, right, UINT8_MAX))
        return add_operator(steps, kind, first.right, right);
    return add_step(steps, (Step){(uint8_t)kind, left, right, .number = 0},
                    width_after(steps, kind, left, right));
}

Ref add_cut(Steps *steps, Ref value, uint32_t width) {
    return add_operator(steps, STEP_AND, value, add_number(steps, (1 << width) - 1));
}

Ref read_cell(Steps *steps, Cell cell) {
    // Counting may carry R beyond its width.
    uint32_t width = cell == CELL_R ? 32 : cell_width(cell);
    return steps->contents[cell]
               ? steps->contents[cell]
               : add_step(steps, (Step){STEP_READ, .number = (int32_t)cell}, width);
}

Ref write_cell(Steps *steps, Cell cell, Ref value) {
    steps->contents[cell] = add_cut(steps, value, cell_width(cell));
    add_step(steps, (Step){STEP_WRITE, steps->contents[cell], .number = (int32_t)cell}, 0);
    return steps->contents[cell];
}

static void mark_needed(const Steps *steps, size_t cell_count, bool *is_needed) {
    bool is_overwritten[ALL_CELLS] = {0};
    for (size_t i = steps->count; --i;) {
        const Step *step = &steps->steps[i];
        is_needed[i] |= has_effect(step->kind);
        if (step->kind == STEP_WRITE) {
            is_needed[i] = !is_overwritten[step->number] && (size_t)step->number < cell_count;
            is_overwritten[step->number] = true;
        }
        if (step->kind == STEP_IF)
            memset(is_overwritten, 0, sizeof is_overwritten);
        is_needed[step->left] |= is_needed[i];
        is_needed[step->right] |= is_needed[i];
    }
}

Steps pruned(const Steps *steps, size_t cell_count) {
    bool is_needed[MOST_STEPS] = {0};
    mark_needed(steps, cell_count, is_needed);
    Steps kept = {.count = 1};
    Ref moved[MOST_STEPS] = {0};
    for (size_t i = 1; i < steps->count; i++) {
        Step step = steps->steps[i];
        step.left = moved[step.left];
        step.right = moved[step.right];
        if (step.kind == STEP_READ && (size_t)step.number >= cell_count)
            step = (Step){STEP_UNKNOWN, .number = steps->widths[i]};
        if (is_needed[i])
            moved[i] = add_step(&kept, step, steps->widths[i]);
    }
    return kept;
}

const Step *find_step(const Steps *steps, StepKind kind) {
    for (size_t i = steps->count; --i;)
        if (steps->steps[i].kind == kind)
            return &steps->steps[i];
    return NULL;
}

const Step *find_write(const Steps *steps, Cell cell) {
    for (size_t i = steps->count; --i;)
        if (steps->steps[i].kind == STEP_WRITE && steps->steps[i].number == (int32_t)cell)
            return &steps->steps[i];
    return NULL;
}

bool is_same_steps(const Steps *a, const Steps *b) {
    size_t same = 0;
    while (a->count == b->count && same < a->count && is_same_step(a->steps[same], b->steps[same]))
        same++;
    return same == b->count;
}
