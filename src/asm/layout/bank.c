#include "asm/layout/bank.h"

#include "asm/layout/section.h"

// A bank that is opened again goes on where it was left.
static uint32_t switch_bank(Layout *layout, Bank next) {
    Bank *current = &layout->bank;
    if (current->number != NO_BANK)
        layout->bank_uses.items[current->number].resume = (uint32_t)layout->position.address;
    while (layout->program->banks.count <= next.number) {
        PUSH(layout->program->banks, (Bank){.number = NO_BANK});
        PUSH(layout->bank_uses, (BankUse){0});
    }
    Bank *known = &layout->program->banks.items[next.number];
    BankUse *use = &layout->bank_uses.items[next.number];
    use->resume += next.address - known->address;
    *current = *known = next;
    layout->position.space = (Space){next.number, NO_OVERLAY};
    return use->resume;
}

// Banks of one size cannot overlap, so only a change of size needs the search.
static bool check_bank_is_clear(Layout *layout, int64_t number, int64_t size) {
    layout->have_banks_mixed_sizes |= layout->bank.number != NO_BANK && layout->bank.size != size;
    for (size_t i = 0; layout->have_banks_mixed_sizes && i < layout->program->banks.count; i++) {
        const Bank *other = &layout->program->banks.items[i];
        int64_t start = (int64_t)other->number * other->size;
        if (other->number != NO_BANK &&
            (other->number == number
                 ? other->size != size
                 : start < (number + 1) * size && number * size < start + other->size))
            return refuse(layout->pass, "with this size, the bank clashes with bank %d of %u bytes",
                          other->number, other->size);
    }
    return true;
}

void open_bank(Layout *layout) {
    Pass *pass = layout->pass;
    // There, the program's banks are a device's pages.
    if (layout->program->image.is_stream) {
        refuse(pass, "'bank' cannot place bytes when the output is a stream");
        return;
    }
    int64_t number, size, address = address_operand(layout, 1);
    if (!layout_value_in(layout->guesses, operand_at(pass, 2), "the size of this bank",
                         (Span){1, address_limit(pass) - address}, &size) ||
        !layout_value_in(layout->guesses, operand_at(pass, 0), "the number of a bank of this size",
                         (Span){0, MIN(IMAGE_LIMIT / size, NO_BANK) - 1}, &number) ||
        !check_outside_blocks(layout) || !check_bank_is_clear(layout, number, size))
        return;
    leave_section(layout);
    layout->sections.has_new_bank = true;
    move_to(layout,
            switch_bank(layout, (Bank){(uint16_t)number, (uint32_t)address, (uint32_t)size}));
    layout->offset = number * size - address;
    layout->limit = 0;
    layout->program->image.banks_end =
        MAX(layout->program->image.banks_end, (uint32_t)((number + 1) * size));
}
