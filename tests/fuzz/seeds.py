"""seeds.py FUZZER DIR: start a corpus from the source cases and the examples."""
import pathlib
import re
import sys

from support import ROOT

DIALECTS = "trias pasmo sjasmplus sjasm m80 dri tasm z80asm tniasm glass".split()


def inputs(fuzzer):
    cases = b"".join(path.read_bytes() for path in sorted(ROOT.glob("tests/cases/*.cases")))
    for heading, source in re.findall(rb"^=== (.*)\n((?s:.*?))^(?:-->|@@)", cases, re.M):
        words = heading.decode().split()
        dialect = DIALECTS.index(words[words.index("-d") + 1]) if "-d" in words else 0
        if ("--disassemble" in words) == (fuzzer == "hex"):
            yield bytes([dialect, 0, 0]) + source
    if fuzzer != "hex":
        yield from (bytes(3) + path.read_bytes() for path in sorted(ROOT.glob("examples/*.asm")))


def main(fuzzer, folder):
    folder = pathlib.Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    for number, data in enumerate(inputs(fuzzer)):
        (folder / f"seed-{number}").write_bytes(data)


main(*sys.argv[1:])
