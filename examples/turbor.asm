; Two routines for the MSX turbo R, in ASCII's R800 syntax.
;
; trias -m turbor examples/turbor.asm -l -

ROW     equ     32              ; bytes in a row of tiles

        org     0C000h

; Scales HL by the fraction BC/65536.
scale:  muluw   .hl,.bc         ; DE:HL = HL * BC
        xch     .de,.hl         ; keep the high word
        ret

; Copies row A of the map to the buffer at DE.
copy_row:
        ld      .c,ROW
        mulub   .a,.c           ; HL = A * ROW
        ld      .bc,map
        add     .hl,.bc
        ld      .bc,ROW
        movem   [.hl++],[.de++]
        ret

map:    ds      4*ROW
