"""What a suite hands to the runner, and what comes back."""
import time
from collections.abc import Callable
from dataclasses import dataclass

from .process import Failure

# A VM is its command line, such as ["build/syncvm", "--no-shortcuts"].
Vm = list[str]
Wanted = Callable[[str], bool]


@dataclass(frozen=True)
class Outcome:
    name: str
    seconds: float
    failure: str = ""
    skipped: str = ""
    passed: int = 1  # How many tests it stands for, if it neither failed nor was skipped.


@dataclass(frozen=True)
class Job:
    """Tests that run in turn on one worker."""
    names: list[str]
    run: Callable[[], list[Outcome]]


def single(name: str, test: Callable[[], None]) -> Job:
    """A job of one test, which passes unless it raises Failure."""
    def run() -> list[Outcome]:
        start, failure = time.monotonic(), ""
        try:
            test()
        except Failure as fault:
            failure = str(fault)
        return [Outcome(name, time.monotonic() - start, failure)]

    return Job([name], run)
