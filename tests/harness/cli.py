"""The command-line suite: the unittest classes in tests/cli/test_*.py, each of them one job."""
import functools
import importlib
import time
import unittest
from collections.abc import Iterator

from .cache import ROOT
from .job import Job, Outcome, Vm, Wanted
from .testcase import VmTest


def name_of(test: unittest.TestCase) -> str:
    return test.id().replace(".", "/", 2)


class Recorder(unittest.TestResult):
    """Makes one outcome for each test, and one for each fault in a class's set-up."""

    def __init__(self) -> None:
        super().__init__()
        self.outcomes: list[Outcome] = []
        self.started = time.monotonic()

    def record(self, name: str) -> None:
        failure = "".join(f"{part.id()}\n{text}" for part, text in self.errors + self.failures)
        skipped = ", ".join(reason for _, reason in self.skipped)
        self.outcomes.append(Outcome(name, time.monotonic() - self.started, failure, skipped))
        self.errors, self.failures, self.skipped, self.started = [], [], [], time.monotonic()

    def stopTest(self, test: unittest.TestCase) -> None:
        self.record(name_of(test))


def run(test_class: type[unittest.TestCase], methods: list[str]) -> list[Outcome]:
    recorder = Recorder()
    unittest.TestSuite(map(test_class, methods)).run(recorder)
    if recorder.errors or recorder.skipped:
        recorder.record(f"{test_class.__module__.replace('.', '/')}/{test_class.__name__}")
    return recorder.outcomes


def applies(test_class: type[VmTest], method: str, first_jdk: bool) -> bool:
    """Reads the marks of testcase.since, until and once."""
    return all(getattr(test, "applies", True) and (first_jdk or not hasattr(test, "once"))
               for test in (test_class, getattr(test_class, method)))


def jobs(vm: Vm, wanted: Wanted, first_jdk: bool) -> Iterator[Job]:
    VmTest.vm_command = vm
    for path in sorted((ROOT / "tests" / "cli").glob("test_*.py")):
        module = importlib.import_module(f"cli.{path.stem}")
        for member in vars(module).values():
            if isinstance(member, type) and issubclass(member, VmTest) and member.__module__ == module.__name__:
                names = {method: name_of(member(method)) for method in unittest.TestLoader().getTestCaseNames(member)
                         if applies(member, method, first_jdk)}
                if chosen := [method for method, name in names.items() if wanted(name)]:
                    yield Job([names[method] for method in chosen], functools.partial(run, member, chosen))
