#include "syntax/statement.h"

void statement_fail(Statement *statement, const char *text, uint32_t column, uint32_t length) {
    if (!statement->error.text)
        statement->error = (Remark){text, column, length};
}

void statement_warn(Statement *statement, Warning kind, const char *text, uint32_t column) {
    if (statement->warning.text)
        return;
    statement->warning = (Remark){text, column, 0};
    statement->warning_kind = kind;
}

void statement_free(Statement *statement) {
    free(statement->operands.items);
    free(statement->terms.items);
    arena_free(&statement->calls);
}
