"""What the tests on generated sources share. TRIAS_SEED in the environment picks other sources."""
import collections
import os
import random
import subprocess

from support import TRIAS, FolderTest

Outcome = collections.namedtuple("Outcome", "code messages")  # the code is None after an error


def separators(dialect):
    """Each way to put two statements on a line."""
    own = {"dri": ["!"], "tniasm": ["|", " "]}
    return [":", "\\"] + own.get(dialect, [])


class PropertyTest(FolderTest):
    """Gathers the faults of many sources, and shows the shortest of each kind at the end."""

    def setUp(self):
        super().setUp()
        self.random = random.Random(os.environ.get("TRIAS_SEED", "1"))
        self.faults = collections.defaultdict(list)
        self.tried, self.assembled = collections.Counter(), collections.Counter()

    def outcome(self, source, dialect, *options):
        source = source if isinstance(source, bytes) else source.encode()
        done = subprocess.run([TRIAS, "-", "-o", "-", "-d", dialect, *options], input=source,
                              capture_output=True, cwd=self.folder)
        self.assertIn(done.returncode, (0, 1), (dialect, options, source, done.stderr))
        return Outcome(None if done.returncode else done.stdout,
                       done.stderr.decode(errors="replace"))

    def code(self, source, dialect, *options):
        """The bytes of a source that must assemble without a message."""
        code, messages = self.outcome(source, dialect, *options)
        self.assertEqual(messages, "", f"-d {dialect}\n{source}")
        return code

    def count(self, is_right, *groups):
        self.tried.update(groups)
        self.assembled.update(groups if is_right else ())

    def expect(self, code, kind, source, dialect, *options, groups=()):
        """The source gives these bytes, or else a message."""
        outcome = self.outcome(source, dialect, *options)
        self.count(outcome.code == code, dialect, *groups)
        if outcome.code != code and not outcome.messages:
            self.fault(kind, dialect, f"{' '.join(options)}\n{source}\nwanted {code.hex()}\n"
                                      f"   got {(outcome.code or b'').hex()}")

    def fault(self, kind, dialect, details):
        self.faults[kind].append((dialect, details))

    def conclude(self, share):
        """Nothing was wrong in silence, and in each group this share was right, not refused."""
        report = []
        for kind, faults in self.faults.items():
            dialect, details = min(faults, key=lambda fault: len(fault[1]))
            dialects = " ".join(sorted({dialect for dialect, _ in faults}))
            report.append(f"=== {kind}, in {dialects}\n-d {dialect} {details}")
        report += [f"=== {group}: only {self.assembled[group]} of {tried} gave the bytes"
                   for group, tried in self.tried.items() if self.assembled[group] < share * tried]
        self.assertTrue(self.tried)
        if report:
            self.fail("\n" + "\n".join(report))
