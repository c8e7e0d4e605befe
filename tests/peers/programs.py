"""Random programs for the timing tests.

A tame program fixes all its loop counts, so it must get a figure. A wild one may change a counter
anywhere, so it may be refused; but a figure that it does get must still be true.
"""

PLAIN = ["nop", "inc hl", "ld a,7", "rlca", "add a,l", "ld (0C000h),a", "bit 3,a", "neg",
         "ld ix,0C010h", "ld a,(ix+1)", "add hl,hl", "push hl : pop hl", "cpl", "ld l,h"]
WILD = ["inc b", "dec c", "ld b,2", "ld c,b", "ld d,1", "exx", "ex de,hl", "ex af,af'", "ld e,a",
        "push bc : pop de", "push bc : ex (sp),hl : pop bc", "xor a", "dec bc", "inc de", "ld b,c",
        "ld a,2", "srl b", "push af : inc a : pop af", "ld bc,0102h", "ld de,3", "sub 1", "or c",
        "push hl : ld hl,3 : add hl,sp : ld (hl),1 : pop hl"]


class Program:
    def __init__(self, random, is_wild, has_branches):
        self.random, self.is_wild, self.has_branches = random, is_wild, has_branches
        self.labels = 0
        self.routines = []
        # The push keeps a wild store from the return address that ends the test.
        main = ["main: push iy", *self.block(3), " pop iy", " ret"]
        self.source = "\n".join([" org 1000h", *main, *self.routines, ""])

    def label(self):
        self.labels += 1
        return f"l{self.labels}"

    def block(self, depth):
        kinds = [self.plain] * 2
        if depth:
            kinds += [self.byte_loop, self.byte_loop, self.word_loop, self.top_tested_loop,
                      self.call, self.block_move, self.shared_header, self.counted_by_caller]
            kinds += [self.choice, self.polling_loop] * self.has_branches
        return [line for _ in range(self.random.randint(1, 3))
                for line in self.random.choice(kinds)(depth - 1)]

    def plain(self, depth):
        is_wild = self.is_wild and self.random.random() < 0.4
        return [" " + self.random.choice(WILD if is_wild else PLAIN)]

    def guarded(self, pair, depth):
        """A block that keeps a pair, unless the program is wild."""
        if self.is_wild and self.random.random() < 0.4:
            return self.block(depth)
        return [f" push {pair}", *self.block(depth), f" pop {pair}"]

    def early_exit(self, target):
        if self.has_branches and self.random.random() < 0.3:
            return [" in a,(0)", " and 3", f" jp z,{target}"]
        return []

    def byte_loop(self, depth):
        top, out, count = self.label(), self.label(), self.random.randint(1, 4)
        register, pair = self.random.choice([("b", "bc"), ("c", "bc"), ("d", "de"), ("e", "de")])
        start, step = self.random.choice([(count, "dec"), (256 - count, "inc")])
        closing = [f" {step} {register}", f" jp nz,{top}"]
        if register == "b" and step == "dec" and depth == 0:
            closing = [f" djnz {top}"]
        return [f" ld {register},{start}", f"{top}:", *self.guarded(pair, depth),
                *self.early_exit(out), *closing, f"{out}:"]

    def word_loop(self, depth):
        top, pair = self.label(), self.random.choice(["bc", "de"])
        count = self.random.choice([1, 2, 3] + [257] * (depth == 0))
        first, second = self.random.sample(pair, 2)
        return [f" ld {pair},{count}", f"{top}:", *self.guarded(pair, depth),
                f" dec {pair}", f" ld a,{first}", f" or {second}", f" jp nz,{top}"]

    def top_tested_loop(self, depth):
        top, out = self.label(), self.label()
        return [f" ld e,{self.random.randint(1, 4)}", f"{top}: dec e", f" jp z,{out}",
                *self.guarded("de", depth), *self.early_exit(out), f" jp {top}", f"{out}:"]

    def shared_header(self, depth):
        top = self.label()
        return [f" ld bc,{self.random.randint(1, 3) * 256 + self.random.randint(1, 2)}",
                f"{top}: djnz {top}", " dec c", f" jr nz,{top}"]

    def polling_loop(self, depth):
        """The test's port never gives more than two odd bytes in a row."""
        top = self.label()
        return [f"{top}: in a,(0)", " rra", " bound 3", f" jr c,{top}"]

    def block_move(self, depth):
        return [" ld hl,0C100h", " ld de,0C200h", f" ld bc,{self.random.randint(1, 9)}",
                self.random.choice([" ldir", " lddr"] + [" cpir"] * self.has_branches)]

    def choice(self, depth):
        other, out = self.label(), self.label()
        return [" in a,(0)", " rra", f" jp c,{other}", *self.block(depth), f" jp {out}",
                f"{other}:", *self.block(depth), f"{out}:"]

    def call(self, depth):
        name, body = self.label(), self.block(depth)
        early = [" in a,(0)", " rra", " ret c"] * (self.has_branches and self.random.random() < 0.5)
        self.routines += [f"{name}:", *early, *body, " ret"]
        condition = self.random.choice(["", "nc,"]) if self.has_branches else ""
        return [f" call {condition}{name}"]

    def counted_by_caller(self, depth):
        name, body = self.label(), self.guarded("bc", depth)
        self.routines += [f"{name}:", *body, " dec b", f" jp nz,{name}", " ret"]
        return [f" ld b,{self.random.randint(1, 3)}", f" call {name}"]
