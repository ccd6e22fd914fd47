"""Reads preprocessed C as a tree of brackets, which is enough to see calls, table rows and their strings."""
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from harness import process
from harness.cache import JDK, ROOT

LAYERS = ("classfile", "runtime", "interp", "natives", "vm")
LINE_MARKER = re.compile(r'# (\d+) "(.*)"')
TOKEN = re.compile(r'''"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\w+|->|\S''')


@dataclass
class String:
    text: str
    place: str  # Such as "vm/boot.c:53".


@dataclass
class Group:
    """What stands between a pair of brackets, parted at its commas."""
    bracket: str
    parts: list[list["Node"]] = field(default_factory=lambda: [[]])


Node = str | String | Group


def tokens(path: Path, build: Path) -> Iterator[tuple[str, str]]:
    """Each token that is not from the system's headers, with its place."""
    result = process.run(["cc", "-E", "-D_GNU_SOURCE", "-DNDEBUG", f"-I{ROOT}", f"-I{build}", f"-I{JDK}/include",
                          f"-I{JDK}/include/linux", path])
    if result.status:
        raise process.Failure(str(result))
    file, number = "", 0
    for line in result.stdout.split("\n"):
        if marker := LINE_MARKER.match(line):
            number, file = int(marker[1]), marker[2].removeprefix(f"{ROOT}/")
            continue
        if file.startswith(LAYERS):
            yield from ((token, f"{file}:{number}") for token in TOKEN.findall(line))
        number += 1


def parse(path: Path, build: Path) -> list[Node]:
    """Adjacent strings are joined, as the compiler joins them."""
    open_groups = [Group("")]
    for token, place in tokens(path, build):
        nodes = open_groups[-1].parts[-1]
        if token in "([{":
            open_groups.append(Group(token))
            nodes.append(open_groups[-1])
        elif token in ")]}":
            open_groups.pop()
        elif token == "," and len(open_groups) > 1:
            open_groups[-1].parts.append([])
        elif not token.startswith('"'):
            nodes.append(token)
        elif nodes and isinstance(nodes[-1], String):
            nodes[-1].text += token[1:-1]
        else:
            nodes.append(String(token[1:-1], place))
    return open_groups[0].parts[0]


def words(nodes: list[Node]) -> str:
    """The tokens outside all brackets and strings, run together: `method->name`."""
    return "".join(node for node in nodes if isinstance(node, str))


def files() -> list[Path]:
    return sorted(path for layer in LAYERS for path in (ROOT / layer).rglob("*.c"))
