// The address that a comment speaks of, for those that set a debugger's watchpoint or assertion.
#ifndef TRIAS_LISTING_COMMENT_SITE_H
#define TRIAS_LISTING_COMMENT_SITE_H

#include "program/program.h"

// `record` is the first of the comment's line. False if the line was not assembled, as in a skipped
// branch or a macro's definition, or if no address belongs to it.
bool find_comment_site(const Program *program, const LineRecord *record, Location *site);

#endif
