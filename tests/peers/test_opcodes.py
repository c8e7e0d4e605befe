"""Every Z80 opcode does what it does in libz80ex. opcodes.c makes the comparison."""
import os
import subprocess
import unittest


class Opcodes(unittest.TestCase):
    def test_all_agree_from_random_states(self):
        program = os.path.join(os.path.dirname(os.environ["TRIAS"]), "opcodes-peer")
        printed = subprocess.run([program], capture_output=True, text=True, check=True).stdout
        self.assertEqual(printed, f"{7 * 256} opcodes agree\n")
