"""Noticing that a user's code calls a ready-made solver, under whatever name.

To see every call makes Python several times slower, which would count against the user. So only
the first calls are seen, and they are all that a small case has. From then on the stack is looked
at now and then, which finds any forbidden function that does real work.
"""

import sys
import threading
import traceback
from types import FrameType
from typing import Any

_EVENTS_SEEN = 50_000
# To import a solver is not to use it. This function of Python's is on the stack during an import.
_IMPORTING = "_find_and_load"
# Helpers that stand among the solvers, and solve nothing.
_HARMLESS = (
    "fairgraph.solvers.common",
    "fairgraph.flow.dimacs",
    "networkx.algorithms.flow.mincost.cost_of_flow",
    "networkx.algorithms.flow.utils.build_residual_network",
    "networkx.algorithms.matching.is_",
)


class BorrowingWatch:
    """Around a call of the user's code. `borrowed` is the first forbidden function that it called.

    Parameters
    ----------
    forbidden
        The beginnings of full names, such as ``"networkx.algorithms.flow."``.
    """

    def __init__(self, forbidden: tuple[str, ...]) -> None:
        self._forbidden = forbidden
        self._events_left, self._imports_open = _EVENTS_SEEN, 0
        self.borrowed: str | None = None

    def __enter__(self) -> None:
        if self._forbidden:
            threading.setprofile(self._on_event)
            sys.setprofile(self._on_event)

    def __exit__(self, *details: object) -> None:
        if self._forbidden:
            sys.setprofile(None)
            threading.setprofile(None)

    def _on_event(self, frame: FrameType, event: str, callee: Any) -> None:
        if frame.f_code.co_name == _IMPORTING:
            self._imports_open += {"call": 1, "return": -1}.get(event, 0)
        if self._imports_open:
            return
        if event == "call":
            self._check(_name_of(frame))
        elif event == "c_call":
            self._check(f"{callee.__module__}.{callee.__name__}")
        self._events_left -= 1
        if self._events_left <= 0:
            sys.setprofile(None)

    def look(self) -> None:
        """From another thread, look at what the user's threads are in the middle of."""
        for innermost in sys._current_frames().values() if self._forbidden else ():
            for frame, _ in reversed(list(traceback.walk_stack(innermost))):
                if frame.f_code.co_name == _IMPORTING:
                    break
                self._check(_name_of(frame))

    def _check(self, name: str) -> None:
        is_forbidden = name.startswith(self._forbidden) and not name.startswith(_HARMLESS)
        if is_forbidden and self.borrowed is None:
            self.borrowed = name


def _name_of(frame: FrameType) -> str:
    return f"{frame.f_globals.get('__name__')}.{frame.f_code.co_qualname}"
