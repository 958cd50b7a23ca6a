"""`Assignment`: one Python file says what was set, for the teacher and the students alike."""

import math
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming
from fairgraph.model.numbers import require_choice, shown, whole
from fairgraph.usercode import load_object
from proofs_checks.auditing.api import ALL_FAMILIES, read_seconds
from reductions import Promise, Source
from reductions.registry import PROBLEMS

_LEAST_MEGABYTES = 128


@dataclass(frozen=True, kw_only=True)
class Assignment:
    """What was set: a solver or a reduction, in parts that each test one idea.

    Make one with `for_solver` or `for_reduction`, and call it ``ASSIGNMENT`` in a file of its own.
    Both take these keywords too.

    Attributes
    ----------
    points
        The worth of each named part. A part that is not listed is not tried. A part is all or
        nothing, and the score is the share of points earned.
    time_limit, memory
        Seconds of the submission's own time for one answer, and megabytes.
    provided
        Files of the teacher's that are put beside each submission, such as a module to import.
    allow_solvers, forbidden
        Let Python code call ready-made solvers; or forbid more, by the beginnings of their names.
    file
        The file that it was loaded from. Its other paths start from that file's folder.

    Examples
    --------
    >>> limits = {"nodes": 250, "arcs": 5000, "capacity": 10_000, "cost": 1000}
    >>> Assignment.for_solver("flow-nonnegative", edge_list=True, limits=limits).family
    'flow-nonnegative'
    """

    points: Mapping[str, float] | None = None
    time_limit: float = 2
    memory: int = 1024
    provided: Sequence[FilePath] = ()
    allow_solvers: bool = False
    forbidden: Sequence[str] = ()
    file: Path | None = None

    @staticmethod
    def for_solver(
        family: str,
        *,
        function: str = "solve",
        edge_list: bool = False,
        limits: Mapping[str, int] | None = None,
        accept: Callable[..., object] | None = None,
        write: Callable[[Any], str] | None = None,
        read: Callable[..., object] | None = None,
        reference: Callable[..., object] | FilePath | None = None,
        slowdown: float = 10,
        **settings: Any,
    ) -> "SolverAssignment":
        """Set a solver for one of the audit's families, as a function or as a program.

        Parameters
        ----------
        family, edge_list
            As for `audit`.
        function
            The name that each Python file must define.
        limits
            The largest sizes and absolute values that the statement promises. No case passes
            them, and some cases reach them.
        accept
            A test of a case, for other promises. Every case passes it, drawn or shrunk.
        write, read
            With these, each submission is a program. `write` turns a case, as one tuple, into
            its input. `read` turns its output into an answer, and may take the case too.
        reference, slowdown
            A right solution, as a file or a function; by default, one from the textbook. The part
            ``speed`` allows `slowdown` times its time, and never less than `time_limit`.
        **settings
            Those of `Assignment`. For a flow, also `supplies`, `full_answer` and `extras`; for a
            ranking, the audit's `ratio`, `violation` and `feasibility_only`.

        Raises
        ------
        InputError
            If an argument is wrong.
        """
        return SolverAssignment(
            family=family,
            function=function,
            edge_list=edge_list,
            limits=limits,
            accept=accept,
            write=write,
            read=read,
            reference=reference,
            slowdown=slowdown,
            **_known(settings, SolverAssignment),
        )

    @staticmethod
    def for_reduction(
        source: type[Source] | str,
        target: type[Source] | str,
        *,
        object: str = "reduction",
        precondition: Callable[[Any], Any] | None = None,
        **settings: Any,
    ) -> "ReductionAssignment":
        """Set a reduction, with the parts ``answer``, ``forward`` and ``backward``.

        Parameters
        ----------
        source, target
            The two problems: classes, or the names of built-in ones.
        object
            The name of the `reductions.Reduction` in each file.
        precondition
            A test of a source: those that the statement is about. A submission's own is ignored.
        **settings
            Those of `Assignment`; `up_to` and `cases`, as for `verify_reduction`; `flips`, as for
            a `Reduction`; and `promises` about the target, which make the part ``promises``.

        Raises
        ------
        InputError
            If an argument is wrong.
        """
        return ReductionAssignment(
            source=_problem("source", source),
            target=_problem("target", target),
            object=object,
            precondition=precondition,
            **_known(settings, ReductionAssignment),
        )

    def __post_init__(self) -> None:
        read_seconds(self.time_limit)
        with naming("memory"):
            whole(self.memory, least=_LEAST_MEGABYTES)
        for name in ("provided", "forbidden"):
            if not isinstance(getattr(self, name), list | tuple):
                raise InputError(f"{name} must be a list, not {shown(getattr(self, name))}")
        if self.points is not None:
            if not isinstance(self.points, Mapping) or not self.points:
                raise InputError("points must be a dict from the name of a part to its worth")
            for name, worth in self.points.items():
                _require_positive(f"the points for {name}", worth)

    def path_of(self, given: FilePath) -> Path:
        """Where a file that the assignment names is."""
        return Path(given) if self.file is None else self.file.parent / given


@dataclass(frozen=True, kw_only=True)
class SolverAssignment(Assignment):
    """What `Assignment.for_solver` makes.

    Attributes
    ----------
    supplies
        Give a min-cost flow solver ``(n, arcs, supplies)``, with no source and sink. That is
        also so for an edge list or a program if there are lower bounds, or a limit on supply.
    full_answer
        Refuse a flow's value or cost alone: the answer must have the amounts, the cut or the pairs.
    extras
        Further parts, each with cases that are otherwise never drawn, such as ``loops``.
    """

    family: str
    function: str = "solve"
    edge_list: bool = False
    limits: Mapping[str, int] | None = None
    accept: Callable[..., object] | None = None
    write: Callable[[Any], str] | None = None
    read: Callable[..., object] | None = None
    reference: Callable[..., object] | FilePath | None = None
    slowdown: float = 10
    supplies: bool = False
    full_answer: bool = False
    extras: Sequence[str] = ()
    ratio: object = None
    violation: object = 1
    feasibility_only: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        require_choice("family", self.family, ALL_FAMILIES)
        require_name(self.function)
        _require_functions(accept=self.accept, write=self.write, read=self.read)
        _require_positive("slowdown", self.slowdown)
        if self.limits is not None and not isinstance(self.limits, Mapping):
            raise InputError(
                f"limits must be a dict from names to numbers, not {shown(self.limits)}"
            )
        if (self.write is None) != (self.read is None):
            raise InputError("a program needs both write and read")
        if callable(self.reference):
            if self.write is not None:
                raise InputError("the reference for a program is the name of a program's file")
        elif not isinstance(self.reference, str | os.PathLike | None):
            raise InputError(f"reference must be a file or a function, not {shown(self.reference)}")


@dataclass(frozen=True, kw_only=True)
class ReductionAssignment(Assignment):
    """What `Assignment.for_reduction` makes."""

    source: type[Source]
    target: type[Source]
    object: str = "reduction"
    precondition: Callable[[Any], Any] | None = None
    promises: Sequence[Promise[Any]] = ()
    flips: bool = False
    up_to: int | None = None
    cases: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_name(self.object)
        _require_functions(precondition=self.precondition)


def load_assignment(given: Assignment | FilePath) -> Assignment:
    """The ``ASSIGNMENT`` of a Python file, or the object in ``FILE.py:NAME``."""
    if isinstance(given, Assignment):
        return given
    file, _, name = str(given).rpartition(":")
    if not (file.endswith(".py") and name.isidentifier()):
        file, name = str(given), "ASSIGNMENT"
    search_path = list(sys.path)
    try:
        assignment = load_object(f"{file}:{name}")
    finally:
        # Workers inherit this, and a submission must not import what lies beside the assignment.
        sys.path[:] = search_path
    if not isinstance(assignment, SolverAssignment | ReductionAssignment):
        raise InputError(
            f"{file}: {name} must come from Assignment.for_solver or Assignment.for_reduction"
        )
    return replace(assignment, file=Path(file).resolve())


def require_name(name: object) -> None:
    """Refuse what no Python file could define."""
    if not (isinstance(name, str) and all(part.isidentifier() for part in name.split("."))):
        raise InputError(
            f"expected the name that each file defines, such as solve, not {shown(name)}"
        )


def _known(settings: dict[str, Any], kind: type[Assignment]) -> dict[str, Any]:
    for name in settings:
        require_choice(
            "keyword", name, [each for each in kind.__dataclass_fields__ if each != "file"]
        )
    return settings


def _problem(role: str, given: object) -> type[Source]:
    if isinstance(given, str):
        require_choice("problem", given, PROBLEMS)
        return PROBLEMS[given]
    if not (isinstance(given, type) and issubclass(given, Source)):
        raise InputError(f"the {role} must be a problem's class, such as reductions.IndependentSet")
    return given


def _require_functions(**functions: object) -> None:
    for name, function in functions.items():
        if function is not None and not callable(function):
            raise InputError(f"{name} must be a function, not {shown(function)}")


def _require_positive(name: str, number: object) -> None:
    if not (isinstance(number, Real) and 0 < float(number) < math.inf):
        raise InputError(f"{name} must be a positive number, not {shown(number)}")
