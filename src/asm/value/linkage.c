#include "asm/value/linkage.h"

#include <inttypes.h>

enum { SYMBOL_REACH = 1 << 24 };

void define_extern(Links *links, Name *link) {
    Object *object = &links->program->object;
    if (object->externs.count == EXTERN_LIMIT) {
        error_at(links->pass, (Place){0}, "an object may have %d externs", EXTERN_LIMIT);
        return;
    }
    link->symbol.kind = SYMBOL_CONSTANT;
    link->symbol.space = main_space;
    link->symbol.relation.base = (uint16_t)(FIRST_EXTERN + object->externs.count);
    link->defined_pass = links->names->pass;
    symbol_set(link, 0);
    PUSH(object->externs, link->symbol.text);
}

void list_publics(Links *links) {
    FOR_EACH (const Offer, offer, links->given) {
        const Symbol *symbol = &offer->name->symbol;
        if (offer->name->state != VALUE_KNOWN)
            continue;
        if (symbol->relation.part || symbol->relation.base >= FIRST_EXTERN)
            error_at(links->pass, offer->place,
                     "'%.200s' cannot be public: in an object that takes a number, or an address "
                     "in the module",
                     symbol->text);
        else if (symbol->value < -SYMBOL_REACH / 2 || symbol->value >= SYMBOL_REACH)
            error_at(links->pass, offer->place,
                     "'%.200s' is %" PRId64 ", and a public of an object has 24 bits", symbol->text,
                     symbol->value);
        else
            PUSH(links->program->object.publics, symbol);
    }
}
