"""Running a command under a timeout, in an environment that does not depend on the user's."""
import contextlib
import os
import shlex
import signal
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from .cache import JDK

Command = Sequence[str | Path]
DEFAULT_TIMEOUT = 60
UNSET = ("CLASSPATH", "JAVA_HOME", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS", "LC_ALL", "LANGUAGE")

# Multiplies every timeout; --slow sets it.
slowness = 1.0


class Failure(AssertionError):
    """A test has failed, and the message is all that its reader needs."""


@dataclass(frozen=True)
class Result:
    command: str
    status: int  # Negative for death by a signal.
    stdout: str
    stderr: str

    def __str__(self) -> str:
        return (f"$ {self.command}\nexit status {self.status}\n"
                f"--- stdout\n{ends(self.stdout)}--- stderr\n{ends(self.stderr)}")


def ends(text: str, keep: int = 20) -> str:
    """The first and last lines of a long text."""
    lines = [line[:400] for line in text.splitlines()]
    if len(lines) > 2 * keep:
        lines[keep:-keep] = [f"[{len(lines) - 2 * keep} more lines]"]
    return "".join(line + "\n" for line in lines)


def environment(changes: Mapping[str, str] | None = None) -> dict[str, str]:
    """The JDK under test is first on the path, and forced on the VM, which might otherwise choose another."""
    kept = {name: value for name, value in os.environ.items() if name not in UNSET}
    return {**kept, "LANG": "C.UTF-8", "TZ": "UTC", "PATH": f"{JDK}/bin:{os.environ['PATH']}",
            "SYNCVM_OPTIONS": shlex.quote(f"--jdk={JDK}"), **(changes or {})}


def start(command: Command, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> subprocess.Popen[bytes]:
    """Starts a command in a process group of its own, with pipes for its three streams."""
    return subprocess.Popen(command, cwd=cwd, env=environment(env), start_new_session=True,
                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def kill(process: subprocess.Popen[bytes]) -> None:
    """Kills a process from start(), with its children."""
    if process.returncode is None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def finish(process: subprocess.Popen[bytes], stdin: str = "", timeout: float = DEFAULT_TIMEOUT) -> Result:
    """Feeds a process and waits for it. One that overruns is killed, and fails the test."""
    assert isinstance(process.args, Sequence)
    command = shlex.join(map(str, process.args))

    def result(stdout: bytes, stderr: bytes) -> Result:
        return Result(command, process.returncode,
                      stdout.decode(errors="backslashreplace"), stderr.decode(errors="backslashreplace"))

    try:
        return result(*process.communicate(stdin.encode(), timeout * slowness))
    except subprocess.TimeoutExpired:
        kill(process)
        raise Failure(f"killed after {timeout * slowness:g} s\n{result(*process.communicate())}") from None


def run(command: Command, *, cwd: Path | None = None, env: Mapping[str, str] | None = None, stdin: str = "",
        timeout: float = DEFAULT_TIMEOUT) -> Result:
    return finish(start(command, cwd, env), stdin, timeout)
