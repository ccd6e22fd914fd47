"""What `java` answers, and how a VM's answer differs from it."""
import dataclasses
import difflib
import json
import tempfile
from pathlib import Path

from . import process
from .cache import JDK, cached
from .process import Command, Failure, Result

# The optimising compiler may drop an exception's message and stack trace, so it stays off.
JAVA = [str(JDK / "bin/java"), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"]


def run_in_empty_folder(command: Command, stdin: str = "", timeout: float = process.DEFAULT_TIMEOUT) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        return process.run(command, cwd=Path(folder), stdin=stdin, timeout=timeout)


def answer(arguments: Command, status: int = 0, stdin: str = "", timeout: float = process.DEFAULT_TIMEOUT) -> Result:
    """Java's cached result. It must end with `status`: a test that is broken on both VMs would prove nothing."""
    command = [*JAVA, *map(str, arguments)]

    def ask(folder: Path) -> None:
        result = run_in_empty_folder(command, stdin, timeout)
        if result.status != status or not (result.stdout or result.stderr):
            raise Failure(f"the test is broken: java should print something and exit with {status}\n{result}")
        (folder / "result.json").write_text(json.dumps(dataclasses.asdict(result)))

    return Result(**json.loads((cached("answer", (command, status, stdin), ask) / "result.json").read_text()))


def compare(expected: Result, actual: Result, with_stderr: bool = False) -> None:
    """Fails with a diff unless the results agree."""
    def diff(stream: str, java: str, vm: str) -> str:
        if java == vm:
            return ""
        lines = difflib.unified_diff(java.split("\n"), vm.split("\n"), f"{stream} of java", f"{stream} of the VM",
                                     n=1, lineterm="")
        return process.ends("\n".join(lines), keep=30)

    faults = diff("stdout", expected.stdout, actual.stdout)
    if with_stderr:
        faults += diff("stderr", expected.stderr, actual.stderr)
    if actual.status != expected.status:
        faults += f"exit status {actual.status}, but java's is {expected.status}\n"
    if faults:
        if actual.stderr and not with_stderr:
            faults += f"--- stderr of the VM\n{process.ends(actual.stderr)}"
        raise Failure(f"$ SYNCVM_OPTIONS=--jdk={JDK} {actual.command}\n{faults}")
