"""The conformance suite: each file in tests/conformance/*/ is a program that must behave as it does on `java`."""
import functools
import itertools
import re
import shlex
from collections.abc import Iterator
from pathlib import Path

from . import compilers, oracle, process
from .cache import RELEASE, ROOT, cached
from .job import Job, Vm, Wanted, single

FOLDER = ROOT / "tests" / "conformance"
HEADERS = {"args", "options", "launch", "compilers", "javac", "remove", "native", "stdin", "stderr", "status",
           "timeout", "jars", "since", "until"}
SECTION = re.compile(r"^(?://|;)--- (later )?(\S+)\n", re.MULTILINE)


def support() -> Path:
    """The classes that every case may use. Release 8 keeps them free of invokedynamic."""
    return compilers.compiled({path.name: path.read_text() for path in sorted(FOLDER.glob("*.java"))}, "javac8")


class Case:
    """One file: header comments, the main class, then any further files as sections."""

    def __init__(self, path: Path):
        self.path = path
        self.name = f"conformance/{path.parent.name}/{path.stem}"
        self.text = path.read_text(encoding="utf-8")
        self.headers: dict[str, list[str]] = {}
        for line in itertools.takewhile(lambda line: line.startswith(("//", ";")), self.text.splitlines()):
            if (header := re.fullmatch(r"(?://|;) ([a-z]+):\s*(.*)", line)) and header[1] != "version":
                if header[1] not in HEADERS:
                    raise SystemExit(f"{path}: unknown header '{header[1]}'; known: {', '.join(sorted(HEADERS))}")
                self.headers.setdefault(header[1], []).append(header[2])

    def words(self, header: str) -> list[str]:
        return shlex.split(" ".join(self.headers.get(header, [])))

    def number(self, header: str, default: int) -> int:
        return int(self.headers[header][0]) if header in self.headers else default

    def applies(self) -> bool:
        return self.number("since", RELEASE) <= RELEASE <= self.number("until", RELEASE)

    def class_path(self) -> str:
        """What the case may use beside its own classes."""
        return f"{support()}:{compilers.jars(*self.words('jars'))}".rstrip(":")

    def classes(self, compiler: str) -> Path:
        main, *rest = SECTION.split(self.text)
        sources, later = {self.path.name: main}, dict[str, str]()
        for is_later, name, text in zip(rest[0::3], rest[1::3], rest[2::3]):
            (later if is_later else sources)[name] = text
        if any(name.endswith("/module-info.java") for name in sources):
            del sources[self.path.name]
        libraries = [self.path.with_name(name) for name in self.words("native")]
        flags = [word.replace("{release}", str(RELEASE)) for word in self.words("javac")]
        class_path = self.class_path()

        def build(folder: Path) -> None:
            for stage in (sources, later):
                compilers.compile_into(folder, stage, compiler, flags, class_path)
            for name in self.words("remove"):
                (folder / f"{name}.class").unlink()
            for library in libraries:
                compilers.compile_library(library, folder)

        inputs = (self.text, compilers.COMPILERS[compiler], class_path, [path.read_text() for path in libraries])
        return cached(self.path.stem, inputs, build)

    def command_line(self, compiler: str, args: str) -> list[str]:
        classes = self.classes(compiler)
        launch = self.words("launch") or ["-cp", f"{classes}:{self.class_path()}", self.path.stem]
        library_path = [f"-Djava.library.path={classes}"] if "native" in self.headers else []
        words = [*self.words("options"), *library_path, *launch, *shlex.split(args)]
        return [word.replace("{classes}", str(classes)) for word in words]

    def check(self, vm: Vm, compiler: str, args: str) -> None:
        arguments = self.command_line(compiler, args)
        stdin = "".join(line + "\n" for line in self.headers.get("stdin", []))
        timeout = self.number("timeout", process.DEFAULT_TIMEOUT)
        expected = oracle.answer(arguments, self.number("status", 0), stdin, timeout)
        actual = oracle.run_in_empty_folder([*vm, *arguments], stdin, timeout)
        oracle.compare(expected, actual, with_stderr="stderr" in self.headers)

    def variants(self) -> Iterator[tuple[str, str, str]]:
        """The name, compiler and arguments of each run."""
        all_compilers, all_args = self.words("compilers") or ["javac"], self.headers.get("args", [""])
        for compiler, args in itertools.product(all_compilers, all_args):
            marks = [mark for mark, among in ((compiler, all_compilers), (args, all_args)) if mark and len(among) > 1]
            yield ":".join([self.name, *marks]), compiler, args


def cases(chapter: str = "*") -> list[Case]:
    """Those that apply to the JDK under test."""
    every = [Case(path) for path in sorted(FOLDER.glob(f"{chapter}/*")) if path.suffix in (".java", ".j")]
    return [case for case in every if case.applies()]


def jobs(vms: dict[str, Vm], wanted: Wanted) -> Iterator[Job]:
    for (label, vm), case in itertools.product(vms.items(), cases()):
        for name, compiler, args in case.variants():
            name += f"@{label}" if len(vms) > 1 else ""
            if wanted(name):
                yield single(name, functools.partial(case.check, vm, compiler, args))
