// The names that modules give and take. Each module has words and names of its own. One more table
// has a Name for each link, and `outer` leads from the taker's Name to that, and on to the giver's.
// So a name from another module is found as one from an outer scope is.
#ifndef TRIAS_ASM_VALUE_LINK_H
#define TRIAS_ASM_VALUE_LINK_H

#include "asm/value/scope.h"

typedef struct {
    Name *name;
    Place place;
    bool is_promised; // so the module must define it
} Offer;

typedef struct {
    Pass *pass;
    Program *program;
    Names *names;
    Scopes *scopes;

    bool is_linking;      // without that, no name is given
    VECTOR(Offer) offers; // by the module in hand
    VECTOR(Offer) given;  // by those before it
    VECTOR(Name *) taken;
} Links;

void links_start(Links *links, Scopes *scopes, Program *program, bool is_linking);
void links_free(Links *links);

// public; extern; and global, which is whichever fits
void give_names(Links *links);
void take_names(Links *links);
void share_names(Links *links);
// name:: and name##
void give_name(Links *links, Name *name, uint32_t column, bool is_promised);
void take_name_from_outside(Links *links, Word *word);

void finish_module_links(Links *links);
// When all modules have been read, and the sections measured.
void finish_links(Links *links);
// Reports an undefined name if it has to do with linking. If not, returns false.
bool report_unlinked(Links *links, Name *name, Place place);

#endif
