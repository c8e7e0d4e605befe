; The KC160's extended mode: a program in page 0 calls a routine in page 1, which
; copies a table from page 2 into the RAM of page 3.
;
; trias -m kc160 examples/pages.asm -o pages.hex

buffer  equ     030000h

        org     000000h
reset:  ld      sp,0
        call3   fetch           ; a plain call could not leave page 0
.idle:  halt
        jr      .idle

        org     010000h
fetch:  ld      xix,table       ; XP and IX together: 24 bits
        ld      yiy,buffer
        ld      b,table_end-table
.copy:  ld      a,(xix)         ; a page prefix: read at XP:IX
        ld      (yiy),a
        inc     xix
        inc     yiy
        djnz    .copy
        ret3

        org     020000h
table:  d24     reset,fetch,buffer
table_end:

        end     reset
