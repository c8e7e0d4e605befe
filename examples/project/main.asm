; A CP/M program of two files, with three ways to build it: make, ninja and cmake.
; Each assembles it again when either file changes, and only then.

        org     100h

        ld      de,message
        ld      c,9             ; print the text at DE
        jp      5

message:
        include "message.inc"
        db      13,10,'$'
