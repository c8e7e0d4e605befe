BDOS            equ     5
PRINT_TEXT      equ     9               ; at DE, up to a $
