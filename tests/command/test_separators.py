"""A statement that follows a directive on its line is assembled, or there is a message."""
import language
from properties import PropertyTest, separators

STATEMENT, ITS_BYTES = "db 165,90,195", bytes([165, 90, 195])

# A source for each directive: {0} is its spelling, and {1} the separator and the statement.
SAMPLES = {
    "db defb defm dm byte text ascii dz defz asciz dc defc": ' {0} "ab"{1}',
    "dw defw word d24 dword dd defd ds defs block fill rb rw": " {0} 2{1}",
    "dl dw24 dw32 blkb blkw blkp blkl fillbyte": " {0} 2{1}",
    "relocate": " {0} 16{1}\n endrelocate",
    "endrelocate": " relocate 16\n {0}{1}",
    "org forg align map delay": " {0} 16{1}",
    "hex dh defh": " {0} 1234{1}",
    "dg defg": " {0} 11--11--{1}",
    "incbin include maclib includelua": ' {0} "i.inc"{1}',
    "charmap": ' {0} "a",1{1}',
    "equ = := defl aset": "k {0} 1{1}",
    "#": " map 0\nk {0} 1{1}",
    "endmap": " map 0\n {0}{1}",
    "module": " {0} part{1}\n endmodule",
    "endmodule endmod": " module part\n {0}{1}",
    "struct": " {0} pos{1}\n ends\n pos",
    "ends endstruct": " struct pos\nk byte 1\n {0}{1}",
    "proc": " {0}{1}\n endp",
    "endp": " proc\n {0}{1}",
    "local": " proc\n {0} k{1}\n endp",
    "phase disp textarea": " {0} 16{1}\n dephase",
    "dephase unphase ent endt": " phase 16\n {0}{1}",
    "virtual": " {0} 16{1}\n endvirtual",
    "endvirtual": " virtual 16\n {0}{1}",
    "bank": " {0} 0,0,16{1}",
    "section": " {0} code{1}",
    "common": " {0} /pool/{1}",
    "costof": " {0} 5,1{1}",
    "end": " {0}{1}",
    "if ift cond": " {0} 1{1}\n endif",
    "ifn ife iff": " {0} 0{1}\n endif",
    "ifdef": " define k\n {0} k{1}\n endif",
    "ifexist ifused": "k: dw k\n {0} k{1}\n endif",
    "ifndef ifnexist ifnused": " {0} k{1}\n endif",
    "ifb": " {0} <>{1}\n endif",
    "ifnb": " {0} <k>{1}\n endif",
    "ifidn": " {0} <k>,<k>{1}\n endif",
    "ifdif": " {0} <k>,<j>{1}\n endif",
    "if1 if2 ifz80": " {0}{1}\n endif",
    "ifz180 ifz280": " {0}\n else{1}\n endif",
    "elseif elif": " if 0\n {0} 1{1}\n endif",
    "else": " if 0\n {0}{1}\n endif",
    "endif endc": " if 0\n {0}{1}",
    "macro": "put {0} k{1}\n endm\n put 1",
    "rept dup repeat": " {0} 2{1}\n endm",
    "irp": " {0} k,<1,2>{1}\n endm",
    "irpc": " {0} k,12{1}\n endm",
    "while": "k = 1\n {0} k{1}\nk = 0\n endm",
    "endm endmacro endr edup endrepeat endw": " rept 2\n nop\n {0}{1}",
    "exitm exitmacro": " rept 2\n {0}{1}\n endm",
    "define": " {0} k 1{1}",
    "defcont": " define k 1\n {0} +1{1}",
    "undefine undef": " define k 1\n {0} k{1}",
    "cpu": " {0} z80{1}",
    "syntax": " {0} zilog{1}",
    "z80 8080 z180 hd64180 z80n ez80": " .{0}{1}",
    "assume": " cpu ez80\n {0} adl=1{1}",
    "clock": " {0} 4000000{1}",
    "jq public entry global export extrn extern external ext": "k: {0} k{1}",
    "bound cost waits assert expect": " {0} 1{1}\n nop",
    "print echo display printx warning error title subttl ident": ' {0} "ab"{1}',
    "output fname labelslist cspectmap sym avsym": ' {0} "o.bin"{1}',
    "outend": ' output "o.bin"\n {0}{1}',
    "size": ' output "o.bin"\n {0} 16{1}',
    "savebin savedev": ' device zxspectrum48\n {0} "o.bin",0,16{1}',
    "savesna savetap emptytap savetrd emptytrd savehob savenex savecpcsna savecdt save3dos "
    "saveamsdos": ' device zxspectrum48\n {0} "o.bin"{1}',
    "device": " {0} zxspectrum48{1}",
    "opt": " {0} --syntax=a{1}",
    "radix": " {0} 10{1}",
    "comment": " {0} *ab*{1}",
    "aseg eject list nolist xlist lall sall xall lfcond sfcond tfcond cref xcref nopage codes "
    "nocodes lsfirst lua cseg dseg relocate_start relocate_end relocate_table": " {0}{1}",
    "sldopt": " {0} COMMENT WPMEM, LOGPOINT{1}",
    "page slot": " {0} 1{1}",
    "mmu": " {0} 1,2{1}",
    "name": " {0} ('ab'){1}",
    "defvars": " {0} 0 {{ k ds.b 1 }}{1}",
    "defgroup": " {0} {{ k }}{1}",
    "defdb ddb float setfloat call_oz call_pkg fpp invoke": " {0} 1{1}",
    "reptc": ' {0} k,"12"{1}\n endr',
    "elifdef": "k: if 0\n {0} k{1}\n endif",
    "elifndef": " if 0\n {0} k{1}\n endif",
}
SAMPLE_OF = {word: sample for words, sample in SAMPLES.items() for word in words.split()}

# After these, the statement would give no bytes on a line of its own either.
NOT_REACHED = {"end", "exitm", "exitmacro", "virtual", "elifdef", "elifndef"}
# The operand of these is free text to the end of the line.
FREE_TEXT = {
    "title": language.DIALECTS, "subttl": language.DIALECTS, "comment": language.DIALECTS,
    "define": ["tasm"], "defcont": ["tasm"],
    "warning": ["pasmo"], "error": ["pasmo"],
}


class Separators(PropertyTest):
    def test_every_directive_has_a_sample(self):
        self.assertGreater(len(language.DIRECTIVES), 180)
        self.assertEqual(set(language.DIRECTIVES) - set(SAMPLE_OF), set())

    def try_statement_after(self, word, dialect, separator):
        joint = self.random.choice([separator, f" {separator} "])
        source = SAMPLE_OF[word].format(word, joint + STATEMENT) + "\n"
        code, messages = self.outcome(source, dialect)
        is_assembled = ITS_BYTES in (code or b"")
        if is_assembled or f"unknown instruction '{word}'" not in messages:
            self.count(is_assembled, dialect, f"'{separator}'")
        if code is None or is_assembled:
            return
        # A warning that the directive gives by itself says nothing of the statement.
        apart = self.outcome(SAMPLE_OF[word].format(word, "\n " + STATEMENT) + "\n", dialect)
        if messages.count("warning:") <= apart.messages.count("warning:"):
            if word not in NOT_REACHED or code != apart.code:
                self.fault(f"lost after {word}", dialect, "\n" + source)

    def test_a_statement_after_a_directive(self):
        self.write("i.inc", " nop\n")
        for word in language.DIRECTIVES:
            for dialect in language.DIALECTS:
                if dialect not in FREE_TEXT.get(word, ()):
                    for separator in separators(dialect):
                        self.try_statement_after(word, dialect, separator)
        # A blank does not end text, so after half the directives it gives a message.
        self.conclude(share=0.4)
