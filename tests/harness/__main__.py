"""Runs syncvm's tests. Without --vm, tests/run builds both dispatches and tests them."""
import argparse
import os
import shlex
import shutil
import sys
import textwrap
import traceback
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed

from . import cli, conformance, opcodes, process, unit
from .cache import ROOT
from .job import Job, Outcome, Vm

# What runs when no pattern is given.
DEFAULT_SUITES = ("unit/", "cli/", "conformance/", "opcodes/")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tests/run", description=__doc__, allow_abbrev=False)
    parser.add_argument("patterns", nargs="*", metavar="PATTERN",
                        help="run the tests whose names contain it, such as conformance/, jls-17 or WaitNotify")
    parser.add_argument("--vm", action="append", metavar="COMMAND",
                        help="test this binary, with any options, and build nothing; may be repeated")
    parser.add_argument("--skip", action="append", default=[], metavar="PATTERN", help="leave these tests out")
    parser.add_argument("--list", action="store_true", help="print the names and run nothing")
    parser.add_argument("--repeat", type=int, default=1, metavar="N", help="run each test N times")
    parser.add_argument("--slow", type=float, default=1, metavar="X", help="multiply every timeout by X")
    parser.add_argument("-j", "--jobs", type=int, default=len(os.sched_getaffinity(0)), metavar="N",
                        help="tests to run at once (default: one for each processor)")
    parser.add_argument("-v", "--verbose", action="store_true", help="name each test that passes, with its time")
    parser.add_argument("-q", "--quiet", action="store_true", help="only name the tests that fail")
    return parser.parse_intermixed_args()


def choose_vms(commands: list[str] | None) -> dict[str, Vm]:
    """The conformance suite runs on them all, and the other suites on the first."""
    if not commands:
        threaded, switch = str(ROOT / "build/syncvm"), str(ROOT / "build-switch/syncvm")
        return {"goto": [threaded], "switch": [switch], "no-shortcuts": [threaded, "--no-shortcuts"]}
    vms = {}
    for command in commands:
        program, *flags = shlex.split(command)
        path = shutil.which(program) or sys.exit(f"tests/run: cannot run {program}")
        vms[command] = [os.path.abspath(path), *flags]
    return vms


def collect(options: argparse.Namespace) -> list[Job]:
    def wanted(name: str) -> bool:
        chosen = any(part in name for part in options.patterns or DEFAULT_SUITES)
        return chosen and not any(part in name for part in options.skip)

    vms = choose_vms(options.vm)
    first = next(iter(vms.values()))
    return [*unit.jobs(first, wanted), *cli.jobs(first, wanted), *opcodes.jobs(first, wanted),
            *conformance.jobs(vms, wanted)]


def attempt(job: Job) -> list[Outcome]:
    """A fault in one job must not hide the results of the others."""
    try:
        return job.run()
    except Exception:
        return [Outcome(job.names[0], 0, traceback.format_exc())]


def report(outcome: Outcome, options: argparse.Namespace) -> Counter[str]:
    if outcome.failure:
        details = "" if options.quiet else "\n" + textwrap.indent(outcome.failure, "    ")
        print(f"FAIL {outcome.name}{details}", flush=True)
        return Counter(failed=1)
    if outcome.skipped:
        print(f"skip {outcome.name}: {outcome.skipped}", flush=True)
        return Counter(skipped=1)
    if options.verbose:
        print(f"ok   {outcome.name} ({outcome.seconds:.1f} s)", flush=True)
    return Counter(passed=outcome.passed)


def show_progress(done: int, total: int) -> None:
    """On a terminal, a line that the next one overwrites."""
    if sys.stdout.isatty():
        print(f"{100 * done // total}%" if done < total else "    ", end="\r", flush=True)


def main() -> int:
    options = parse_options()
    process.slowness = options.slow
    jobs = collect(options)
    if not jobs:
        sys.exit("tests/run: no test matches; --list shows the names")
    if options.list:
        print(*(name for job in jobs for name in job.names), sep="\n")
        return 0

    suites: dict[str, Counter[str]] = {}
    pool = ThreadPoolExecutor(options.jobs)
    try:
        futures = [pool.submit(attempt, job) for job in jobs * options.repeat]
        for count, done in enumerate(as_completed(futures), 1):
            for outcome in done.result():
                suites.setdefault(outcome.name.split("/")[0], Counter()).update(report(outcome, options))
            show_progress(count, len(futures))
    finally:
        pool.shutdown(cancel_futures=True)

    for name, counts in suites.items():
        print(f"{name} suite: {counts['passed']} of {counts.total()} passed")
    total = sum(suites.values(), Counter[str]())
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
