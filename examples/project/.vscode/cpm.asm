; DeZog's simulator is a bare Z80, so this stands in for CP/M. It calls the program, and its BDOS
; does nothing. Switch on LOGPOINTs in the Breakpoints pane to see the calls, and ASSERTIONs to
; stop at the end. The "check" task runs the program with a console.

cpm_stack equ   0FE00h

        org     0
cpm_end:
        jr      cpm_end         ; ASSERTION

        ds      5-$
        ret                     ; LOGPOINT [CPM] BDOS function ${C}, DE=${DE:hex16}h
        dw      cpm_stack       ; where programs find the top of memory

cpm_start:
        ld      sp,cpm_stack
        call    100h
        jr      cpm_end
