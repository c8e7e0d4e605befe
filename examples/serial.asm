; Sends a byte at 9600 baud through bit 0 of a port. The one source is right for
; any CPU and clock: trias works out the delay, and proves the time of a bit.
;
; trias -m z80 --clock 4MHz examples/serial.asm
; trias -m msx examples/serial.asm
; trias -m zbk examples/serial.asm

PORT    equ     80h
BIT     equ     (ms(1000)+4800)/9600    ; cycles in a bit, to the nearest

        org     8000h

; Sends C: a start bit, eight data bits and a stop bit. Changes AF and BC.
send:   ld      b,10
        or      a                       ; the carry is the next bit to send
.bit:   sbc     a,a
        out     (PORT),a
.wait:  delay   BIT-cycles(.bit,.wait)-cycles(.next,.bit),af
.next:  scf                             ; ones follow the data: the stop bit
        rr      c
        djnz    .bit
        ret

        assert  cycles(.bit,.next)+cycles(.next,.bit) == BIT
        print   "a bit takes ",BIT," cycles, and a byte ",cycles(send)
