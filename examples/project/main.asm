; A CP/M program of two files, with three ways to build it: make, ninja and cmake.
; Each assembles it again when either file changes, and only then. "make check" runs it.

        org     100h

        ld      de,message
        ld      c,9             ; print the text at DE
        expect  peek(de) != 13, "the message is empty"
        jp      5

message:
        include "message.inc"
        db      13,10,'$'
