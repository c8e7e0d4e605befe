// The terms that ask about a name, a string or the place: sizeof(x), strlen("x"), and in some
// dialects "sizeof x", "exist x", $$ and its kin.
#ifndef TRIAS_SYNTAX_QUERY_H
#define TRIAS_SYNTAX_QUERY_H

#include "syntax/scanner.h"

// Adds the term that the token begins. False if the token is an ordinary word here.
bool take_query(Scanner *scanner);

#endif
