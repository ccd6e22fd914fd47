"""Finding the JDKs to test on."""
import re
import subprocess
from pathlib import Path

FIND_JDK = Path(__file__).resolve().parents[2] / "vm" / "find-jdk"

# The variable that tells a process of the harness which JDK it tests.
UNDER_TEST = "SYNCVM_TEST_JDK"


def version_of(home: Path) -> str:
    found = re.search(r'^JAVA_VERSION="(.*)"', (home / "release").read_text(), re.MULTILINE)
    assert found, f"{home}/release names no version"
    return found[1]


def release_of(home: Path) -> int:
    return int(re.split(r"\D", version_of(home))[0])


def installed() -> dict[int, Path]:
    """One JDK for each supported release that this machine has, the oldest first."""
    homes: dict[int, Path] = {}
    for line in subprocess.run([FIND_JDK, "--all"], stdout=subprocess.PIPE, text=True).stdout.splitlines():
        homes.setdefault(release_of(Path(line)), Path(line))
    return dict(sorted(homes.items()))


def choose(names: list[str]) -> list[Path]:
    """The JDKs with these releases or folders. No names stand for all that are installed."""
    homes = {str(release): home for release, home in installed().items()}
    for name in names:
        if name not in homes and not Path(name, "release").is_file():
            raise SystemExit(f"--jdk={name}: no such JDK; give its folder, or one of: {', '.join(homes)}")
    if not names and not homes:
        raise SystemExit("No JDK 17, 21 or 25 was found. Install one, or give its folder with --jdk=DIR.")
    return [homes.get(name) or Path(name).resolve() for name in names or homes]
