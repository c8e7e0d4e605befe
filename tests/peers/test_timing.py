"""Cycle counts, path timing and delays, against what libz80ex measures."""
import json
import random

from emulator import REGISTERS, Z80
from programs import Program
from support import ROOT, FolderTest
from test_bytes import z80_lines

MACHINES = ("z80", "msx")
STACK, RETURN = 0xF000, 0xFF00


def port(rng):
    odd_in_a_row = 0

    def read():
        nonlocal odd_in_a_row
        value = rng.randrange(256) & (0xFE if odd_in_a_row == 2 else 0xFF)
        odd_in_a_row = odd_in_a_row + 1 if value & 1 else 0
        return value
    return read


def machine_with(code, origin, rng):
    z80 = Z80(code, origin, port(rng))
    for name in REGISTERS[:10]:
        z80[name] = rng.randrange(0x10000)
    z80["sp"] = STACK
    z80.memory[STACK:STACK + 2] = RETURN.to_bytes(2, "little")
    return z80


class Timing(FolderTest):
    def listing(self, source, *options):
        code = self.assemble(source, "-l", "t.json", "-t", "z80,msx", *options)
        return code, json.loads(self.read("t.json"))

    def test_each_instruction(self):
        _, listing = self.listing("".join(z80_lines()))
        self.assertEqual(len(listing["lines"]), 1136)
        for line in listing["lines"]:
            seen = {machine: set() for machine in MACHINES}
            # Between them, these take every branch both ways.
            for af, bc in [(0x0100, 0x0101), (0x01FF, 0x0001), (0x0100, 0x0202)]:
                z80 = Z80(bytes.fromhex(line["bytes"]), 0x4000)
                z80["af"], z80["bc"], z80["hl"] = af, bc, 0x8000
                z80.step()
                for machine in MACHINES:
                    seen[machine].add(z80.time(machine))
            self.assertEqual({m: set(line["cycles"][m]) for m in MACHINES}, seen, line["source"])

    def check_program(self, seed, is_wild, has_branches):
        """Returns whether it got a figure."""
        rng = random.Random(seed)
        source = Program(rng, is_wild, has_branches).source
        code, listing = self.listing(source)
        cycles = listing["routines"][0]["cycles"]
        if cycles["z80"] is None:
            self.assertTrue(is_wild, f"{listing['routines'][0]['reasons']}\n{source}")
            return False
        if cycles["z80"]["max"] > 300000:
            return True
        for _ in range(4 if has_branches else 1):
            z80 = machine_with(code, 0x1000, rng)
            z80.run_to(RETURN)
            for machine in MACHINES:
                least, most = cycles[machine]["min"], cycles[machine]["max"]
                self.assertTrue(least <= z80.time(machine) <= most, source)
                self.assertTrue(has_branches or least == most, source)
        return True

    def test_fixed_paths_are_exact(self):
        for seed in range(150):
            self.check_program(seed, is_wild=False, has_branches=False)

    def test_branching_paths_lie_within_the_bounds(self):
        for seed in range(150):
            self.check_program(seed, is_wild=False, has_branches=True)

    def test_a_figure_is_right_or_refused(self):
        figures = [self.check_program(seed, True, seed % 2 == 0) for seed in range(400)]
        self.assertTrue(100 < sum(figures) < 380, sum(figures))

    def check_delay(self, rng, machine, cycles):
        freed = rng.sample("afbcdehl", rng.choice([0, 0, 1, 2, 4, 8]))
        code = self.assemble(f" org 1000h\n delay {','.join([str(cycles), *freed])}\n",
                             "-m", machine)
        z80 = machine_with(code, 0x1000, rng)
        before = {name: z80[name] for name in REGISTERS if name != "pc"}
        z80.run_to(0x1000 + len(code))
        self.assertEqual(z80.time(machine), cycles)
        self.assertLessEqual(len(code), 32)
        self.assertTrue(all(STACK - 16 <= address < STACK for address in z80.stores))
        for name, value in before.items():
            may_change = sum(mask for half, mask in zip(name, (0xFF00, 0x00FF))
                             if name in REGISTERS[:4] and half in freed)
            self.assertEqual((z80[name] ^ value) & ~may_change, 0, (cycles, freed, name))

    def test_delays(self):
        rng = random.Random(1)
        counts = [*range(60, 200), 100000, *(int(60 * 1666 ** rng.random()) for _ in range(100))]
        for cycles in counts:
            for machine in MACHINES:
                self.check_delay(rng, machine, cycles)

    def test_the_serial_example_sends_at_9600_baud(self):
        source = (ROOT / "examples/serial.asm").read_bytes()
        for column, options, clock in [(0, "--clock=4MHz", 4000000), (1, "-mmsx", 3579545)]:
            z80 = machine_with(self.assemble(source, options), 0x8000, random.Random(0))
            z80["bc"] = 0b01100101
            z80.run_to(RETURN)
            times = [output[column] for output in z80.outputs]
            self.assertEqual([output[2] & 1 for output in z80.outputs],
                             [0, 1, 0, 1, 0, 0, 1, 1, 0, 1])
            self.assertEqual({b - a for a, b in zip(times, times[1:])}, {round(clock / 9600)})

    def test_the_cpm_example_greets(self):
        z80 = machine_with(self.assemble((ROOT / "examples/hello.asm").read_bytes()), 0x100,
                           random.Random(0))
        z80.memory[0x80:0x87] = b"\x06 WORLD"
        z80.memory[5] = 0xC9
        printed = b""
        while z80["pc"] != RETURN:
            z80.run_to(5)
            text = z80.memory[z80["de"]:].partition(b"$")[0]
            printed += text if z80["bc"] & 0xFF == 9 else bytes([z80["de"] & 0xFF])
            z80.step()
        self.assertEqual(printed, b"Hello, WORLD!\r\n")
