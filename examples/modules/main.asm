; A CP/M program of three modules, to build with make or cmake. "make check" runs it.
; Each module adds to the sections that it names, and the build says where "code" starts.

        include "cpm.inc"
        extern  print_decimal,multiply

        section code
start:  ld      de,question
        ld      c,PRINT_TEXT
        call    BDOS
        ld      b,6
        ld      c,7
        call    multiply
        expect  a == 42
        jq      print_decimal           ; jr if it reaches, though it is in another module

        section text                    ; with no address, it follows "code"
question:
        db      "6 times 7 is $"
