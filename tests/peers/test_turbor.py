"""The turbo R's times and delays, and the R800's flags, against openMSX."""
import csv
import json
import pathlib
import random
import re

from support import ROOT, FolderTest

CLOCK = 7159090
MSX = pathlib.Path("/usr/share/openmsx/machines/C-BIOS_MSX2+.xml")
MARK_PORT, END_PORT = 1, 2

# The R800 starts at address 0 when it is first selected, so no BIOS is needed.
SCRIPT = """
set renderer none
set throttle off
set log [open log.txt w]
after time 0.01 {
    foreach {port value} {0xAB 0x82 0xA8 0xFF 0xFC 3 0xFD 2 0xFE 1 0xFF 0} {
        debug write ioports $port $value
    }
    debug write memory 0xFFFF 0
    set image [open t.bin rb]
    debug write_block memory 0 [read $image]
    %s
    debug set_watchpoint write_io %d {} {close $log; exit}
    debug write ioports 0xE4 6
    debug write ioports 0xE5 0x40
}
after time 60 exit
"""

LOOP = "ld b,200 : .l: {} : djnz .l"
# Each is timed wherever a page may begin in it. Its range may be so much wider than is seen.
PIECES = [
    ("nop : nop : nop", 0),
    ("ld b,0 : djnz $", 0.02),
    (LOOP.format("add a,c : ld de,5 : inc ix"), 0.02),
    (LOOP.format("jr $+2 : jp $+3"), 0.02),
    (LOOP.format("xor a : jr nz,$ : jp nz,$ : call nz,bare : ret nz"), 0.02),
    ("ld bc,300 : .l: dec bc : ld a,b : or c : jp nz,.l", 0.02),
    ("ld hl,data : " + LOOP.format("add a,(hl) : ld (hl),5"), 0.02),
    ("ld ix,data : ld hl,data : " + LOOP.format("inc (ix+1) : set 1,(hl)"), 0.02),
    (LOOP.format("push hl : ex (sp),hl : pop hl"), 0.02),
    (LOOP.format("ld hl,(data+255) : ld (data+255),de"), 0.02),
    (LOOP.format("ld a,(data+255) : ld (data+254),hl"), 0.02),
    (LOOP.format("mulub a,c : muluw hl,bc"), 0.02),
    ("ld hl,data : ld de,data+1 : ld bc,400 : ldir", 0.02),
    (LOOP.format("call bare"), 0.02),
    (LOOP.format("call leaf"), 0.02),
    (LOOP.format("call popper"), 0.02),
    (LOOP.format("rst 38h"), 0.02),
    (LOOP.format("xor a : call tester"), 0.08),
    (LOOP.format("scf : call tester"), 0.08),
    (LOOP.format("out (0A0h),a"), 0.1),
    (LOOP.format("in a,(0A2h) : nop"), 0.1),
    ("ld hl,data : ld bc,0A0h : otir", 0.1),
    ("ld hl,data : ld bc,0A2h : inir", 0.1),
    (LOOP.format("out (98h),a"), 0.1),
    (LOOP.format("in a,(99h) : out (0A0h),a"), 0.1),
    (LOOP.format("out (98h),a : mulub a,c : mulub a,c : mulub a,c"), 0.15),
    (LOOP.format("out (98h),a : out (98h),a : delay 110"), 0.2),
    ("ld hl,data : ld bc,98h : otir", 0.1),
    ("ld hl,data : ld bc,98h : .l: ini : out (98h),a : jr nz,.l", 0.1),
]
HELPERS = """
        org 38h
        ret
leaf:   nop
bare:   ret
popper: pop hl
        push hl
        ret
tester: ret c
        ret
data    equ 0F000h
stack   equ 0FE80h
"""

# They work on registers, or on memory at HL and DE, which then point at `cell`.
PLAIN = [f"{name} a,c" for name in "add adc sub sbc and xor or cp mulub".split()] + [
    f"{name} c" for name in "inc dec rlc rrc rl rr sla sra srl".split()] + [
    f"{name} hl,bc" for name in "add adc sbc muluw".split()] + [
    "daa", "cpl", "neg", "scf", "ccf", "rlca", "rrca", "rla", "rra", "bit 0,c", "bit 3,c",
    "bit 7,c", "ld i,a : ld a,i"]
ON_MEMORY = ["rld", "rrd", "bit 5,(hl)", "bit 7,(hl)", "ldi", "ldd", "cpi", "cpd",
             "ld c,3 : outi", "ld c,3 : outd", "ld c,3 : ini", "ld c,3 : ind", "ld c,3 : in a,(c)"]


def lines(piece):
    return "".join(f"{'' if part[0] == '.' else ' '}{part}\n" for part in piece.split(" : "))


def plain_instructions():
    """One of each form that runs once, goes on to the next, and leaves SP and the loop alone."""
    unfit = (r"j[pr]|djnz|call|rst|ret|halt|ei|exx|(ld|cp|in|ot)[id]r"
             r"|push|pop|ex .sp|(ld|inc|dec) sp")
    with open(ROOT / "tests/instructions.tsv") as facts:
        forms = {re.sub(r"\b([a-ehl0-7]|bc|de|i[xy][hl])\b", "", row["zilog"].replace("iy", "ix")):
                 row["zilog"] for row in csv.DictReader(facts, delimiter="\t")
                 if "r800" in row["cpus"].split(",") and not re.match(unfit, row["zilog"])}
    return [form.replace("NN", "data").replace("N", "0A0h").replace("+D", "+5")
            for form in forms.values()]


class TurboR(FolderTest):
    def emulate(self, hooks):
        """Runs t.bin on an R800 with nothing but internal RAM. Returns what the hooks log."""
        machine = MSX.read_text().replace("<type>MSX2+<", "<type>MSXturboR<")
        machine = re.sub(r'<secondary slot="([02])">',
                         lambda found: f'<secondary slot="{2 - int(found[1])}">', machine)
        machine = machine.replace(
            "</devices>", '<S1990 id="S1990"><io base="0xE4" num="2"/></S1990></devices>')
        self.write(".openMSX/share/machines/turbor.xml", machine)
        self.write("run.tcl", SCRIPT % (hooks, END_PORT))
        self.command("openmsx", "-machine", "turbor", "-script", "run.tcl",
                     env={**self.environment, "HOME": str(self.folder),
                          "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"})
        return self.read("log.txt").split()

    def measure(self, placed, runs=12):
        """For each piece and offset in a page: the clocks that trias gives, and those seen."""
        source = " ld sp,stack\n ld hl,starts\n"
        source += "next: ld e,(hl)\n inc hl\n ld d,(hl)\n inc hl\n push hl\n"
        # Each run begins at another distance from a refresh.
        source += " ld b,l\n djnz $\n ld hl,back\n push hl\n ex de,hl\n"
        source += " jp enter\nback: jp resume\nenter: jp (hl)\nresume: pop hl\n jr next\n"
        source += f"done: out ({END_PORT}),a\n" + HELPERS + "starts:\n"
        source += "".join(f" dw {f'p{i},' * (runs - 1)}p{i}\n" for i in range(len(placed)))
        source += " dw done\n"
        for i, (piece, offset) in enumerate(placed):
            source += f" org {0x2000 + 256 * i + offset}\np{i}:\n{lines(piece)} ret\n"
        self.assemble(source, "-m", "turbor", "-w", "-l", "t.json")
        routines = {each["name"]: each for each in json.loads(self.read("t.json"))["routines"]}
        times = [float(word) * CLOCK for word in self.emulate("".join(
            f"debug set_bp {routines[name]['address']} {{}} {{puts $log [machine_info time]}}\n"
            for name in ["back"] + [f"p{i}" for i in range(len(placed))]))]
        self.assertEqual(len(times), 2 * runs * len(placed))
        seen = [round(end - start) for start, end in zip(times[::2], times[1::2])]
        return [([round(routines[f"p{i}"]["microseconds"]["turbor"][end] * CLOCK / 1e6)
                  for end in ("min", "max")], seen[i * runs:(i + 1) * runs])
                for i in range(len(placed))]

    def test_times_enclose_what_is_seen(self):
        jitter, vdp_wait = 28, 62
        for offsets in [(128, 255, 254, 253), (252, 251, 250, 249), (248, 247, 246, 245)]:
            cases = [(piece, offset, slack) for piece, slack in PIECES for offset in offsets[::-1]]
            results = self.measure([case[:2] for case in cases])
            for (piece, offset, slack), ((best, worst), seen) in zip(cases, results):
                with self.subTest(piece=piece, offset=offset, figure=(best, worst), seen=seen):
                    self.assertTrue(best <= min(seen) and max(seen) <= worst)
                    self.assertGreaterEqual(best, min(seen) * (1 - slack) - jitter - vdp_wait)
                    self.assertLessEqual(worst, max(seen) * (1 + slack) + jitter + vdp_wait)

    def test_each_instruction(self):
        setup = "exx : ld hl,data : ld de,data : ld bc,data+0A0h : ld ix,data : ld iy,data"
        pieces = [LOOP.format(f"{setup} : {each} : exx") for each in plain_instructions()]
        self.assertGreater(len(pieces), 100)
        for offset in (128, 233, 234, 235):
            placed = [(piece, offset) for piece in pieces]
            for piece, ((best, worst), seen) in zip(pieces, self.measure(placed, runs=2)):
                with self.subTest(piece=piece, offset=offset, figure=(best, worst), seen=seen):
                    self.assertTrue(best <= min(seen) and max(seen) <= worst)

    def test_a_delay_takes_its_time_wherever_it_lies(self):
        cases = [(f"nop : delay us({time}){free}", offset, time)
                 for time, free in [(100, ",b"), (1000, ",af,bc"), (1000, ""), (5000, ",af,de")]
                 for offset in range(236, 256)]
        results = self.measure([case[:2] for case in cases], runs=3)
        for (piece, offset, time), (_, seen) in zip(cases, results):
            clocks = time * CLOCK / 1e6
            for each in seen:
                self.assertAlmostEqual(each, clocks, delta=clocks * 0.005 + 35, msg=(piece, offset))

    def test_flags(self):
        rng, states = random.Random(1), 48
        edges = [0, 1, 0x0F, 0x7F, 0x80, 0xFF]
        pieces = PLAIN + [f"ld (cell),hl : ld hl,cell : ld de,cell+1 : {each}"
                          for each in ON_MEMORY]
        source = "start: ld sp,8000h\n"
        for i, piece in enumerate(pieces):
            source += f"p{i}: ld ix,states\n ld iyl,{states}\n.l: call load\n{lines(piece)}"
            source += " call show\n dec iyl\n jr nz,.l\n"
        source += f" out ({END_PORT}),a\n di\n halt\nload:\n"
        source += " ld c,(ix)\n ld b,(ix+1)\n push bc\n pop af\n inc ix\n inc ix\n"
        source += "".join(f" ld {name},(ix)\n inc ix\n" for name in "bcdehl") + " ret\n"
        source += "show: push bc\n push af\n pop bc\n call pair\n pop bc\n call pair\n"
        source += " ld b,d\n ld c,e\n call pair\n ld b,h\n ld c,l\n"
        source += f"pair: ld a,b\n out ({MARK_PORT}),a\n ld a,c\n out ({MARK_PORT}),a\n ret\n"
        source += "cell: dw 0\nstates:\n" + "".join(
            f" db {rng.choice([rng.choice(edges), rng.randrange(256)])}\n"
            for _ in range(8 * states))
        self.write("t.asm", source)
        ours = self.trias("-m", "turbor", "-w", "t.asm", "-o", "t.bin", "--run=start", "--console",
                          MARK_PORT, text=False, errors=None).stdout
        theirs = bytes(map(int, self.emulate(
            f"debug set_watchpoint write_io {MARK_PORT} {{}} {{puts $log $::wp_last_value}}")))
        self.assertEqual(len(theirs), 8 * states * len(pieces))
        for i, piece in enumerate(pieces):
            with self.subTest(piece):
                for at in range(8 * states * i, 8 * states * (i + 1), 8):
                    self.assertEqual(ours[at:at + 8].hex(" ", 2), theirs[at:at + 8].hex(" ", 2))
