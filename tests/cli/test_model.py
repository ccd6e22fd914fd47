"""Checks the model of the lock protocol with spin, whole and with each step taken out."""
import re

from harness import process
from harness.cache import ROOT
from harness.testcase import VmTest

MODEL = ROOT / "tests/model/monitor.pml"


class Model(VmTest):
    def check(self, *definitions):
        for command in (["spin", *definitions, "-a", MODEL], ["cc", "-O1", "-DSAFETY", "-w", "pan.c", "-o", "pan"]):
            self.assert_status(process.run(command, cwd=self.folder), 0)
        said = process.run(["./pan", "-m100000", "-n"], cwd=self.folder, timeout=600).stdout
        self.assertNotIn("too small", said)
        return said

    def test_mutual_exclusion_and_no_lost_wake_up(self):
        said = self.check()
        self.assertIn("errors: 0", said)
        self.assertNotIn("Search not completed", said)

    def test_every_step_is_needed(self):
        steps = sorted(set(re.findall(r"WITHOUT_\w+", MODEL.read_text())))
        self.assertEqual(len(steps), 5)
        for step in steps:
            self.assertIn("errors: 1", self.check(f"-D{step}"), step)
