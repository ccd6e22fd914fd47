"""The classes of the JDK under test, and their members."""
import re
from collections.abc import Iterable
from dataclasses import dataclass

from harness import process
from harness.cache import JDK

from .rules import Name


@dataclass(frozen=True)
class Member:
    name: str
    descriptor: str
    kinds: tuple[str, ...]  # The values of Name.kind that it answers to.


def tool(name: str, *arguments: str) -> str:
    result = process.run([JDK / "bin" / name, "-J-XX:TieredStopAtLevel=1", *arguments])
    if result.status:
        raise process.Failure(str(result))
    return result.stdout


def fits(pattern: str, name: str) -> bool:
    return name.startswith(pattern[:-1]) if pattern.endswith("*") else name == pattern


class Library:
    def __init__(self, names: Iterable[Name]):
        """Reads the members of the classes that these names have as owners, and of the classes nested in those."""
        self.classes = set(re.findall(r"(?m)^ +(\S+)\.class$", tool("jimage", "list", f"{JDK}/lib/modules")))
        owners = {name.owner.rstrip("*") for name in names}
        prefixes = tuple(name.owner[:-1] for name in names if name.member and name.owner.endswith("*"))
        wanted = sorted(name for name in self.classes
                        if name in owners or name.partition("$")[0] in owners or name.startswith(prefixes))
        listings = tool("javap", "-private", "-s", *wanted).split("\n}\n")[:-1]
        self.members = {owner: self.read(owner, listing) for owner, listing in zip(wanted, listings, strict=True)}

    @staticmethod
    def read(owner: str, listing: str) -> list[Member]:
        members = []
        for declaration, descriptor in re.findall(r"(?m)^  (.*);\n    descriptor: (.*)$", listing):
            *modifiers, name = declaration.partition("(")[0].split()
            kinds = ("", "method" if "(" in descriptor else "field", *modifiers)
            members.append(Member("<init>" if name == owner.replace("/", ".") else name, descriptor, kinds))
        return members

    def has(self, name: Name) -> bool:
        if not name.member:
            return name.owner in self.classes or any(fits(name.owner, other) for other in self.classes)
        return any(fits(name.member, member.name) and name.descriptor in ("", member.descriptor)
                   and name.kind in member.kinds
                   for owner, members in self.members.items() if name.owner == "?" or fits(name.owner, owner)
                   for member in members)
