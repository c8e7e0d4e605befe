; A 16 KiB MSX cartridge in Zilog syntax. It shows a message and waits.
;
; trias -m msx examples/cartridge.asm -o cartridge.rom
; openmsx -machine C-BIOS_MSX1 -cart cartridge.rom

INITXT  equ     006Ch           ; BIOS: switch to the 40-column text screen
CHPUT   equ     00A2h           ; BIOS: print the character in A

        org     4000h

        db      "AB"            ; the mark that the BIOS looks for at start-up
        dw      main            ; and what it then calls
        ds      12              ; no BASIC extensions

main:   call    INITXT
        ld      hl,message
        call    print
.idle:  halt
        jr      .idle

; Prints the text at HL, up to a zero byte.
print:  ld      a,(hl)
        or      a
        ret     z
        call    CHPUT
        inc     hl
        jr      print

message:
        dz      "Hello from trias!"

        ds      8000h-$,0FFh    ; as an erased ROM reads
