"""Times a VM beside HotSpot on the same work, measures peak memory, and checks that the answers agree.

A ratio is the median wall time of HotSpot's faster interpreter (Xint or Zero) over the VM's, so 2.0 means twice as
fast. The JIT's ratio is taken the same way, and `over JIT` is the time of plain `java` over the VM's.
The group `growth` runs the VM at two sizes, ten times apart, and `explore` counts schedules a second.
Exits 1 on a wrong answer, or where a figure misses a limit that an option sets.
"""
import argparse
import hashlib
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from harness import jdks, process
from harness.cache import JDK, RELEASE, ROOT
from harness.compilers import ECJ, jars

HERE = Path(__file__).resolve().parent
SOURCES = sorted(map(str, HERE.glob("*.java")))
GROUPS = ["locks", "compute", "programs", "startup", "loaded", "virtual", "growth", "explore"]
JAVA = str(JDK / "bin/java")
GROWTH_SIZES = {"threads": 200, "objects": 500_000, "classes": 2_000, "monitors": 20_000}
JUNIT = jars("junit-jupiter-api", "junit-jupiter-engine", "junit-platform-commons", "junit-platform-engine",
             "junit-platform-launcher", "opentest4j", "apiguardian-api")
FOUND_A_FAULT = 3
TIMEOUT = 120

Commands = dict[str, list[str]]


@dataclass(frozen=True)
class Sample:
    seconds: float
    megabytes: float  # Peak resident memory.
    answer: str | None  # A digest of standard output and the class files written; None for a failure.

    def __str__(self) -> str:
        return f"{self.seconds:7.3f}s {self.megabytes:4.0f}M"


@dataclass(frozen=True)
class Search:
    command: list[str]
    schedules: int
    status: int = 0  # What it must end with.


def programs(out: Path) -> Commands:
    sample = str(HERE / "programs" / "sample")
    rhino = ["-cp", jars("js"), "org.mozilla.javascript.tools.shell.Main", "-opt"]
    ecj = ["-cp", jars(*ECJ), "org.eclipse.jdt.internal.compiler.batch.Main"]
    h2 = ["-cp", jars("h2"), "org.h2.tools.RunScript", "-url", "jdbc:h2:mem:t", "-showResults"]
    return {
        "javac": ["-m", "jdk.compiler/com.sun.tools.javac.Main", "-d", str(out), *SOURCES],
        "javap": ["-m", "jdk.jdeps/com.sun.tools.javap.Main", "-c", "-p", "java.util.concurrent.ConcurrentHashMap"],
        "ecj": [*ecj, "-17", "-nowarn", "-proc:none", "-d", str(out), *SOURCES],
        "rhino": [*rhino, "-1", sample + ".js"],
        "rhino-compiled": [*rhino, "9", sample + ".js"],
        "h2": [*h2, "-script", sample + ".sql"],
        "clojure": ["-cp", jars("clojure"), "clojure.main", sample + ".clj"],
    }


def median(samples: list[Sample]) -> Sample:
    """Its answer is None unless every run gave the same one."""
    answers = {sample.answer for sample in samples}
    return Sample(statistics.median(sample.seconds for sample in samples),
                  statistics.median(sample.megabytes for sample in samples),
                  answers.pop() if len(answers) == 1 else None)


def agree(*samples: Sample) -> bool:
    return median(list(samples)).answer is not None


def interpreters() -> Commands:
    """Zero is a package of its own on Debian, and other JDKs may lack it."""
    if JDK.name.startswith(f"java-{RELEASE}-openjdk-"):
        subprocess.run(["bash", "-c", f"source .ci/setup.sh && install_packages openjdk-{RELEASE}-jre-zero"], cwd=ROOT)
    both = {"Xint": [JAVA, "-Xint"], "Zero": [JAVA, "-zero", "-Xlog:cds=off"]}  # 21 warns on standard output
    return {name: command for name, command in both.items() if process.run([*command, "-version"]).status == 0}


class Bench:
    def __init__(self, options: argparse.Namespace, scratch: Path):
        self.options = options
        self.vm, self.scratch = options.vm, scratch
        self.classes, self.out, self.peak = str(scratch / "classes"), scratch / "out", scratch / "peak"
        self.interpreters = interpreters()
        self.compile(*SOURCES)

    def compile(self, *arguments: str | Path) -> None:
        subprocess.run([JDK / "bin/javac", "-d", self.classes, *arguments], check=True)

    def wanted(self, name: str) -> bool:
        return not self.options.only or name in self.options.only.split(",")

    def workloads(self, group: str) -> Commands:
        if group == "programs":
            return programs(self.out)
        if group == "startup":
            return {"hello": ["-cp", self.classes, "Hello"], "modern": ["-cp", self.classes, "Hello", "modern"]}
        if group in ("loaded", "virtual"):
            self.compile(HERE / "threads" / f"{group.capitalize()}.java")
        main = ["-cp", self.classes, group.capitalize()]
        return {name: [*main, name] for name in subprocess.check_output([JAVA, *main], text=True).split()}

    def run(self, command: list[str], status: int = 0) -> Sample:
        """GNU time reads the peak, since a direct child of this process would start out with Python's."""
        shutil.rmtree(self.out, ignore_errors=True)
        self.out.mkdir()
        start = time.perf_counter()
        try:
            result = process.run(["time", "-f", "%M", "-o", self.peak, *command], cwd=self.scratch, timeout=TIMEOUT)
        except process.Failure:
            return Sample(TIMEOUT, float("nan"), None)
        seconds = time.perf_counter() - start
        written = b"".join(path.read_bytes() for path in sorted(self.out.rglob("*.class")))
        answer = None if result.status != status else hashlib.sha256(result.stdout.encode() + written).hexdigest()
        return Sample(seconds, int(self.peak.read_text().split()[-1]) / 1024, answer)

    def measure(self, commands: Commands, runs: int) -> dict[str, Sample]:
        """The commands take turns, so that a change in the machine's load touches them all."""
        rounds = [{name: self.run(command) for name, command in commands.items()} for _ in range(runs)]
        return {name: median([samples[name] for samples in rounds]) for name in commands}

    def compare(self, group: str) -> bool:
        if group == "virtual" and RELEASE < 21:
            print("virtual: needs --jdk=21 or --jdk=25\n")
            return True
        peers = dict(self.interpreters)
        if group in ("loaded", "virtual"):  # Zero takes minutes under load, and has no continuations.
            peers.pop("Zero", None)
        vms = {"VM": self.vm, **peers, "JIT": [JAVA]}
        chosen = {name: arguments for name, arguments in self.workloads(group).items() if self.wanted(name)}
        if not chosen:
            return True
        print(f"{group:15}" + "".join(f"{name:>16}" for name in vms) + f"{'ratio':>9}{'JIT':>8}{'over JIT':>10}")
        ratios, jit_ratios, wrong = {}, [], []
        for name, arguments in chosen.items():
            samples = self.measure({label: vm + arguments for label, vm in vms.items()},
                                   self.options.runs * (5 if group == "startup" else 1))
            base = min(samples[peer].seconds for peer in peers)
            ratios[name] = base / samples["VM"].seconds
            jit_ratios.append(base / samples["JIT"].seconds)
            verdict = f"{ratios[name]:8.2f}x{jit_ratios[-1]:7.2f}x{ratios[name] / jit_ratios[-1]:9.2f}x"
            if not agree(*samples.values()):
                wrong.append(name)
                verdict = "  WRONG ANSWER"
            print(f"{name:15}" + "".join(f"{sample!s:>16}" for sample in samples.values()) + verdict, flush=True)
        mean, worst = statistics.geometric_mean(ratios.values()), min(ratios, key=ratios.__getitem__)
        if wrong:
            print(f"{group}: wrong answers: {' '.join(wrong)}\n")
        else:
            print(f"{group}: geomean {mean:.2f}x, worst {worst} {ratios[worst]:.2f}x; "
                  f"JIT {statistics.geometric_mean(jit_ratios):.2f}x\n")
        return bool(not wrong and mean >= self.options.geomean and ratios[worst] >= self.options.each)

    def grow(self) -> bool:
        holds = True
        chosen = {name: size for name, size in GROWTH_SIZES.items() if self.wanted(name)}
        if chosen:
            print(f"{'growth':15}{'N':>9}{'at N':>16}{'at 10 N':>16}{'time':>9}{'memory':>8}")
        for name, size in chosen.items():
            sizes = {str(n): ["-cp", self.classes, "Growth", name, str(n)] for n in (size, 10 * size)}
            small, large = self.measure({n: self.vm + words for n, words in sizes.items()}, self.options.runs).values()
            right = all(agree(sample, self.run([JAVA, *words]))
                        for sample, words in zip((small, large), sizes.values()))
            slower, larger = large.seconds / small.seconds, large.megabytes / small.megabytes
            verdict = f"{slower:8.1f}x{larger:7.1f}x" if right else "  WRONG ANSWER"
            print(f"{name:15}{size:9}{small!s:>16}{large!s:>16}{verdict}", flush=True)
            holds &= right and max(slower, larger) <= self.options.growth
        return holds

    def search(self, vm: list[str], schedules: int, *words: str, jobs: int = 1) -> Search:
        return Search([*vm, f"--explore={schedules}", f"--jobs={jobs}", "-cp", self.classes, *words], schedules)

    def junit_searches(self, baseline: list[str]) -> tuple[Search, Search]:
        """The VM is started by @Explore under java. The baseline explores the whole run of JUnit's launcher."""
        vm = Path(self.vm[0]).resolve()
        class_path = f"{self.classes}:{vm.parent}/vm/junit/syncvm-junit.jar:{JUNIT}"
        self.compile("-cp", class_path, HERE / "explore" / "CounterTest.java")
        return (Search([JAVA, f"-Dsyncvm.command={vm}", "-cp", class_path, "CounterTest", "ExploredCounterTest"], 1000),
                self.search(baseline, 5, "-cp", class_path, "CounterTest", "CounterTest"))

    def explore(self) -> bool:
        """Start-up is included. Where an old release is slow, the baseline is given fewer schedules."""
        vm, baseline = self.vm, self.options.baseline
        bugs = [ROOT / "examples/bugs" / f"{name}.java" for name in ("Philosophers", "OneAmongMany", "Run")]
        self.compile(*bugs, ROOT / "tests/bench/explore/Pool.java")
        rows: dict[str, Callable[[], Iterable[Search]]] = {
            "philosophers": lambda: (self.search(each, 5000, "PhilosophersFixed") for each in (vm, baseline)),
            "two-jobs": lambda: (self.search(each, 5000, "PhilosophersFixed", jobs=2) for each in (vm, baseline)),
            "pool": lambda: (self.search(vm, 2000, "Pool"), self.search(baseline, 40, "Pool")),
            "junit": lambda: self.junit_searches(baseline),
            "one-in-100": lambda: (Search(self.search(each, 100_000, "OneAmongMany").command, 1, FOUND_A_FAULT)
                                   for each in (vm, baseline)),
        }
        labels, right = ["VM", "baseline"] if baseline else ["VM"], True
        print(f"{'explore':15}" + "".join(f"{label:>16}{'schedules':>10}{'a second':>10}" for label in labels))
        for name in filter(self.wanted, rows):
            line, rates = f"{name:15}", []
            for _, search in zip(labels, rows[name]()):
                sample = median([self.run(search.command, search.status) for _ in range(self.options.runs)])
                rates.append(search.schedules / sample.seconds if sample.answer else float("nan"))
                figures = f"{'to find the bug':>20}" if search.status else f"{search.schedules:10}{rates[-1]:10.1f}"
                line += f"{sample!s:>16}{figures if sample.answer else 'WRONG ANSWER':>20}"
                right &= sample.answer is not None
            print(line + (f"{rates[0] / rates[1]:8.1f}x" if baseline else ""), flush=True)
        return right


def command_line(text: str) -> list[str]:
    """With an absolute path, since the workloads run in a scratch folder."""
    program, *flags = shlex.split(text)
    if not (path := shutil.which(program)):
        raise argparse.ArgumentTypeError(f"cannot run {program}")
    return [os.path.abspath(path), *flags]


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/run", description=__doc__)
    parser.add_argument("vm", type=command_line, metavar="VM", help="the command to measure, such as build/syncvm")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"{', '.join(GROUPS)} (default: all)")
    parser.add_argument("--jdk", metavar="RELEASE|DIR", help="the JDK of the VM and its peers (default: the oldest)")
    parser.add_argument("--baseline", type=command_line, default=[], metavar="VM",
                        help="a second build to set beside the first in `explore`")
    parser.add_argument("--only", metavar="NAME,...", help="just these workloads")
    parser.add_argument("--runs", type=int, default=3, metavar="N", help="runs of each (default 3; 5 N for startup)")
    parser.add_argument("--geomean", type=float, default=0, metavar="X", help="the least geometric mean of a group")
    parser.add_argument("--each", type=float, default=0, metavar="X", help="the least ratio of a workload")
    parser.add_argument("--growth", type=float, default=float("inf"), metavar="X",
                        help="the most that time or memory may grow")
    options = parser.parse_intermixed_args()
    if unknown := set(options.groups) - set(GROUPS):
        parser.error(f"no group {', '.join(sorted(unknown))}")
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    if options.jdk and (home := jdks.choose([options.jdk])[0]) != JDK:  # The harness learns its JDK as it is imported.
        os.execve(sys.executable, [sys.executable, *sys.argv], {**os.environ, jdks.UNDER_TEST: str(home)})
    print(f"On JDK {jdks.version_of(JDK)} in {JDK}\n", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        own = {"growth": bench.grow, "explore": bench.explore}
        verdicts = [own[group]() if group in own else bench.compare(group) for group in options.groups or GROUPS]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
