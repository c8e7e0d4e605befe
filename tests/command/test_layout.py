"""The rule of src/README.md: a folder uses only those below it."""
import re
import unittest

from support import ROOT


class Layout(unittest.TestCase):
    def test_no_folder_uses_one_above_it(self):
        table = (ROOT / "src/README.md").read_text().partition("## ")[0]
        layers = re.findall(r"^\| `(\w+)/`", table, re.M)
        self.assertEqual(len(layers), 8)
        for path in ROOT.glob("src/**/*.[ch]"):
            below = layers[layers.index(path.relative_to(ROOT).parts[1]):]
            for used in re.findall(r'^#include "(\w+)/', path.read_text(), re.M):
                self.assertIn(used, below, path)
