; This module is in Intel syntax.

        public  multiply

        section code
; A = B times C, for a B of at least 1.
multiply:
        xra     a
loop:   add     c                       ; private, so print.asm may have a "loop" too
        dcr     b
        jnz     loop
        ret
