"""Reading a trace file, and replaying it against the rules of a monitor."""
import json
from pathlib import Path
from typing import Any

Event = dict[str, Any]


def read(path: Path) -> list[Event]:
    header, *events = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    assert (header["format"], header["version"]) == ("syncvm-trace", 1), header
    assert [event["seq"] for event in events] == list(range(1, len(events) + 1)), "the events are not numbered in turn"
    return events


def check_rules(events: list[Event]) -> None:
    """One owner at a time, counts that balance, and only an owner waits or notifies."""
    owners: dict[str, tuple[str, int]] = {}
    waiting: dict[str, tuple[str, str | None, int]] = {}
    notified: set[str] = set()
    woken: dict[str, int] = {}
    for event in (event for event in events if "monitor" in event):
        kind, thread, monitor = event["event"], event["thread"], event["monitor"]
        owner, count = owners.pop(monitor, ("", 0))
        if kind == "acquire":
            assert owner in ("", thread) and thread not in waiting, event
            owner, count = thread, woken.pop(thread) if event["via"] == "wait" else count + 1
        elif kind == "block":
            assert owner == event["owner"] != thread, event
        elif kind == "wake":
            assert (event["reason"] == "notify") == (thread in notified), event
            notified.discard(thread)
            woken[thread] = waiting.pop(thread)[2]
        elif kind != "abandon":
            assert owner == thread, event
        if kind == "release":
            count -= 1
        elif kind == "wait":
            waiting[thread], count = (monitor, event.get("condition"), count), 0
        elif kind == "notify":
            assert all(waiting[name][:2] == (monitor, event.get("condition")) for name in event["woken"]), event
            notified.update(event["woken"])
        assert event["count"] == (count if owner == thread else 0), event
        if count:
            owners[monitor] = owner, count
    assert not (owners or waiting or woken), "a monitor is still in use at the end"
