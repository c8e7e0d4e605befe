"""No figure of a random program is contradicted by a run of it on libz80ex."""
import collections
import json
import random

from emulator import REGISTERS, Z80
from soups import FEW, POINTER, VARIABLES
from support import FolderTest
from tricks import BANK_SIZE, ORIGIN, WINDOW, TrickyProgram

STACK, RETURN, LONGEST_RUN = 0xF800, 0xFF00, 20000


class BankedZ80(Z80):
    def __init__(self, image, rng):
        super().__init__(image[:BANK_SIZE], ORIGIN, lambda: rng.randrange(256))
        self.rng, self.bank = rng, 0
        self.banks = [image[start:start + BANK_SIZE] for start in range(0, len(image), BANK_SIZE)]

    def select(self, bank):
        window = slice(WINDOW, WINDOW + BANK_SIZE)
        self.banks[self.bank] = self.memory[window]
        self.bank, self.memory[window] = bank, self.banks[bank]

    def trace(self, entry):
        """Calls it from a random state. Returns each address that it comes to, and the time."""
        rng = self.rng
        for name in REGISTERS[:10]:
            self[name] = int.from_bytes(bytes(rng.choice([0, 1, 2, 255, *rng.randbytes(4)])
                                              for _ in range(2)), "little")
        self["pc"], self["sp"], self.states = entry, STACK, 0
        self.memory[VARIABLES:VARIABLES + 256] = rng.randbytes(256)
        self.memory[FEW] = rng.randint(2, 4)
        for address, word in (STACK, RETURN), (POINTER, VARIABLES + rng.randrange(4)):
            self.memory[address:address + 2] = word.to_bytes(2, "little")
        trace = [(entry, 0)]
        while trace[-1][0] != RETURN and self.states < LONGEST_RUN:
            self.step()
            if self.outputs:
                self.select(self.outputs.pop()[2])
            trace.append((self["pc"], self.states))
        return trace


def passes_through(trace, top, latch):
    """For each time that a loop is entered, the times at which its rounds begin."""
    passes = []
    for (before, _), (address, time) in zip(trace, trace[1:]):
        if address == top and before == latch:
            passes[-1].append(time)
        elif address == top:
            passes.append([time])
    return passes


class Soundness(FolderTest):
    def setUp(self):
        super().setUp()
        self.seen = collections.Counter()

    def check_time(self, what, row, time, has_ended=True):
        cycles = row["cycles"]["z80"]
        self.seen[what, bool(cycles)] += 1
        least = cycles["min"] if cycles else row["at_least"]["z80"]
        if has_ended and least:
            self.assertGreaterEqual(time, least, f"{what} {row['name']}")
        if cycles:
            self.assertLessEqual(time, cycles["max"], f"{what} {row['name']}")

    def check_loop(self, loop, trace):
        passes = passes_through(trace, loop["address"], loop["last_address"])
        for times in passes:
            for start, end in zip(times, times[1:]):
                self.check_time("round", loop, end - start)
            self.seen["count", bool(loop["rounds"])] += 1
            if loop["rounds"]:
                self.assertLessEqual(len(times), loop["rounds"]["max"], f"count {loop['name']}")
                least = loop["rounds"]["min"] if trace[-1][0] == RETURN else 0
                self.assertGreaterEqual(len(times), least, f"count {loop['name']}")

    def ask(self, source, function, goal):
        self.write("q.asm", f"{source}answer equ {function}(main,{goal})\n")
        done = self.trias("q.asm", "-n", "-l", "-", "--listing-format", "json", status=None)
        self.assertTrue(not done.returncode or "there is no figure" in done.stderr, done.stderr)
        self.seen[function, not done.returncode] += 1
        return None if done.returncode else json.loads(done.stdout)["symbols"]["answer"]

    def check_queries(self, source, symbols, traces, rng):
        arrivals = [dict(reversed(trace)) for trace in traces]
        goals = [name for name, address in symbols.items()
                 if ORIGIN < address < WINDOW and address in arrivals[0]]
        if not goals:
            return
        goal = rng.choice(goals)
        times = [first[symbols[goal]] for first in arrivals if symbols[goal] in first]
        least, most = (self.ask(source, function, goal) for function in ("mincycles", "maxcycles"))
        self.assertTrue(least is None or least <= min(times), f"mincycles {goal} {least} {times}")
        self.assertTrue(most is None or most >= max(times), f"maxcycles {goal} {most} {times}")

    def check_program(self, program, rng, asks):
        image = self.assemble(program.source, "-l", "t.json")
        listing = json.loads(self.read("t.json"))
        symbols = listing["symbols"]
        routines = {routine["name"]: routine for routine in listing["routines"]}
        plain = [(symbols.get(top), symbols.get(latch)) for top, latch in program.plain_loops]
        loops = [loop for loop in listing["loops"]
                 if loop["address"] < WINDOW and (loop["address"], loop["last_address"]) in plain]
        z80, traces = BankedZ80(image, rng), []
        # Each run finds the code as the one before has left it.
        for name in ["main"] * 5 + program.entries[1:] * 2:
            trace = z80.trace(symbols[name])
            traces += [trace] * (name == "main")
            if name in routines:
                self.check_time("routine", routines[name], trace[-1][1], trace[-1][0] == RETURN)
            for loop in loops:
                self.check_loop(loop, trace)
        if asks:
            self.check_queries(program.source, symbols, traces, rng)

    def check_programs(self, seeds, crowd):
        for seed in seeds:
            rng = random.Random(seed)
            program = TrickyProgram(rng, 1 + seed % 3, crowd)
            with self.subTest(seed=seed):
                self.check_program(program, rng, asks=not crowd)
        for what in ["routine", "round", "count"] + ["mincycles", "maxcycles"] * (not crowd):
            self.assertGreater(2 * self.seen[what, True], self.seen[what, False], what)

    def test_small_programs(self):
        self.check_programs(range(150), crowd=0)

    def test_programs_among_so_many_routines_that_summaries_are_used(self):
        self.check_programs(range(200, 260), crowd=2000)
