        include "cpm.inc"
        public  print_decimal

        section code
; Prints A, from 10 to 99, and ends the line.
print_decimal:
        ld      hl,digits
        ld      (hl),'0'-1
loop:   inc     (hl)
        sub     10
        jr      nc,loop
        add     a,'0'+10
        ld      (digits+1),a
        ld      a,'$'
        ld      (digits+2),a
        ex      de,hl
        call    print
        ld      de,line_end
print:  ld      c,PRINT_TEXT
        jp      BDOS

        section text
line_end:
        db      13,10,'$'

        section vars,8000h,8100h        ; it only reserves, so the file does not hold it
digits: ds      3
