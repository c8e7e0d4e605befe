; A multiplication, and a test that tries it on all 65,536 pairs of bytes. The listing shows where
; the time goes, and the mean time of a call on each CPU.
;
; trias --run=test examples/multiply.asm -t z80,r800 -l -

        org     8000h

; HL = H * E. Clears B and D.
times:  ld      d,0
        ld      l,d
        ld      b,8
.bit:   add     hl,hl           ; the next bit of H leaves as the product grows
        jr      nc,.next
        add     hl,de
.next:  djnz    .bit
        ret

test:   ld      c,0
        ld      e,c
.pair:  ld      h,c
        call    times
        expect  hl == c*e, "the product is wrong"
        inc     e
        jr      nz,.pair
        inc     c
        jr      nz,.pair
        ret
