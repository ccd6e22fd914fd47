"""Checks the model of the lock protocol with spin, whole and with each step taken out."""
import re

from harness import process
from harness.cache import ROOT
from harness.testcase import VmTest, once

MODEL = ROOT / "tests/model/monitor.pml"


@once
class Model(VmTest):
    def check(self, *definitions):
        for command in (["spin", *definitions, "-a", MODEL], ["cc", "-O1", "-DSAFETY", "-w", "pan.c", "-o", "pan"]):
            self.assert_status(process.run(command, cwd=self.folder), 0)
        said = process.run(["./pan", "-m100000", "-n"], cwd=self.folder, timeout=600).stdout
        self.assertNotIn("too small", said)
        return said

    def test_mutual_exclusion_and_no_lost_wake_up(self):
        for definitions in ([], ["-DVIRTUAL"]):
            said = self.check(*definitions)
            self.assertIn("errors: 0", said)
            self.assertNotIn("Search not completed", said)

    def test_every_step_is_needed(self):
        steps = sorted(set(re.findall(r"WITHOUT_\w+", MODEL.read_text())))
        self.assertEqual(len(steps), 7)
        for step in steps:
            kind = ["-DVIRTUAL"] if step in ("WITHOUT_A_SECOND_HEIR", "WITHOUT_FENCING_BEFORE_UNMOUNTING") else []
            self.assertIn("errors: 1", self.check(*kind, f"-D{step}"), step)
