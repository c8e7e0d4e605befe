; A CP/M program in Intel syntax. It greets whoever is named on the command line, or the world:
;
;       A>HELLO WORLD
;       Hello, WORLD!
;
; trias examples/hello.asm -o hello.com
; trias --run examples/hello.asm

bdos    equ     0005h           ; the one entry to CP/M; C picks the function
putchar equ     2               ; print the character in E
puts    equ     9               ; print the text at DE, up to a '$'
tail    equ     0080h           ; the command line: its length, then its text

        org     100h

start:  lxi     d,greeting
        mvi     c,puts
        call    bdos

        lxi     h,tail
        mov     a,m
        ora     a
        jnz     .named
        lxi     h,world
.named: mov     b,m             ; characters left, the leading blank among them
        inr     b
.next:  dcr     b
        jz      .done
        inx     h
        mov     e,m
        push    b               ; CP/M keeps no register
        push    h
        mvi     c,putchar
        call    bdos
        pop     h
        pop     b
        jmp     .next

.done:  lxi     d,ending
        mvi     c,puts
        jmp     bdos            ; which returns to the command processor

greeting:
        db      'Hello,$'
world:  db      6,' world'
ending: db      '!',13,10,'$'

        end     start
