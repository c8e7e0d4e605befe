"""Random programs that play tricks with the stack, their own code, banks and overlays."""
from soups import Soup

# Bank 0 is always at ORIGIN, and any output selects the bank at WINDOW.
ORIGIN, WINDOW, BANK_SIZE, OVERLAY = 0x1000, 0x8000, 0x2000, 0xA000
SAVED, OTHER_STACKS, SCREEN = 0xD100, 0xE000, 0xB100

# The lines of the caller and of the routine {x}. None stands for a block.
CALLS = [
    *[([" call {x}"], [None, " ret"])] * 3,
    ([" ld a,1 : ld (0C000h),a", " call {x}", " ld a,(0C000h) : ld b,a : djnz $"],
     [None, " cost 30", " call {y}+1", " ret", "{y}: nop : ld a,9 : ld (0C000h),a : ret"]),
    ([" call {cc},{x}"], [None, " ret {cc}", None, " ret"]),
    ([" call {x}", None, " call {x}"], [None, " jp {y}", "{y}:", None, " ret"]),
    ([" ld b,{few}", " call {x}"], [" push bc", None, " pop bc", " dec b", " jp nz,{x}", " ret"]),
    ([" ld hl,{y} : push hl", " jp {x}", "{y}:"], [None, " ret"]),
    ([" call {x}"],
     [" ld hl,{y} : push hl", None, " ret {cc}", None, " ret", "{y}:", None, " ret"]),
    ([" call {x}"], [" call {y}", None, " ret", "{y}:", None, " ret {cc}", " pop hl", " ret"]),
    ([" call {x}"], [" call {y}", None, " ret", "{y}: inc sp : inc sp", None, " ret"]),
    ([" call {x}"], [" call {y}", "{y}:", None, " ret"]),
    ([" call {x}"], [None, " pop hl", " jp (hl)"]),
    ([" call {x}", " db {n}"], [" ex (sp),hl : ld a,(hl) : inc hl : ex (sp),hl", None, " ret"]),
    ([" call {x}", " nop"], [None, " ex (sp),hl : ld (hl),23h : ex (sp),hl", " ret"]),
    ([" call {x}", " inc c"], [" pop hl : jr c,$+3 : inc hl : push hl", None, " ret"]),
    ([" call {x}", None, "{y}:"], [" ld hl,{y} : ex (sp),hl", None, " ret"]),
    ([" call {x}", None, "{y}:"],
     [" ld hl,0 : add hl,sp : ld (hl),{y}&255 : inc hl : ld (hl),{y}>>8", None, " ret"]),
    ([" ld b,{few} : push bc", " call {x}", " pop bc : djnz $"],
     [None, " ld ix,0 : add ix,sp : ld (ix+3),{n}", " ret"]),
    ([" ld b,{few} : push bc", " ld hl,1 : add hl,sp", " call {x}", " pop bc : djnz $"],
     [" push hl", None, " pop hl : ld (hl),{n}", " ret"]),
    ([" ld b,{few} : push bc", " ld hl,1 : add hl,sp : ld ({saved}),hl", " call {x}",
      " pop bc : djnz $"], [None, " ld hl,({saved}) : ld (hl),{n}", " ret"]),
    ([" ld b,{few} : push bc", " call {x}", " pop bc : djnz $"],
     [None, " pop hl : pop bc : inc b : push bc : push hl", " ret"]),
    ([" ld b,{few} : push bc", " call {x}", " ld a,(hl) : ld (hl),{n} : pop bc : djnz $"],
     [None, " ld hl,3 : add hl,sp", " ret"]),
    ([" ld hl,{y}+1", " call {x}", "{y}: ld b,1", " djnz $"],
     [" push hl", None, " pop hl : ld (hl),{n}", " ret"]),
    ([" call {x}", " ld (hl),{n}", "{y}: ld b,1", " djnz $"], [None, " ld hl,{y}+1", " ret"]),
    ([" ld ({saved}),sp", " call {x}", None, "{y}:"],
     [None, " ret {cc}", " ld sp,({saved})", " jp {y}"]),
]
STACK_TRICKS = [
    [" push {s}", None, " ex (sp),hl", None, " pop {p}"],
    [" ld ({saved}),sp : ld sp,{stack}", None, " ld sp,({saved})"],
    [" ld ({y}+1),sp : ld sp,{stack}", None, "{y}: ld sp,0"],
    [" ld hl,0 : add hl,sp : ld sp,{screen} : ld b,{few}", "{x}: push de : djnz {x}", " ld sp,hl"],
    [" ld ({saved}),sp : ld sp,{v}+2 : push {p} : ld sp,({saved})"],
    [" ld b,{few}", "{x}: push de : djnz {x}", None, " ld b,{few}", "{y}: pop de : djnz {y}"],
    [" ld hl,-4 : add hl,sp : ld sp,hl", None, " pop bc : pop de"],
    [" ld b,{few} : push bc", "{x}:", None, " ld ix,0 : add ix,sp : dec (ix+1)", " jp nz,{x}",
     " pop bc"],
    [" ld b,{few} : push bc", "{x}:", None, " ex (sp),hl : dec h : ex (sp),hl", " jp nz,{x}",
     " pop bc"],
    [" ld bc,101h : push bc : push bc : in a,(0) : and 3 : ld l,a : ld h,0 : add hl,sp",
     " ld (hl),{n} : pop bc : djnz $ : pop bc : djnz $"],
    [" ld bc,101h : push bc : push bc : ld hl,0 : add hl,sp : ex de,hl : ld hl,{v}",
     " ld bc,4 : ldir : pop bc : djnz $ : pop bc"],
    [" push {p} : inc sp : push {s} : inc sp : pop bc"],
]
JUMPS = [
    [" jp {cc},{x}", " db 21h", "{x}: ld b,{n}"], [" jp {cc},{x}", " db 0FEh", "{x}: xor a"],
    [" jp {cc},{x}+1", "{x}: ld a,0AFh"], [" ld ix,{x}", " jp (ix)", None, "{x}:"],
    [" ld hl,{x}", " jp {cc},{z}", " ld hl,{y}", "{z}: jp (hl)", "{x}:", None, "{y}:"],
    [" and 1 : add a,a : ld e,a : ld d,0 : ld hl,{z} : add hl,de",
     " ld a,(hl) : inc hl : ld h,(hl) : ld l,a : jp (hl)", "{z}: dw {x},{y}", "{x}:", None, "{y}:"],
    [" cp 3 : jp nc,{y}", " ld l,a : ld h,0 : add hl,hl : ld de,{z} : add hl,de",
     " ld e,(hl) : inc hl : ld d,(hl) : push de : ret", "{z}: dw {y},{x},{y}",
     "{x}:", None, "{y}:"],
    [" and 3 : ld e,a : ld d,0 : ld hl,{x} : add hl,de : jp (hl)",
     "{x}: inc b : inc c : rla : nop"],
    [" and 3 : ld ({x}+1),a", "{x}: jr $+2", " inc b : inc c : rla : nop"],
]
# Code at {x}, and a byte to put at some distance into it. It may be run with or without that.
PATCHES = [
    (["{x}: ld b,1", " djnz $"], 1, "{n}"), (["{x}: nop", " nop"], 0, "23h"),
    (["{x}: inc a", " inc b"], 1, "3"), (["{x}: jr $+2", " inc hl : inc hl"], 1, "2"),
    ([" xor a", "{x}: jr z,$+4", " inc hl : inc hl"], 0, "20h"),
    ([" ld a,2", "{x}: cp 2", " jr z,$+4 : inc hl : inc hl"], 1, "{n}"),
    (["{x}: ld bc,1", " cpir"], 1, "9"), (["{x}: ld b,2", "{z}: dec b", " jr nz,{z}"], 2, "4"),
    ([" ld ix,0C000h : ld (ix+0),1", "{x}: ld (ix+1),7", " ld b,(ix+0) : djnz $"], 2, "0"),
    ([" ld a,1 : ld (0C000h),a : ld a,7", "{x}: ld (0C001h),a", " ld a,(0C000h) : ld b,a : djnz $"],
     1, "0"),
    ([" ld b,2", "{x}: res 2,b", " djnz $"], 1, "0D0h"),
    ([" ld hl,({x}) : jp (hl)", "{x}: dw {z}", "{z}: inc hl : nop"], 0, "({z}+1)&255"),
]
STORES = [
    "ld a,BYTE : ld (PLACE),a", "ld hl,PLACE : ld (hl),BYTE", "ld de,PLACE : ld a,BYTE : ld (de),a",
    "ld ix,PLACE-5 : ld (ix+5),BYTE", "ld hl,PLACE-1 : inc hl : ld (hl),BYTE",
    "ld bc,PLACE : ld a,BYTE : ld (bc),a", "ld h,(PLACE)>>8 : ld l,(PLACE)&255 : ld (hl),BYTE",
    "ld hl,0C003h : ld (hl),BYTE : ld de,PLACE : ld bc,1 : ldir",
    "ld hl,PLACE : push hl : ld a,BYTE : pop de : ld (de),a",
    "ld hl,PLACE-9 : ld b,9 : inc hl : djnz $-1 : ld (hl),BYTE",
    "ld hl,PLACE : ld (0D004h),hl : ld hl,(0D004h) : ld (hl),BYTE",
]


class TrickyProgram(Soup):
    """`entries` are the routines that can be run alone. `crowd` adds so many idle ones."""

    def __init__(self, random, depth, crowd=0):
        super().__init__(random)
        self.banks = [[], [], []]
        self.entries = ["main"]
        self.is_paged = False  # what is being written runs in the window or as an overlay
        main = ["main:", *self.block(depth), *self.block(depth), " ret"]
        self.banks[0] += [f"idle{number}: ret" for number in range(crowd)]
        self.banks[0][:0] = main
        self.source = "".join(
            f" bank {number},{WINDOW if number else ORIGIN},{BANK_SIZE}\n" + "\n".join([*lines, ""])
            for number, lines in enumerate(self.banks))

    def kinds(self):
        return [*super().kinds(), *[self.call] * 4, self.stack_trick, self.stack_trick, self.jump,
                self.shared_loop, self.patch, *[self.far_call, self.overlay] * (not self.is_paged)]

    def expand(self, lines, depth):
        return [self.block(depth) if line is None else line for line in lines]

    def places(self):
        """Memory that no other piece uses."""
        return {"saved": SAVED + 2 * int(self.label()[1:]), "screen": SCREEN,
                "stack": OTHER_STACKS + 64 * (self.labels % 61)}

    def with_routine(self, caller, routine, bank=0, **fields):
        lines = self.fill(*caller, "", *routine, **fields)
        self.banks[bank] += lines[lines.index("") + 1:]
        return lines[:lines.index("")]

    def call(self, depth):
        caller, routine = self.random.choice(CALLS)
        name = self.label()
        if caller == [" call {x}"]:
            self.entries.append(name)
        return self.with_routine(self.expand(caller, depth), ["{x}:", *self.expand(routine, depth)],
                                 x=name, **self.places())

    def shared_loop(self, depth):
        top, latch = self.label(), self.label()
        self.plain_loops.append((top, latch))
        way_in = self.random.choice(["jp", "call"])
        return self.with_routine(
            [" call {x}", " call {y}"],
            ["{x}: ld b,{few}", f"{top}: nop", self.kept(depth), " dec b", f"{latch}: jp nz,{top}",
             " ret", "{y}: ld b,3", f" {way_in} {top}", " ret"])

    def stack_trick(self, depth):
        return self.fill(*self.expand(self.random.choice(STACK_TRICKS), depth), **self.places())

    def jump(self, depth):
        return self.fill(*self.expand(self.random.choice(JUMPS), depth))

    def patch(self, depth):
        code, distance, byte = self.random.choice(PATCHES)
        store = " " + self.random.choice(STORES).replace("PLACE", f"{{x}}+{distance}")
        store = [" jp {cc},{y}", store.replace("BYTE", byte), "{y}:"][self.random.randrange(2):]
        first, last = self.random.sample([store, code], 2)
        return self.fill(*first, self.block(depth), *last)

    def paged_block(self, depth):
        self.is_paged, entries = True, len(self.entries)
        lines = self.block(depth)
        self.is_paged = False
        del self.entries[entries:]
        return lines

    def far_call(self, depth):
        bank = self.random.randint(1, 2)
        call = self.random.choice([" call {x}", " ld hl,{y} : push hl : ld hl,{x} : jp (hl)"])
        return self.with_routine([f" ld a,{bank} : out (0),a", call, "{y}:"],
                                 ["{x}:", self.paged_block(depth), " ret"], bank)

    def overlay(self, depth):
        return self.with_routine(
            [f" ld hl,{{y}} : ld de,{self.random.choice([OVERLAY, '{x}'])} : ld bc,{{z}}-{{y}}",
             " ldir", " call {x}"],
            ["{y}:", f" phase {OVERLAY}", "{x}:", self.paged_block(depth), " ret", " dephase",
             "{z}:"])
