"""No run of a random routine in the eZ80's ADL mode leaves the range that is proved for it."""
import json
import random

from support import FolderTest

PROGRAMS, ROUTINES, CALLS = 12, 25, 6
PAIRS, BYTES = ("bc", "de", "hl"), "abcdehl"
EDGES = (0, 0x100, 0x10000, 0x20000, 0x800000, 0xFFFF00)
STEPS = """inc {p}|dec {p}|inc.s {p}|dec.s {p}|ld {p},{long}|ld.sis {p},{small}|ld {r},{small}
    ld {r},{s}|inc {r}|dec {r}|add hl,{p}|add.s hl,{p}|or a/sbc hl,{p}|adc hl,{p}|sbc.s hl,{p}
    ex de,hl|exx|push {p}/pop {q}|push {p}/ex (sp),hl/pop {q}|mlt {p}|and {small}|cp {r}|scf
    push {p}/pop ix/lea {q},ix-{small}|ld (0B0000h),{p}|ld {p},(0B0000h)|ld {p},(0B0001h)
    ld a,(0B0002h)|ld (0B0002h),a|push af/pop {p}|push.s {p}/pop.s {q}"""
# Each loop ends soon, whatever it is entered with. `{far}` is up to 40 above `{long}`.
LOOPS = """ld b,a/{x}: djnz {x}
    ld b,0/ld c,{count}/{x}: dec bc/ld a,b/or c/jr nz,{x}
    ld bc,{count}/ld hl,90000h/ld de,0A0000h/ldir
    ld bc,0/ld c,a/inc bc/ld hl,90000h/cpir
    ld b,0/ld c,{count}/ld hl,9000h/cpir.s
    ld hl,{long}/ld de,{far}/{x}: inc hl/or a/sbc hl,de/add hl,de/jr nz,{x}
    ld hl,0/ld l,a/ld de,-{count}/{x}: add hl,de/jr c,{x}
    ld de,{count}*8000h/{x}: add hl,de/jr nc,{x}
    ld de,{count}*10001h/{x}: or a/adc hl,de/jp p,{x}
    ld hl,{count}/{x}: ld (0B0000h),hl/ld hl,(0B0000h)/ld de,1/or a/sbc hl,de/jr nz,{x}
    scf/adc hl,hl/{x}: add hl,hl/jr nc,{x}"""
FORK = "jp {condition},{x}/ds {count},0/{x}:"


def choices(text):
    return [choice.strip() for line in text.splitlines() for choice in line.split("|")]


def long_number(rng):
    return (rng.choice(EDGES) + rng.randint(-3, 3)) % 0x1000000


def piece(rng, label):
    template = rng.choice(rng.choice([choices(STEPS)] * 4 + [choices(LOOPS), [FORK], [FORK]]))
    long = long_number(rng)
    return template.format(
        p=rng.choice(PAIRS), q=rng.choice(PAIRS), r=rng.choice(BYTES), s="a", x=label, long=long,
        far=(long + rng.randint(1, 40)) % 0x1000000, small=rng.randrange(4),
        count=rng.randint(1, 9), condition=rng.choice("z nz c nc p m pe po".split()))


def program(rng):
    parts = ["assume adl=1/org 4F000h"]
    for number in list(range(ROUTINES)) * CALLS:
        parts += [f"ld {pair},{long_number(rng)}" for pair in PAIRS]
        parts.append(f"ld a,{rng.randrange(256)}/call routine{number}")
    parts.append("ret")
    for number in range(ROUTINES):
        parts += [f"routine{number}:", *(piece(rng, f".at{i}") for i in range(12)), "ret"]
    return "".join(f" {line}\n" for part in parts for line in part.split("/"))


class Adl(FolderTest):
    def test_runs_stay_within_the_proofs(self):
        proved = 0
        for seed in range(PROGRAMS):
            self.write("t.asm", program(random.Random(seed)))
            self.trias("-m", "ez80", "--run", "t.asm", "-l", "t.json")
            for routine in json.loads(self.read("t.json"))["routines"]:
                ran, proof = routine["measured"]["cycles"]["ez80"], routine["cycles"].get("ez80")
                if proof:
                    proved += 1
                    self.assertTrue(proof["min"] <= ran["min"] and ran["max"] <= proof["max"],
                                    (seed, routine))
        self.assertGreater(proved, PROGRAMS * ROUTINES * 0.8)
