"""A generated program gives the same bytes, or a message, after a change that keeps its meaning."""
import language
from properties import PropertyTest, separators

ZILOG = ["nop", "xor a", "ld a,{n}", "ld (hl),{n}", "ld a,(ix+{n})", "ex af,af'", "ret nz", "ret"]
INTEL = ["nop", "xra a", "mvi a,{n}", "mvi m,{n}", "mov a,m", "push psw", "rnz", "ret"]
DATA = ["db {n},{n}+1", "dw $", "ds 2,255", 'db "a:b;c!d|e"', "db ';',':'", "dw shared+{n}"]

HEADER = """\
 org 256
shared equ 77
emit macro value
.i = value
 db .i
 endm
""".splitlines()

# The parts of a program. Each is complete in itself, and its own names end in @.
PARTS = [
    "top@: {op}\n {op}\n dw top@,next@\nnext@: {op}",
    "top@: {op}\n.loop@: {op}\n dw .loop@,.done@\n.done@: {op}",
    " db size@\nsize@ equ {n}\n dw size@*2",
    "var@ = {n}\n db var@\nvar@ = var@+1\n db var@",
    "top@: {op}\n.i = {n}\n emit {n}+1\n db .i",
    " if {n} > 50\n {op}\n else\n {op}\n endif",
    " if 0\n {op}\n if 1\n {op}\n endif\n endif\n {op}",
    " ifndef absent\n {op}\n endif",
    " rept 2\n {op}\n emit {n}\n endm",
    " irp item,<1,{n}>\n db item\n endm",
    "put@ macro first,second\n db second,first,{n}\n endm\n put@ 1,{n}\n {op}",
    " struct pos@\nxx byte {n}\n ds {n}/20\nyy word 2\n ends\nat@: pos@\n db pos@,pos@.yy",
    " phase 512\ntop@: {op}\n dw top@\n dephase",
    " align 4\n {op}",
]


class Rewrites(PropertyTest):
    def operation(self, dialect):
        choices = (INTEL if dialect in ("m80", "dri") else ZILOG) + DATA
        return self.random.choice(choices).format(n=self.random.randrange(100))

    def part(self, template, dialect, suffix):
        return [line.format(op=self.operation(dialect), n=self.random.randrange(100))
                .replace("@", suffix) for line in template.splitlines()]

    def programs(self, count):
        """Yields a dialect, the lines of two parts, and their bytes."""
        for dialect in language.LIKE_TRIAS:
            for number in range(count):
                templates = [self.random.choice(PARTS), PARTS[number % len(PARTS)]]
                parts = [self.part(template, dialect, f"q{place}")
                         for place, template in enumerate(templates)]
                yield dialect, parts, self.code(program(*parts), dialect)

    def test_lines_are_joined(self):
        for dialect, parts, code in self.programs(len(PARTS)):
            lines = program(*parts).splitlines()
            for separator in separators(dialect) * 2:
                place = self.random.choice([place for place in range(len(HEADER), len(lines) - 1)
                                            if lines[place + 1].startswith(" ")])
                pair = lines[place] + f" {separator}" + lines[place + 1]
                source = "\n".join(lines[:place] + [pair] + lines[place + 2:]) + "\n"
                self.expect(code, f"'{separator}' after {lines[place].split()[0]}", source, dialect,
                            groups=[f"'{separator}'"])
        self.conclude(share=0.6)

    def test_a_part_is_moved(self):
        for dialect, (first, part), code in self.programs(len(PARTS)):
            self.write("part.inc", "\n".join(part))
            homes = {
                "a macro": ["moved macro", *part, " endm", " moved"],
                "a macro in a macro": ["outer macro", "moved macro", *part, " endm", " moved",
                                       " endm", " outer"],
                "a repeat": [" rept 1", *part, " endm"],
                "a module": [" module moved", *part, " endmodule"],
                "an include": [' include "part.inc"'],
            }
            for home, lines in homes.items():
                self.expect(code, f"into {home}", program(first, lines), dialect, groups=[home])
        self.conclude(share=0.7)

    def test_a_module_takes_the_names_of_another_part(self):
        for dialect in language.LIKE_TRIAS:
            for template in PARTS:
                if "@" not in template or dialect == "tasm":  # whose modules hide only _x
                    continue
                outer, inner = (self.part(template, dialect, suffix) for suffix in ("q0", "q1"))
                module = [" module moved", *(line.replace("q1", "q0") for line in inner),
                          " endmodule"]
                for step in (1, -1):
                    self.expect(self.code(program(*[outer, inner][::step]), dialect), template,
                                program(*[outer, module][::step]), dialect)
        self.conclude(share=0.7)

    def labelled_program(self, dialect, is_used, is_register):
        """The source has @ for the label, and @@ where it is defined."""
        uses = ["dw @", "dw 1+@,@-1", "db @ & 255"]
        # Where an instruction takes a register, that wins over a symbol of its name.
        if not is_register:
            uses += ["lxi h,@", "jmp @"] if dialect in ("m80", "dri") else ["ld hl,@", "jp @"]
        before, after = (self.random.choice(uses) if is_used else "nop" for _ in range(2))
        operation = self.operation(dialect)
        if dialect in ("m80", "dri") and " " not in operation:
            operation = "mov a,m"  # a lone mnemonic is a number there, so "ori nop" is no label
        source = f" org 256\n {before}\n@@ {operation}\n {after}\n db 1\n"
        return source.replace("shared", "77")

    def test_a_label_is_named_like_a_keyword(self):
        words = language.DIRECTIVES + language.MNEMONICS + language.REGISTERS + language.OPERATORS
        words = sorted(word for word in set(words) if word.isidentifier())
        self.assertGreater(len(words), 400)
        originals = {}
        for word in words:
            for dialect in ["trias", self.random.choice(language.LIKE_TRIAS[1:])]:
                for colon in (":", ""):
                    # An original serves many words, which halves the number of runs.
                    key = (dialect, self.random.randrange(12), word in language.REGISTERS)
                    if key not in originals:
                        source = self.labelled_program(dialect, key[1] % 4, key[2])
                        originals[key] = source, self.code(named(source, "plain", ":"), dialect)
                    source, code = originals[key]
                    spelling = self.random.choice([word, word.upper()])
                    self.expect(code, f"label {word}{colon}", named(source, spelling, colon),
                                dialect, groups=["with a colon" if colon else "without a colon"])
        self.conclude(share=0.8)


def program(*parts):
    return "".join(line + "\n" for part in (HEADER, *parts) for line in part)


def named(source, label, colon):
    return source.replace("@@", label + colon).replace("@", label)
