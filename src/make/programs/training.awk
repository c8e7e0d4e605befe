# Writes the source that profile.mk trains on: commented code, constants, tables and macro calls.
# CONSTANTS adds that many more constants, for the code that runs only when there are many names.

# awk's own rand differs from one awk to the next, and the build should not.
function below(limit) {
    seed = (seed * 75 + 74) % 65537
    return seed % limit
}

function instruction(routine, line) {
    sub(/R/, substr("abcdehl", 1 + below(7), 1), line)
    sub(/R/, substr("abcdehl", 1 + below(7), 1), line)
    sub(/P/, substr("bcdehl", 1 + 2 * below(3), 2), line)
    gsub(/N/, below(100), line)
    sub(/K/, "size_" below(routine + 1), line)
    sub(/L/, "routine_" below(ROUTINES), line)
    sub(/H/, "routine_" routine, line)
    sub(/E/, "leave_" routine, line)
    return "\t" line (below(3) ? "" : "\t\t; what this line is for")
}

BEGIN {
    ROUTINES = 400
    form_count = split("ld R,R|ld R,N|ld R,K+1|ld R,(hl)|ld (hl),R|ld R,(ix+N)|ld P,L|ld a,(L+1)|" \
                       "push P|pop P|inc P|dec R|add hl,P|add a,R|and #N|or R|cp K|bit 3,R|rrca|" \
                       "ex de,hl|call L|jp nz,L|jr z,E|djnz H|ret nc|put K, L", forms, "|")
    print "put\tmacro value, place\n\tld a,value\n\tif value > 50\n\tneg\n\tendif"
    print "\tld (place),a\n\tendm\nsize_0 equ 1\n\torg 100h"
    for (routine = 0; routine < ROUTINES; routine++) {
        for (i = 0; i < 4; i++) {
            print "offset_" routine "_" i " equ size_" below(routine + 1) "*" i "+(" below(999) " & 15)"
            print instruction(routine, "put N, N")
        }
        print "size_" routine + 1 " equ (size_" below(routine + 1) "*2+" routine ") & 63"
        print "\n; What the routine does.\nroutine_" routine ":"
        for (i = 0; i < 16; i++)
            print instruction(routine, forms[1 + below(form_count)])
        print "leave_" routine ":\tret"
        printf "table_%d:\tdb 0", routine
        for (i = 0; i < 24; i++)
            printf(below(4) ? ",#%02X" : ",%d", below(256))
        print "\n\tdw table_" routine "\n\tdb \"text\",0"
    }
    for (i = 0; i < CONSTANTS; i++)
        print "constant_" i " equ " (i ? "constant_" below(i) : "size_0") "+" below(9)
}
