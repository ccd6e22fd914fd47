"""The base class of the tests in tests/cli: a scratch folder, compilers, and the VM under a timeout."""
import re
import shutil
import subprocess
import tempfile
import textwrap
import threading
import unittest
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from . import compilers, oracle, process
from .cache import JDK, RELEASE, ROOT
from .job import Vm
from .process import Result

Test = TypeVar("Test")  # A test method, or a class of them.


def only_if(applies: bool) -> Callable[[Test], Test]:
    def mark(test: Test) -> Test:
        setattr(test, "applies", applies and getattr(test, "applies", True))
        return test

    return mark


def since(release: int) -> Callable[[Test], Test]:
    """Leaves a test out on older JDKs."""
    return only_if(RELEASE >= release)


def until(release: int) -> Callable[[Test], Test]:
    """Leaves a test out on newer JDKs."""
    return only_if(RELEASE <= release)


def once(test: Test) -> Test:
    """Marks a test that does not depend on the JDK, so that only the first JDK of a run has it."""
    setattr(test, "once", True)
    return test


class VmTest(unittest.TestCase):
    vm_command: Vm
    maxDiff = None

    def setUp(self) -> None:
        """Each test has an empty `self.folder`, where the VM runs unless `cwd` says otherwise."""
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).encode())
        return path

    def compile(self, sources: str | Mapping[str, str], into: str = ".", compiler: str = "javac",
                flags: Sequence[str] = (), class_path: str = "") -> Path:
        """Compiles Java text, or {file name: Java or Jasmin text}, into a folder under `self.folder`."""
        if isinstance(sources, str):
            named = re.search(r"public class (\w+)", sources) or re.search(r"class (\w+)", sources)
            assert named, "the source declares no class"
            sources = {f"{named[1]}.java": sources}
        texts = {name: textwrap.dedent(text).lstrip("\n") for name, text in sources.items()}
        shutil.copytree(compilers.compiled(texts, compiler, flags, class_path), self.folder / into, dirs_exist_ok=True)
        return self.folder / into

    def compile_examples(self, *names: str) -> Path:
        return self.compile({f"{name}.java": (ROOT / "examples" / f"{name}.java").read_text() for name in names})

    def compile_folder(self, folder: str) -> Path:
        """Compiles all the sources in a folder of the repository, and puts them beside their classes."""
        sources = {path.name: path.read_text() for path in sorted((ROOT / folder).glob("*.java"))}
        for name, text in sources.items():
            self.write(name, text)
        return self.compile(sources)

    def vm(self, *arguments: str | Path, cwd: Path | None = None, **how: Any) -> Result:
        """Runs the VM. `how` is env, stdin or timeout, as for process.run."""
        return process.run([*self.vm_command, *arguments], cwd=cwd or self.folder, **how)

    def java(self, *arguments: str | Path, cwd: Path | None = None, **how: Any) -> Result:
        return process.run([*oracle.JAVA, *arguments], cwd=cwd or self.folder, **how)

    def jdk_tool(self, name: str, *arguments: str | Path) -> str:
        """Runs jar, javap or the like on HotSpot, and returns what it printed."""
        return self.assert_status(process.run([JDK / "bin" / name, *arguments], cwd=self.folder), 0).stdout

    def start_vm(self, *arguments: str | Path) -> subprocess.Popen[bytes]:
        """A running VM to talk to; end with process.finish. It is killed at the timeout, so no read hangs."""
        child = self.enterContext(process.start([*self.vm_command, *arguments], self.folder))
        watchdog = threading.Timer(process.DEFAULT_TIMEOUT * process.slowness, process.kill, [child])
        watchdog.start()
        self.addCleanup(process.kill, child)
        self.addCleanup(watchdog.cancel)
        return child

    def assert_status(self, result: Result, status: int) -> Result:
        self.assertEqual(result.status, status, f"\n{result}")
        return result

    def assert_prints(self, result: Result, stdout: str) -> None:
        self.assertEqual(self.assert_status(result, 0).stdout, stdout, f"\n{result}")

    def assert_refused(self, result: Result, status: int, *patterns: str) -> None:
        """Standard output is empty, and the message on standard error matches every regular expression."""
        self.assertEqual(self.assert_status(result, status).stdout, "", f"\n{result}")
        for pattern in patterns:
            self.assertRegex(result.stderr, pattern, f"\n{result}")

    def assert_like_java(self, *arguments: str | Path, status: int = 0, **how: Any) -> Result:
        """The VM prints what java prints, and both end with `status`."""
        expected = self.assert_status(self.java(*arguments, **how), status)
        actual = self.vm(*arguments, **how)
        oracle.compare(expected, actual)
        return actual
