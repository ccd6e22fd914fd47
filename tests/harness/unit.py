"""The Check unit tests, which `meson test` runs in the VM's build folder."""
import json
import re
from collections.abc import Iterator
from pathlib import Path

from . import process
from .job import Job, Outcome, Vm, Wanted


def run(build: Path) -> list[Outcome]:
    log = build / "meson-logs" / "testlog.json"
    log.unlink(missing_ok=True)
    result = process.run(["meson", "test", "-C", build, f"--timeout-multiplier={process.slowness}"], timeout=1200)
    outcomes = []
    for test in map(json.loads, log.read_text().splitlines() if log.exists() else []):
        output = test.get("stdout", "") + test.get("stderr", "")
        checks = sum(map(int, re.findall(r"%: Checks: (\d+)", output)))
        failure = "" if test["result"] in ("OK", "SKIP") else f"{test['result']}\n{process.ends(output)}"
        skipped = "by its own request" if test["result"] == "SKIP" else ""
        outcomes.append(Outcome(f"unit/{test['name']}", test["duration"], failure, skipped, checks or 1))
    return outcomes or [Outcome("unit/", 0, f"no unit test ran\n{result}")]


def jobs(vm: Vm, wanted: Wanted) -> Iterator[Job]:
    build = Path(vm[0]).parent
    if wanted("unit/") and (build / "build.ninja").exists():
        yield Job(["unit/"], lambda: run(build))
