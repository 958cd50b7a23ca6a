"""Answering a question through a reduction: encode, solve the target, and map the witness back."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from fairgraph import solvers
from fairgraph.errors import InputError, InternalError
from fairgraph.highs.program import Program
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance, Solution
from fairgraph.smt import interruptible
from fairgraph.usercode import Misbehaved, guarded
from reductions.problems import Clique, Ranking, Source
from reductions.problems.base import is_built_in
from reductions.problems.ranking import Size, feasibility_instance
from reductions.reduction import Reduction, read_witness, require_source
from reductions.search import Encoded, encoded, witnesses_by_z3
from reductions.structures.program import CountProgram

# Z3 is exact, but slow to see that a large count cannot be met. After this, HiGHS takes those over.
_Z3_EFFORT = 2_000_000
_MAX_PARTS = 500_000


@dataclass(frozen=True)
class Answer:
    """What the target of a reduction says about its source.

    Attributes
    ----------
    answer
        True if the source has a witness, False if it has none, and None if a limit passed first.
    witness
        Checked against the source, and in the names that its file or graph gave. If the problem
        maximises and a limit passed, it is the best one found. None if there is no `backward`.
    instance, solution
        If the target is ranking, the encoded instance and what the solver made of it. Else None.
    target, target_witness, numbers
        The target's question, its witness, and `witness` as the source numbers it.
    method, exact, message
        What solved the target; False if a no or an optimum rests on floating point; and why there
        is no answer, if there is none.

    Examples
    --------
    >>> from reductions import Satisfiability, get
    >>> found = solve(get("sat-to-3sat"), Satisfiability([[1], [-1]]))
    >>> found.answer, found.method, found.exact
    (False, 'z3', True)
    """

    answer: bool | None
    witness: Any
    instance: Instance | None = field(repr=False)
    solution: Solution | None = field(repr=False)
    target: Source | None = field(default=None, repr=False)
    target_witness: list[int] | None = field(default=None, repr=False)
    numbers: list[int] | None = field(default=None, repr=False)
    method: str = field(default="", repr=False)
    exact: bool = field(default=False, repr=False)
    message: str | None = field(default=None, repr=False)


def solve(
    reduction: Reduction[Any],
    source: Source,
    method: str = "auto",
    *,
    time_limit: float | None = None,
) -> Answer:
    """Answer a source through a reduction.

    Parameters
    ----------
    reduction, source
        The reduction, and a question of the problem that it starts from.
    method
        As for `fairgraph.solve`, if the target is ranking. Any other goes to its problem's quick
        method, if there is one. If not it goes to Z3, and then to HiGHS if it has a large count; or
        to brute force, if it has no encoding.
    time_limit
        Seconds. Building the target counts towards them, but is not interrupted.

    Returns
    -------
    Answer

    Raises
    ------
    InputError
        If the source is not one that the reduction admits, or `backward` gives no witness.

    Examples
    --------
    >>> from reductions import IndependentSet, get
    >>> solve(get("independent-set"), IndependentSet([("a", "b"), ("b", "c")], size=2))
    Answer(answer=True, witness=['a', 'c'])
    """
    if not isinstance(reduction, Reduction):
        raise InputError("solve takes a Reduction; reductions.get(name) gives a built-in one")
    require_source(source, reduction.source)
    if method == "approx":
        raise InputError("approx may break bounds, so its ranking proves nothing; use auto")
    if method != "auto" and reduction.target is not Ranking:
        raise InputError(f"the method {method} solves rankings, and {reduction.name} makes none")
    deadline = Deadline.after(time_limit)
    return answer_by(reduction, source, build(reduction, source), method, deadline)


def build(reduction: Reduction[Any], source: Source) -> Source:
    """The target's question, if the source meets the precondition."""
    with _blaming(reduction, "the precondition"):
        if not reduction.admits(source):
            raise InputError(f"the source does not meet the precondition of {reduction.name}")
    with _blaming(reduction, "encode"):
        return reduction.question(source)


def answer_by(
    reduction: Reduction[Any], source: Source, target: Source, method: str, deadline: Deadline
) -> Answer:
    """Solve the target in the time that building it has left, and map the result back."""
    if isinstance(target, Ranking):
        found = _rank(target, method, deadline, source.maximises)
    else:
        try:
            found = _decide(reduction, target, deadline)
        except LimitReached as limit:
            message = str(limit) if deadline.remaining else "the time limit passed"
            found = Answer(None, None, None, None, message=message)
    found = replace(found, target=target)
    if reduction.flips and found.answer is not None:
        return replace(found, answer=not found.answer)
    if found.target_witness is None or reduction.backward is None:
        return found
    with _blaming(reduction, "backward"):
        returned = reduction.backward(source, list(found.target_witness))
        numbers = read_witness(source, "backward", returned)
        if fault := source.witness_fault(numbers):
            raise Misbehaved(f"in its witness, {fault}")
        return replace(found, witness=source.named(numbers), numbers=numbers)


@contextmanager
def _blaming(reduction: Reduction[Any], role: str, seconds: float | None = None) -> Iterator[None]:
    """Watch a reduction's code. What it raises is bad input, since no answer rests on it."""
    try:
        with guarded(role, seconds):
            yield
    except Misbehaved as error:
        if isinstance(cause := error.__cause__, InputError | MemoryError):
            raise cause from None
        raise InputError(f"the reduction {reduction.name} is faulty: {error}") from cause


def _rank(target: Ranking, method: str, deadline: Deadline, needs_best: bool = False) -> Answer:
    solution = _as_exact_cover(target.instance, deadline) if method == "auto" else None
    if solution is None and (left := deadline.remaining):
        time_limit = None if deadline == NO_DEADLINE else left
        solution = solvers.solve(target.instance, method, time_limit=time_limit, explain=False)
    elif solution is None:
        late = "the time limit passed before the instance was built"
        solution = Solution("unknown", method, message=late)
    ranking, is_settled = solution.ranking, solution.status in ("optimal", "infeasible")
    if ranking is not None and target.goal is not None and target.witness_fault(ranking):
        ranking = None
    is_known = is_settled or (ranking is not None and not needs_best)
    return Answer(
        answer=(ranking is not None) if is_known else None,
        witness=None,
        instance=target.instance,
        solution=solution,
        target_witness=ranking,
        method=solution.method,
        exact=bool(solution.exact),
        message=solution.message,
    )


@interruptible()
def _decide(reduction: Reduction[Any], target: Source, deadline: Deadline) -> Answer:
    name = type(target).__name__
    deadline.check()
    _require_few_parts(target)
    with _blaming(reduction, f"{name}.z3_encoding"):
        method = target.quick_method()
        encoding = None if method or target.maximises else encoded(target)
    if encoding is None:
        method = method or "brute force"
        seconds = None if deadline == NO_DEADLINE else deadline.remaining
        with _blaming(reduction, f"{name}.witnesses", seconds):
            every = map(list, target.witnesses())
            witness = max(every, key=len, default=None) if target.maximises else next(every, None)
    else:
        method, witness = _by_solvers(encoding, deadline)
    with _blaming(reduction, f"{name}.witness_fault"):
        fault = None if witness is None else target.witness_fault(witness)
    if fault:
        blame = InternalError if is_built_in(type(target)) else InputError
        raise blame(f"{method} finds a witness of {name} that witness_fault refuses: {fault}")
    return Answer(
        answer=witness is not None,
        witness=None,
        instance=None,
        solution=None,
        target_witness=witness,
        method=method,
        exact=method != "milp",
    )


def _require_few_parts(target: Source) -> None:
    """A file of a few bytes can claim millions of variables, or a clique among many vertices."""
    sizes = list(target.size_measures().values())
    if isinstance(target, Clique):  # its encoding has a row for each pair that is no edge
        sizes.append(target.graph.vertices**2 // 20)
    if max(sizes, default=0) > _MAX_PARTS:
        raise LimitReached(f"the target is too large for Z3, with more than {_MAX_PARTS:,} parts")


def _by_solvers(encoding: Encoded, deadline: Deadline) -> tuple[str, list[int] | None]:
    """Which solver settled a question, and its witness."""
    program = encoding.program
    if program is None or not _suits_highs(program):
        return "z3", next(witnesses_by_z3(encoding, deadline), None)
    try:
        return "z3", next(witnesses_by_z3(encoding, deadline, _Z3_EFFORT), None)
    except LimitReached:
        return "milp", _by_highs(program, deadline)


def _suits_highs(program: CountProgram) -> bool:
    """Whether it has a large count, and all its rows are plain counts, known at the start."""
    if program.broken_rows is not None or any(row.weights is not None for row in program.rows):
        return False
    return any(max(row.least, row.most or 0) > 1 for row in program.rows)


def _by_highs(program: CountProgram, deadline: Deadline) -> list[int] | None:
    model = Program()
    x = model.variables([0] * program.variables, 1)
    for literals, least, most, _ in program.rows:
        negated = [-literal - 1 for literal in literals if literal < 0]
        highest = len(literals) if most is None else min(most, len(literals))
        row = model.rows(least - len(negated), highest - len(negated))
        model.add(row, x[[literal - 1 for literal in literals if literal > 0]])
        model.add(row, x[negated], -1)
    found = model.maximise(deadline)
    if found.values is not None:
        return [number for number, y in program.entries if found.values[abs(y) - 1] == (y > 0)]
    if found.status != "infeasible":
        deadline.check()
        raise LimitReached("HiGHS could not settle it")
    return None


@interruptible()
def _as_exact_cover(instance: Instance, deadline: Deadline) -> Solution | None:
    """Settle a gadget that asks for a perfect matching, where HiGHS is slow and Z3 is quick.

    If every item has Δ properties, and their caps add up to Δ for each position, then a ranking
    meets every cap in full; and any items that do so are one for each position.
    """
    n, groups, delta = instance.positions, instance.properties, instance.delta
    if (
        delta < 3
        or any(group.lower or list(group.upper) != [n] for group in groups)
        or sum(group.upper[n] for group in groups) != delta * n
        or Size.of(instance).memberships != delta * instance.items
        or instance != feasibility_instance(instance.items, n, groups, instance.labels)
    ):
        return None
    rows = [(group.items.tolist(), group.upper[n], group.upper[n]) for group in groups]
    full = Encoded.of(CountProgram.choosing(instance.items, rows))
    try:
        ranking = next(witnesses_by_z3(full, deadline, _Z3_EFFORT), None)
    except LimitReached:
        return None
    if ranking is None:
        return Solution("infeasible", "z3", exact=True)
    return Solution("optimal", "z3", exact=True, ranking=ranking, value=0)
