"""Generated programs with macros, conditionals, includes and expressions, against two peers."""
import resource

from properties import PropertyTest

PROGRAMS = 100


class Generator:
    """Writes programs in what the two assemblers share. A subclass adds the rest."""

    def __init__(self, random):
        self.random = random
        self.files, self.macros, self.serial = {}, [], 0
        self.names = ["known"]

    def fresh(self, stem):
        self.serial += 1
        return f"{stem}{self.serial:03}"

    def number(self):
        value = self.random.randrange(self.random.choice([4, 100, 256, 30000]))
        return self.random.choice(self.NUMBERS).format(value)

    def term(self, names, depth):
        choice = self.random.randrange(6 if depth else 3)
        if choice < 3:
            return self.number() if choice else self.random.choice(names)
        inner = self.expression(names, depth - 1)
        if choice == 3:
            return f"({self.random.choice(self.PREFIXES)}{inner})"
        if choice == 4:  # neither peer defines a division by 0 or a shift by the width
            return f"(({inner}) {self.random.choice(self.GUARDED)} {self.random.randint(1, 15)})"
        return f"({inner})"

    def expression(self, names, depth=2):
        text = self.term(names, depth)
        for _ in range(self.random.randrange(3)):
            text += f" {self.random.choice(self.OPERATORS)} {self.term(names, depth)}"
        return text

    def value(self):
        return self.expression(self.names + ["$", "first", "last"])

    def data(self, depth):
        form = self.random.choice([" dw 0+({}) & 65535", " db 0+({}) & 255", " ld a,0+({}) & 255",
                                   " ld hl,0+({}) & 65535", " ld (ix+(({}) & 127)),b"])
        return [form.format(self.value())]

    def text(self, depth):
        return [self.random.choice([' db "a;b",0', ' db "t\\tn\\n"', " db 1+'x' ; it's", " ds 3,7",
                                    " ex af,af' ; \"", " jr $+2", " call last"])]

    def conditional(self, depth):
        lines = [f" if ({self.expression(self.names, 1)}) & 1", *self.block(depth)]
        if self.random.randrange(2):
            lines += [" else", *self.block(depth)]
        return lines + [" endif"]

    def include(self, depth):
        name = self.fresh("file") + ".inc"
        self.files[name] = self.block(depth)
        return [f' include "{name}"']

    def call(self, depth):
        if not self.macros:
            return self.data(depth)
        name, count = self.random.choice(self.macros)
        return [f" {name} " + ",".join(self.argument() for _ in range(count))]

    def argument(self):
        return self.random.choice([self.number(), self.random.choice(self.names), "1+2"])

    def with_names(self, names, depth):
        self.names += names
        lines = self.block(depth)
        del self.names[-len(names):]
        return lines

    def block(self, depth):
        kinds = [self.data, self.data, self.text, self.call] + (self.nested() if depth else [])
        return [line for _ in range(self.random.randint(1, 3))
                for line in self.random.choice(kinds)(depth - 1)]

    def nested(self):
        return [self.conditional, self.include]

    def macro(self):
        name, label = self.fresh("mac"), self.fresh(self.LOCAL_STEM)
        count = self.random.randint(1, self.PARAMETERS)
        parameters = [self.fresh("par") for _ in range(count)]
        lines = [f"{name}: macro {','.join(parameters)}", *self.declare_local(label),
                 f"{label}: nop", *self.with_names(parameters, 1), f" dw {label}", " endm"]
        self.macros.append((name, count))
        return lines

    def program(self):
        lines = [" org 256", f"known: equ {self.number()}", "first: nop"]
        for _ in range(2):
            lines += self.macro() + self.block(2)
            name = self.fresh("con")
            lines.append(f"{name}: equ {self.expression(self.names)}")
            self.names.append(name)
        self.files["t.asm"] = lines + self.call(0) + ["last: ret"]
        return self.files


class Pasmo(Generator):
    NUMBERS = ["{}", "0{:X}h", "${:X}", "#{:x}", "0x{:x}", "%{:b}", "{:b}b", "{:o}o", "&H{:X}"]
    OPERATORS = "+ - * & | and or xor = != < > <= >= eq ne lt gt le ge && ||".split()
    GUARDED = "/ % mod << >> shl shr".split()
    PREFIXES = ["-", "+", "~", "!", "not ", "high ", "low "]
    LOCAL_STEM = "own"
    PARAMETERS = 3

    def declare_local(self, label):
        return [f" local {label}"]

    def nested(self):
        return super().nested() + [self.repeat, self.each_item]

    def repeat(self, depth):
        return [f" rept {self.random.randrange(4)}", *self.block(depth), " endm"]

    def each_item(self, depth):
        name = self.fresh("item")
        return [f" irp {name},{self.number()},{self.number()}", f" dw {name}", " endm"]


class Z80asm(Generator):
    NUMBERS = ["{}", "0{:X}h", "${:X}", "0x{:x}", "%{:b}", "0{:o}", "&h{:X}", "&o{:o}"]
    OPERATORS = "+ - * & | ^ == != < > <= >=".split()
    GUARDED = "/ << >>".split()  # version 1.8 misreads % after a bracket
    PREFIXES = ["-", "+", "~"]
    LOCAL_STEM = ".own"
    PARAMETERS = 1  # version 1.8 fails on a list of them

    def declare_local(self, label):
        return []

    def with_names(self, names, depth):
        """Version 1.8 garbles a line that has a parameter twice."""
        uses = [f" dw 0+({name} * {self.number()}) & 65535" for name in names]
        return uses + [f" if {names[0]} & 1", *self.block(depth), " endif"]


def confine():
    """Some sources send z80asm into a loop that takes all memory."""
    resource.setrlimit(resource.RLIMIT_AS, (64 << 20, 64 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (1, 1))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


class Peers(PropertyTest):
    def compare(self, generator, dialect, *command):
        for _ in range(PROGRAMS):
            files = generator(self.random).program()
            texts = {name: "\n".join(lines) + "\n" for name, lines in files.items()}
            for name, text in texts.items():
                self.write(name, text)
            is_accepted = self.command(*command, status=None, preexec_fn=confine).returncode == 0
            self.count(is_accepted, "accepted by the peer")
            code, messages = self.outcome(texts["t.asm"], dialect)
            if is_accepted and code != self.read("peer.bin"):
                shown = "".join(f"\n@@ {name}\n{text}" for name, text in texts.items())
                self.fault("refused" if code is None else "other bytes", dialect, shown + messages)
        self.conclude(share=0.9)

    def test_pasmo(self):
        self.compare(Pasmo, "pasmo", "pasmo", "t.asm", "peer.bin")

    def test_z80asm(self):
        self.compare(Z80asm, "z80asm", "z80asm", "-o", "peer.bin", "t.asm")
