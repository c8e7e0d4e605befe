; A module for SDCC, in R800 syntax. It sends a byte at 9600 baud through bit 0
; of a port. trias proves the time of a bit, wherever the linker puts the code.

        public  _send,_sent
        extern  _port                   ; main.c has it

BIT     equ     (ms(1000)+4800)/9600    ; cycles in a bit, to the nearest

; void send(char byte): a start bit, eight data bits and a stop bit.
_send:  ld      .hl,[_sent]
        inc     .hl
        ld      [_sent],.hl
        ld      .e,.a
        ld      .a,[_port]
        ld      .c,.a
        ld      .b,10
        or      .a,.a                   ; the carry is the next bit to send
.bit:   subc    .a,.a
        out     [.c],.a
.wait:  delay   BIT-cycles(.bit,.wait)-cycles(.next,.bit),af,hl
.next:  setc                            ; ones follow the data: the stop bit
        rorc    .e
        dbnz    .bit
        ret

        assert  cycles(.bit,.next)+cycles(.next,.bit) == BIT

; SDCC's start-up code clears this area.
        section _DATA
_sent:  ds      2
