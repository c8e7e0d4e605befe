; A ZX Spectrum 128K program with a loading screen and two banks. It calls the same address in
; each bank, which prints a line through the ROM, and then waits.
;
; trias examples/spectrum128.asm -f tap
; trias examples/spectrum128.asm -f z80
; fuse --machine 128 spectrum128.tap

CHAN_OPEN equ   1601h           ; ROM: print to stream A from here on
BANKM   equ     5B5Ch           ; BASIC's copy of the paging port, which cannot be read
PAGING  equ     7FFDh
ROM_48  equ     10h             ; the port's bit for the ROM that has those routines
WINDOW  equ     0C000h

        bank    5,4000h,4000h   ; always at 4000h: the screen
        ds      6144,0
        ds      768,28h         ; black on cyan

        bank    2,8000h,4000h   ; always at 8000h
main:   ld      a,2
        call    CHAN_OPEN
        ld      a,bank(first)
        call    visit
        ld      a,bank(second)
        call    visit
idle:   halt
        jr      idle

; Pages in bank A, and runs it.
visit:  or      ROM_48
        ld      (BANKM),a
        ld      bc,PAGING
        out     (c),a
        jp      WINDOW

; Prints the text at HL, up to a zero byte.
print:  ld      a,(hl)
        or      a
        ret     z
        rst     10h
        inc     hl
        jr      print

        bank    1,WINDOW,4000h
first:  ld      hl,.text
        jp      print
.text:  dz      "Hello from bank 1",13

        bank    6,WINDOW,4000h
second: ld      hl,.text
        jp      print
.text:  dz      "and from bank 6",13

        end     main
