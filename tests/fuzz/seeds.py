"""seeds.py FUZZER DIR: start a corpus from the source cases and the examples.

It also writes DIR.dict, with the words of the language.
"""
import json
import pathlib
import re
import sys

from editor import framed, span
from support import ROOT

DIALECTS = re.findall(r'\{\.name = "(\w+)"', (ROOT / "src/syntax/dialect.c").read_text())


def messages():
    document = {"uri": "file:///t.asm", "text": "b: dw b"}
    for method in "didOpen", "didChange", "didClose", "didSave", "rename", "inlayHint":
        parameters = {"textDocument": document, "range": span(0, 0, 1, 0), "newName": "\ud800",
                      "position": {"line": 0, "character": 1},
                      "contentChanges": [{"range": span(0, 1, 0, 2), "text": "\r\n"}]}
        message = {"method": f"textDocument/{method}", "params": parameters}
        message |= {} if method.startswith("did") else {"id": 1}
        yield b"\0\0\1" + framed(message)
        yield b"\0\0\2" + json.dumps(message).encode()


def inputs(fuzzer):
    if fuzzer == "server":
        yield from messages()
    cases = b"".join(path.read_bytes() for path in sorted(ROOT.glob("tests/cases/*.cases")))
    for heading, source in re.findall(rb"^=== (.*)\n((?s:.*?))^(?:-->|@@)", cases, re.M):
        words = heading.decode().split()
        dialect = DIALECTS.index(words[words.index("-d") + 1]) if "-d" in words else 0
        if ("--disassemble" in words) == (fuzzer == "hex"):
            yield bytes([dialect, 0, 0]) + source
    if fuzzer != "hex":
        yield from (bytes(3) + path.read_bytes() for path in sorted(ROOT.glob("examples/*.asm")))


def words():
    directives = re.findall(r'"([^"]*)"', (ROOT / "src/syntax/directive.c").read_text())
    facts = (ROOT / "tests/instructions.tsv").read_text().splitlines()
    spellings = [spelling for row in facts for spelling in row.split("\t")[1:4]]
    return sorted(set(re.split(r"[ ,]", " ".join(directives + spellings))) - {""})


def main(fuzzer, folder):
    folder = pathlib.Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    folder.with_suffix(".dict").write_text("".join(f'"{word}"\n' for word in words()))
    for number, data in enumerate(inputs(fuzzer)):
        (folder / f"seed-{number}").write_bytes(data)


main(*sys.argv[1:])
