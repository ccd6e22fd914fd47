"""Compiled classes and java's answers, kept in build/test-cache under a hash of all that they depend on."""
import hashlib
import os
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path

from . import jdks

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "build" / "test-cache"

# Each JDK is tested by a process of its own.
JDK = Path(os.environ.get(jdks.UNDER_TEST) or jdks.choose([])[0])
RELEASE = jdks.release_of(JDK)

_locks: dict[Path, threading.Lock] = {}


def cached(name: str, inputs: object, fill: Callable[[Path], None]) -> Path:
    """The folder that `fill` makes from `inputs`. It appears whole or not at all, so runs may share the cache."""
    digest = hashlib.sha256(repr((inputs, (JDK / "release").read_text())).encode()).hexdigest()
    folder = FOLDER / f"{name}-{digest[:12]}"
    with _locks.setdefault(folder, threading.Lock()):
        if not folder.exists():
            FOLDER.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=FOLDER) as scratch:
                draft = Path(scratch, "draft")
                draft.mkdir()
                fill(draft)
                try:
                    draft.rename(folder)
                except OSError:
                    if not folder.exists():
                        raise
    return folder
