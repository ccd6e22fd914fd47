"""Runs each command that the README and the lessons show after a `$`, and compares what it prints.

A line of `...` stands for any lines. Runs of spaces count as one, so that the pages can be narrower than the output.
"""
import os
import re
from pathlib import Path

from harness import process
from harness.cache import JDK, ROOT
from harness.testcase import VmTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs/lessons").glob("*.md"))]


def pattern_of(shown):
    lines = (r"(.*\n)*?" if line == "..." else r" *" + " +".join(map(re.escape, line.split())) + r" *\n"
             for line in shown.splitlines())
    return "".join(lines).replace(r" +\.\.\. *\n", r".*\n")


class Pages(VmTest):
    def check(self, page):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        path = os.pathsep.join([str(Path(self.vm_command[0]).parent), str(JDK / "bin"), os.environ["PATH"]])
        commands = [command for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL)
                    for command in re.split(r"(?m)^\$ ", block)[1:]]
        self.assertTrue(commands)
        for command, shown in (command.split("\n", 1) for command in commands):
            printed = process.run(["env", f"PATH={path}", "sh", "-c", f"exec 2>&1; {command}"], cwd=self.folder).stdout
            self.assertTrue(re.fullmatch(pattern_of(shown), printed), f"{command} printed:\n{printed}")

    def test_the_files_that_the_pages_name_exist(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
            text = page.read_text()
            for target in re.findall(r"\]\(([^)#]+)", text):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
            for name in re.findall(r"`((?:vm|natives|interp|runtime|classfile|tests|examples)/[\w/.]+)`", text):
                self.assertTrue((ROOT / name).exists(), f"{page.name}: {name}")


for each in PAGES:
    setattr(Pages, "test_" + re.sub(r"\W", "_", each.stem), lambda self, page=each: self.check(page))
