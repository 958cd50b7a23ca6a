"""A program written against any release keeps working. The snapshots are never edited."""

import json
from importlib import import_module
from itertools import takewhile
from pathlib import Path

import pytest

from tests.released.interface import command_options, describe

SNAPSHOTS = sorted(Path(__file__).parent.glob("*.json"))
each_release = pytest.mark.parametrize("snapshot", SNAPSHOTS, ids=lambda path: path.stem)


# Defaults that have moved since a release, each with the one that a call now gets. `auto` gives a
# small network the very answer that networkx's back end gave, and a large one an optimum sooner.
NEW_DEFAULTS = {"fairgraph.flow:min_cost_flow": {"backend='networkx'": "backend='auto'"}}


def broken_calls(released, now):
    """How a call that fits the released parameters can fail, or mean something else, now."""
    if released is None:
        return []
    if now is None:
        return ["takes no call"]

    def names(parameters):
        return [parameter.partition("=")[0] for parameter in parameters]

    by_place = names(takewhile(lambda parameter: parameter[0] != "*", released))
    faults = [] if names(now)[: len(by_place)] == by_place else ["takes another order"]
    for old in released:
        if old != "*" and old not in now and old not in names(now):
            faults.append(f"lacks {old}")
    for new in now:
        if new[0] != "*" and "=" not in new and new not in released:
            faults.append(f"requires {new}")
    return faults


@pytest.mark.parametrize(
    "now", [["b=1", "a"], ["a"], ["a", "b=2"], ["a", "b"], ["a", "*", "b=1"], ["a", "b=1", "c"]]
)
def test_a_break_is_noticed(now):
    assert broken_calls(["a", "b=1"], now)
    assert not broken_calls(["a", "b=1"], ["a=0", "b=1", "c=2", "*", "d=3"])


@each_release
def test_released_names_keep_their_signatures(snapshot):
    faults = []
    for path, released in json.loads(snapshot.read_text()).items():
        module, colon, name = path.partition(":")
        if not colon:
            continue
        assert name in import_module(module).__all__, path
        now = describe(getattr(import_module(module), name))
        parameters = released.get("parameters")
        if path in NEW_DEFAULTS:
            parameters = [NEW_DEFAULTS[path].get(each, each) for each in parameters]
        found = broken_calls(parameters, now.get("parameters"))
        found += [f"lacks {lost}" for lost in released.get("holds", ()) if lost not in now["holds"]]
        for member, parameters in released.get("members", {}).items():
            if member not in now["members"]:
                found.append(f"lacks .{member}")
            else:
                found += [
                    f".{member} {f}" for f in broken_calls(parameters, now["members"][member])
                ]
        faults += [f"{path} {fault}" for fault in found]
    assert faults == []


@each_release
def test_released_commands_keep_their_options(snapshot):
    now = {f"fairgraph {name}": options for name, options in command_options().items()}
    for command, options in json.loads(snapshot.read_text()).items():
        if ":" not in command:
            assert set(options) <= set(now[command]), command
