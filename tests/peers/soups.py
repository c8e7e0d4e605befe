"""Random arithmetic, and branches and loops of every shape that depend on it.

Nothing here need have a figure, or even end. But each keeps to what the timing takes on trust.
"""

# A run finds random bytes in the page of VARIABLES, the address of one of the first four at
# POINTER, and a number from 2 to 4 at FEW.
VARIABLES, POINTER, FEW = 0xC000, 0xD000, 0xD002

CONDITIONS = "z nz c nc m p pe po".split()
BYTES = [0, 0, 1, 1, 2, 3, 4, 5, 7, 8, 15, 16, 0x7F, 0x80, 0x81, 0xF0, 0xF8, 0xFC, 0xFE, 0xFF]
WORDS = [0, 1, 2, 3, 5, 0xFF, 0x100, 0x101, 0x7FFF, 0x8000, 0xFF00, 0xFFFD, 0xFFFE, 0xFFFF]
FIELDS = {
    "r": "aabbcdehl", "q": "abcdehl", "p": ["bc", "de", "hl"], "s": ["af", "bc", "de", "hl", "ix"],
    "n": BYTES, "m": BYTES, "w": WORDS, "bit": range(8), "few": range(1, 6), "cc": CONDITIONS,
    "mask": [1, 3, 3, 6, 7, 0x81], "v": range(VARIABLES, VARIABLES + 4), "step": ["inc", "dec"],
    "alu": ["add a,", "adc a,", "sub ", "sbc a,", "and ", "or ", "xor ", "cp "],
    "shift": "rlc rrc rl rr sla sra srl".split(),
}
ARITHMETIC = [
    "ld {r},{n}", "ld {r},{few}", "ld {r},{q}", "ld a,{q}", "ld {q},a", "ld {p},{w}", "{alu}{n}",
    "{alu}{n}", "{alu}{r}", "{alu}{r}", "and {mask}", "{step} {r}", "{step} {r}", "{step} {p}",
    "{shift} {r}", "bit {bit},{r}", "set {bit},{r}", "res {bit},{r}", "add hl,{p}", "sbc hl,{p}",
    "adc hl,{p}", "rlca", "rrca", "rla", "rra", "cpl", "neg", "daa", "scf", "ccf", "xor a", "or a",
    "ex de,hl", "exx", "ex af,af'", "in a,(0)", "push {s} : pop {p}", "push {p} : pop {s}",
    "ld a,({v})", "ld ({v}),a", "ld ({v}),{p}", "ld {p},({v})", "ld hl,{v} : {step} (hl)",
    "ld hl,{v} : ld (hl),{n}", "ld h,0C0h : ld (hl),{r}", f"ld hl,({POINTER}) : ld (hl),{{n}}",
    "ld ix,{v} : {shift} (ix+1)", "ld hl,{v} : rld", "ld hl,{v} : ld de,0C001h : ldi",
    "ld a,h : or l", "ld a,b : or c", "ld a,{q} : cp {n}", "ld a,{q} : and {mask} : ld {r},a",
    "ld a,{q} : and 15 : ld b,a : inc b : djnz $",
]
# How a loop starts, and the test that goes round again on its last word.
COUNTS = [
    ("ld {r},{few}", "dec {r}", "nz"), ("ld {r},{few}", "dec {r}", "p"),
    ("ld {r},{n}", "{step} {r}", "{cc}"), ("ld {r},{n}", "{step} {r} : {step} {r}", "{cc}"),
    ("ld {r},{n}", "{shift} {r}", "{cc}"), ("nop", "srl {r}", "nz"), ("nop", "dec {r}", "nz"),
    ("ld {r},{n}", "ld a,{r} : {alu}{m} : ld {r},a", "{cc}"),
    ("ld {r},{n}", "ld a,{r} : add a,{few} : ld {r},a : cp {m}", "{cc}"),
    ("nop", "ld a,{r} : sub {m} : ld {r},a", "nc"),
    ("ld {r},{n}", "{step} {r} : ld a,{r} : cp {q}", "{cc}"),
    ("ld {r},{n}", "{step} {r} : ld a,{r} : and {mask}", "nz"),
    ("ld {r},{n}", "{step} {r} : bit {bit},{r}", "{cc}"),
    ("in a,(0) : and {mask} : inc a : ld {r},a", "dec {r}", "nz"),
    ("in a,(0) : and {mask} : add a,{n} : ld {r},a", "{step} {r} : ld a,{r} : cp {m}", "{cc}"),
    ("ld {r},{few} : jr c,$+4 : ld {r},2", "dec {r}", "nz"),
    ("ld a,{q} : and 7 : ld {r},a", "dec {r}", "p"), ("ld {r},{q}", "dec {r}", "nz"),
    ("ld bc,{few}", "dec bc : ld a,b : or c", "nz"), ("ld bc,{few}", "cpi", "pe"),
    ("ld de,{w}", "{step} de : ld a,e : or d", "nz"), ("ld de,{w}", "{step} de : bit 7,d", "{cc}"),
    ("ld hl,{w}", "{step} hl : ld a,h : cp {n}", "{cc}"),
    ("ld hl,{w}", "{step} hl : ld a,l : cp {n}", "{cc}"),
    ("ld hl,{w}", "ld de,{n}*64 : add hl,de", "nc"),
    ("ld hl,{n}", "ld de,{few}*9 : or a : sbc hl,de", "{cc}"),
    ("ld a,{few} : ld ({v}),a", "ld hl,{v} : dec (hl)", "nz"),
    ("ld a,{n} : ld ({v}),a", "ld a,({v}) : {step} a : ld ({v}),a", "{cc}"),
    ("ld hl,{few} : ld ({v}),hl", "ld hl,({v}) : dec hl : ld ({v}),hl : ld a,h : or l", "nz"),
]


class Soup:
    def __init__(self, random):
        self.random = random
        self.labels = 0
        self.plain_loops = []  # the labels of the top and the one branch back, with one way in

    def label(self):
        self.labels += 1
        return f"l{self.labels}"

    def fill(self, *templates, **fields):
        """Lines, with one choice for each field, and new labels {x}, {y} and {z}. Lists stay."""
        chosen = {name: self.random.choice(values) for name, values in FIELDS.items()}
        chosen.update({name: self.label() for name in "xyz"}, **fields)
        return [line for item in templates for line in
                (item if isinstance(item, list) else [item.format(**chosen)])]

    def kinds(self):
        return [self.branch, self.branch, self.counted_loop, self.counted_loop, self.counted_loop,
                self.tangled_loop, self.bounded_loop]

    def piece(self, depth):
        if depth <= 0 or self.random.random() < 0.4:
            return self.fill(" " + self.random.choice(ARITHMETIC))
        return self.random.choice(self.kinds())(depth - 1)

    def block(self, depth):
        return [line for _ in range(self.random.randint(1, 3)) for line in self.piece(depth)]

    def kept(self, depth, chance=0.6):
        """A block that may well leave the main registers alone."""
        if self.random.random() > chance:
            return self.block(depth)
        return [" push af : push bc : push de : push hl", *self.block(depth),
                " pop hl : pop de : pop bc : pop af"]

    def branch(self, depth):
        start = [self.block(0), self.block(0), " jp {cc},{x}", self.block(depth)]
        if self.random.random() < 0.5:
            return self.fill(*start, "{x}:")
        return self.fill(*start, " jp {y}", "{x}:", self.block(depth), "{y}:")

    def counted_loop(self, depth):
        start, test, condition = self.random.choice(COUNTS)
        top, latch, body = self.label(), self.label(), self.kept(depth)
        leave = self.random.choice([[], [], [*self.block(0), " jp {cc},{z}"]])
        again = [f" {test}", f"{latch}: jp {condition},{top}"]
        shape = self.random.choice([
            [body, *leave, *again], [body, *leave, *again], [*leave, body, *again],
            [f" {test}", f" jp {condition},{{y}}", " jp {z}", "{y}:", body, f"{latch}: jp {top}"]])
        self.plain_loops.append((top, latch))
        return self.fill(f" {start}", f"{top}: nop", *shape, "{z}:", self.block(0))

    def tangled_loop(self, depth):
        start, test, condition = self.random.choice(COUNTS)
        one, other = self.kept(depth), self.kept(0)
        again = [f" {test}", f" jp {condition},{{x}}"]
        return self.fill(f" {start}", *self.random.choice([
            [" jp {cc},{y}", "{x}:", one, "{y}:", other, *again],
            [" jp {y}", "{x}:", one, "{y}:", *again],
            ["{x}:", one, " jp {cc},{y}", *again, " jp {z}", "{y}:", other, *again, "{z}:"],
            [" ld {q},{few}", "{x}:", one, *again, other, " dec {q}", " jp nz,{x}"],
            [" ld {q},{few}", "{x}:", one, *again, f" {start}", " dec {q}", " jp nz,{x}"],
            [" ld c,{few}", "{x}: ld b,c", "{y}:", one, " dec b : jp nz,{y}", " dec c",
             " jp nz,{x}"],
            ["{x}:", one, " jp {cc},{y}", "{z}:", other, *again, " jp $+7", "{y}: inc {q}",
             " jp {z}"]]))

    def bounded_loop(self, depth):
        start, body = f" ld a,({FEW}) : ld b,a", self.kept(depth, chance=1)
        bound = self.random.choice([" bound 4", " bound 2,4", " bound 2,9"])
        return self.fill(*self.random.choice([
            [start, "{x}:", body, " dec b", bound, " jp nz,{x}"],
            [start, "{x}: dec b", " jp m,{y}", body, bound, " jp {x}", "{y}:"],
            [start, "{x}:", body, " dec b", " jp z,{y}", bound, " jp {x}", "{y}:"],
            [start, "{x}:", body, " dec b", bound, " jp z,{y}", " jp {x}", "{y}:"],
            [body, start, " ld c,b : ld b,0 : ld hl,{v} : ld de,0C002h", bound, " ldir"]]))
