"""Turning source text into class files, with javac, ecj or Jasmin."""
import functools
import re
import struct
import subprocess
import tempfile
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path

from . import process
from .cache import FOLDER, JDK, cached

COMPILERS = {
    "javac": ["javac", "-g"],
    "javac-bare": ["javac"],
    "javac8": ["javac", "-g", "--release", "8"],
    "javac11": ["javac", "-g", "--release", "11"],
    "javac17": ["javac", "-g", "--release", "17"],
    "ecj": ["ecj", "-g", "-17"],
    "ecj1.3": ["ecj", "-g", "-source", "1.3", "-target", "1.1"],
}

# The jars of ecj. Only Debian 13 has the second.
ECJ = ("eclipse-jdt-core", "eclipse-jdt-core-compiler-batch")

_server_lock = threading.Lock()


def jars(*names: str) -> str:
    """A class path of Debian's jars."""
    return ":".join(f"/usr/share/java/{name}.jar" for name in names)


@functools.cache
def _server() -> subprocess.Popen[str]:
    """Started on the first miss in the cache; it ends when its input closes."""
    return subprocess.Popen(
        [JDK / "bin/java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
         "-cp", jars(*ECJ, "jasmin-sable", "cup"), Path(__file__).with_name("CompileServer.java")],
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=FOLDER, env=process.environment(), encoding="utf-8")


def _request(*words: str | Path) -> None:
    with _server_lock:
        server = _server()
        assert server.stdin and server.stdout
        print(*words, sep="\t", file=server.stdin, flush=True)
        messages = ""
        for line in server.stdout:
            if line == "\0ok\n":
                return
            if line == "\0failed\n":
                break
            messages += line
    raise process.Failure(f"{words[0]} failed:\n{process.ends(messages)}")


def _assemble(source: Path, classes: Path) -> None:
    """Debian's Jasmin has no directive for the version, so a comment `; version: 45.3` gives it."""
    text = source.read_text()
    declared = re.search(r"^\.(?:class|interface) .*?(\S+)$", text, re.MULTILINE)
    if not declared:
        raise process.Failure(f"{source.name} declares no class")
    target = classes / f"{declared[1]}.class"
    target.parent.mkdir(parents=True, exist_ok=True)
    _request("jasmin", source, target)
    if version := re.search(r"^; version: (\d+)\.(\d+)$", text, re.MULTILINE):
        with target.open("r+b") as file:
            file.seek(4)
            file.write(struct.pack(">HH", int(version[2]), int(version[1])))


def write_files(folder: Path, files: Mapping[str, str]) -> list[Path]:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return [folder / name for name in files]


def compile_into(classes: Path, sources: Mapping[str, str], compiler: str = "javac", flags: Sequence[str] = (),
                 class_path: str = "") -> None:
    """Assembles the .j files, compiles the .java files against them, and copies the rest as resources."""
    write_files(classes, {name: text for name, text in sources.items() if not name.endswith((".j", ".java"))})
    with tempfile.TemporaryDirectory() as scratch:
        paths = write_files(Path(scratch), sources)
        for path in paths:
            if path.suffix == ".j":
                _assemble(path, classes)
        if any(name.endswith("/module-info.java") for name in sources):
            search = ["--module-source-path", scratch]
        else:
            search = ["-cp", f"{classes}:{class_path}".rstrip(":")]
        if java := [path for path in paths if path.suffix == ".java"]:
            _request(*COMPILERS[compiler], "-nowarn", "-proc:none", "-encoding", "UTF-8", *flags, *search,
                     "-d", classes, *java)


def compiled(sources: Mapping[str, str], compiler: str = "javac", flags: Sequence[str] = (),
             class_path: str = "") -> Path:
    """A cached folder of classes, which the caller must not change."""
    return cached(Path(next(iter(sources))).stem, (sources, COMPILERS[compiler], flags, class_path),
                  lambda classes: compile_into(classes, sources, compiler, flags, class_path))


def compile_library(source: Path, folder: Path) -> None:
    """Builds NAME.c as the JNI library libNAME.so."""
    result = process.run(["cc", "-shared", "-fPIC", "-pthread", "-Wall", "-Werror", f"-I{JDK}/include",
                          f"-I{JDK}/include/linux", "-o", folder / f"lib{source.stem}.so", source])
    if result.status:
        raise process.Failure(str(result))
