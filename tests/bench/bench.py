"""bench.py DIR [PART...]: time trias beside the other assemblers on PATH.

README.md has the method.
"""
import json
import os
import pathlib
import shutil
import statistics
import subprocess
import sys
import time as clock

import workloads
from editor import Editor, point, span
from support import ROOT, TRIAS

ROUNDS, RUNS = 15, 3
PATIENCE = 5  # seconds for one run of a peer
PEERS = {
    "pasmo": "pasmo {source} {output}",
    "sjasmplus": "sjasmplus --nologo --raw={output} {source}",
    "rasm": "rasm {source} -ob {output}",
    "zmac": "zmac {source} -o {output}",
    "z80asm": "z80asm {source} -o {output}",
}


def trias(source, options=""):
    return f"{TRIAS} {source} -o trias.bin {options}"


def milliseconds(*commands, rounds=ROUNDS):
    """The commands take turns, so that a slow spell of the machine falls on them all."""
    times = [[] for _ in commands]
    for _ in range(rounds):
        subprocess.run(["hyperfine", "-N", "--warmup=1", f"--runs={RUNS}", "--export-json=t.json",
                        *commands], check=True, capture_output=True)
        for kept, result in zip(times, json.loads(pathlib.Path("t.json").read_text())["results"]):
            kept += result["times"]
    return [1000 * statistics.median(kept) for kept in times]


def megabytes(command):
    done = subprocess.run(["time", "-f", "%M", *command.split()], check=True, capture_output=True)
    return int(done.stderr.split()[-1]) / 1024


def objection(command, output):
    """Why a peer is not timed on this workload, or None."""
    output.unlink(missing_ok=True)
    try:
        subprocess.run(command.split(), capture_output=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return f"over {PATIENCE} s"
    same = output.exists() and output.read_bytes() == pathlib.Path("trias.bin").read_bytes()
    return None if same else "other output"


def print_row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(*cells):
    print()
    print_row(*cells)
    print("|" + "---|" * len(cells))


def compare(here):
    peers = [name for name in PEERS if shutil.which(name)]
    print_heading("workload", "trias", "memory", *peers)
    for workload in workloads.COMPARED:
        source, output = workloads.write(here, workload, 1), pathlib.Path("peer.cim")
        memory = megabytes(trias(source))
        commands = {name: PEERS[name].format(source=source, output=output) for name in peers}
        cells = {name: objection(command, output) for name, command in commands.items()}
        timed = [name for name in peers if not cells[name]]
        own, *others = milliseconds(trias(source), *(commands[name] for name in timed))
        cells |= {name: f"{time:.0f} ms, {time / own:.1f}x" for name, time in zip(timed, others)}
        print_row(workload.__name__, f"{own:.1f} ms", f"{memory:.1f} MB", *cells.values())


def listing(here):
    source = workloads.write(here, workloads.large, 1)
    plain, listed = milliseconds(trias(source), trias(source, "-l t.lst -t z80,msx,r800"))
    print(f"\nlarge with a listing for three CPUs: {listed:.1f} ms, {listed / plain:.1f}x")
    print_heading("proofs", "time", "memory", "ten times", "growth", "memory", "growth")
    rows = [(f"large, .{kind}", workloads.large, f"-l large.{kind} -t z80,msx,r800")
            for kind in ("lst", "json", "html")]
    rows += [(workload.__name__, workload, "") for workload in workloads.PROVED]
    for name, workload, options in rows:
        commands = [trias(workloads.write(here, workload, factor), options) for factor in (1, 10)]
        time, more_time = milliseconds(*commands, rounds=3)
        size, more_size = map(megabytes, commands)
        print_row(name, f"{time:.0f} ms", f"{size:.1f} MB", f"{more_time:.0f} ms",
                  f"{more_time / time:.1f}x", f"{more_size:.1f} MB", f"{more_size / size:.1f}x")


def scale(here):
    print_heading("ten times", "time", "growth", "memory", "growth")
    for workload in workloads.COMPARED + workloads.ONLY_SCALED:
        commands = [trias(workloads.write(here, workload, factor)) for factor in (1, 10)]
        (time, more_time), (size, more_size) = milliseconds(*commands), map(megabytes, commands)
        print_row(workload.__name__, f"{more_time:.1f} ms", f"{more_time / time:.1f}x",
                  f"{more_size:.1f} MB", f"{more_size / size:.1f}x")


def linked(paths):
    return trias("--link " + " ".join(map(str, paths)))


def image(command):
    subprocess.run(command.split(), check=True)
    return pathlib.Path("trias.bin").read_bytes()


def linking(here):
    print_heading("modules", "sections", "routines in each", "linked", "memory", "as one file")
    for count, routines, has_sections in ((200, 8, False), (200, 8, True), (200, 1, True),
                                          (2000, 1, True)):
        paths, whole = workloads.write_modules(here, count, routines, has_sections)
        commands = linked(paths), trias(whole)
        if image(commands[0]) != image(commands[1]):
            sys.exit("the modules give other bytes than the one file")
        time, plain = milliseconds(*commands)
        print_row(str(count), str(count * has_sections), str(routines),
                  f"{time:.1f} ms, {time / plain:.2f}x", f"{megabytes(commands[0]):.1f} MB",
                  f"{plain:.1f} ms")


def running(_):
    source = ROOT / "tests/bench/program.asm"
    subprocess.run(trias(source, "--run -l run.json").split(), check=True)
    run = json.loads(pathlib.Path("run.json").read_text())["run"]
    commands = {"libz80ex": "./z80ex trias.bin", "trias --run": f"{TRIAS} --run {source}",
                "with a listing": f"{TRIAS} --run {source} -l t.lst"}
    if int(subprocess.check_output(commands["libz80ex"].split())) != run["cycles"]["z80"]:
        sys.exit("libz80ex counts other cycles")
    times = milliseconds(*commands.values())
    print_heading("running", "time", "instructions a second", "speed")
    for name, time in zip(commands, times):
        print_row(name, f"{time:.0f} ms", f"{run['instructions'] / time / 1000:.0f} million",
                  f"{times[0] / time:.1f}x")


def editing(here):
    """From sending an edit until the answer to a question that follows it has been read."""
    source = workloads.write(here, workloads.large, 1).resolve()
    text, uri = source.read_text(), source.as_uri()
    text += " nop\n" * (40000 - text.count("\n"))
    middle = next(n for n, line in enumerate(text.splitlines()) if n > 20000 and "call" in line)
    word = point(middle, text.splitlines()[middle].index("call") + 9)
    questions = {"codeAction": {"range": span(0, 0, 1, 0)}, "hover": {"position": word},
                 "inlayHint": {"range": span(middle, 0, middle + 100, 0)},
                 "completion": {"position": word}, "references": {"position": word}}
    editor = Editor()
    editor.open(uri, text)
    print_heading("after an edit", "median", "slowest", "memory")
    for method, parameters in questions.items():
        times = []
        for edit in range(ROUNDS * RUNS):
            start = clock.perf_counter()
            editor.change(uri, " nop" if edit % 2 else " scf", span(39999, 0, 39999, 4))
            if not editor.ask(method, uri, **parameters)["result"] and method != "codeAction":
                sys.exit(f"{method} has no answer")
            times.append(1000 * (clock.perf_counter() - start))
        print_row(method.replace("codeAction", "diagnostics"), f"{statistics.median(times):.0f} ms",
                  f"{max(times):.0f} ms", f"{editor.megabytes():.0f} MB")
    editor.close()


if hasattr(os, "sched_setaffinity"):  # the cores of a virtual machine differ in speed
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
os.makedirs(sys.argv[1], exist_ok=True)
os.chdir(sys.argv[1])
for part in (running, compare, listing, scale, linking, editing):
    if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
        part(pathlib.Path())
