#include "asm/emit/jump.h"

#include "asm/emit/instruction.h"
#include "asm/emit/patch.h"
#include "asm/value/resolve.h"
#include "asm/value/symbol.h"

enum { NEIGHBOURHOOD = 132 };

static bool must_be_long(Assembler *as, Expr target) {
    size_t number = as->jump_count++;
    if (number == as->memory->long_jumps.count)
        PUSH(as->memory->long_jumps, false);
    Result result = value_now(as, target);
    int64_t distance;
    if (as->memory->long_jumps.items[number] ||
        (result.outcome == EVALUATED &&
         !jump_distance(as->counter.address, result.value, as->language.cpu, &distance)))
        return true;
    PUSH(as->jumps, (Jump){defer(as, target), number, as->counter.address, as->counter.stretch,
                           .cpu = as->language.cpu});
    return false;
}

void emit_shortest_jump(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    Shape condition = {MODE_NONE, REG_NONE};
    if (operand_count(as) == 2) {
        const Term *term = lone_term(statement, statement->operands.items, TERM_WORD);
        condition = (Shape){MODE_REGISTER, term ? as_register(term->word)->reg : REG_NONE};
    }
    const Instruction *absolute = find_jump("jp", condition, as->language.cpu),
                      *relative = find_jump("jr", condition, as->language.cpu);
    if (!absolute || LAST(statement->operands).wrap != WRAP_NONE) {
        error_at(
            as, place_at(as, operand_at(as, 0).column),
            "'jq' takes an address without brackets, perhaps after nz, z, nc, c, po, pe, p or m");
        return;
    }
    Expr values[MAX_VALUES] = {operand_at(as, operand_count(as) - 1)};
    emit_code(as, (Code){relative && !must_be_long(as, values[0]) ? relative : absolute, 0}, values,
              true);
}

static void measure(Assembler *as, Jump *jump) {
    int64_t target, distance;
    if (!final_value(as, jump->target, &target))
        return;
    bool reaches = jump_distance(jump->address, target, jump->cpu, &distance);
    jump->is_forward = distance >= 0;
    jump->slack = !reaches ? -1 : jump->is_forward ? INT8_MAX - distance : distance - INT8_MIN;
    const Term *term = jump->target->terms;
    const Name *label = jump->target->count == 1 && term->kind == TERM_SYMBOL
                            ? symbol_target(as, term->name)
                            : NULL;
    jump->moves_with_code =
        label && label->symbol.kind == SYMBOL_LABEL && label->stretch == jump->stretch;
}

// Whether a byte more in `grown` puts `jump` a byte further from its target.
static bool lies_across(const Assembler *as, const Jump *jump, const Jump *grown) {
    if (!jump->moves_with_code || jump->stretch != grown->stretch)
        return false;
    int64_t target = symbol_target(as, jump->target->terms->name)->symbol.value;
    return jump->is_forward ? jump->address < grown->address && grown->address < target
                            : target <= grown->address && grown->address < jump->address;
}

static bool are_near(const Jump *a, const Jump *b) {
    return a->stretch == b->stretch && llabs(a->address - b->address) <= NEIGHBOURHOOD;
}

// One longer jump can push its neighbours out of reach, and they theirs. Following that here saves
// a pass for each link of the chain.
static void lengthen(Assembler *as, Jump *first) {
    Jump *begin = as->jumps.items, *end = begin + as->jumps.count;
    VECTOR(Jump *) grown = {0};
    PUSH(grown, first);
    as->memory->long_jumps.items[first->number] = true;
    while (grown.count) {
        Jump *cause = grown.items[--grown.count], *jump = cause;
        while (jump > begin && are_near(jump - 1, cause))
            jump--;
        for (; jump < end && are_near(jump, cause); jump++) {
            bool *is_long = &as->memory->long_jumps.items[jump->number];
            if (!*is_long && lies_across(as, jump, cause) && --jump->slack < 0) {
                *is_long = true;
                PUSH(grown, jump);
            }
        }
    }
    free(grown.items);
}

void check_jumps(Assembler *as) {
    FOR_EACH (Jump, jump, as->jumps)
        measure(as, jump);
    FOR_EACH (Jump, jump, as->jumps)
        if (jump->slack < 0 && !as->memory->long_jumps.items[jump->number]) {
            unsettle(as, deferred_place(jump->target), NULL);
            lengthen(as, jump);
        }
}
