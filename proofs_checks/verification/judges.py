"""Who decides a target: its problem's quick method, if there is one, and otherwise Z3.

Brute force takes the targets that are tiny or have no encoding.
"""

import math
import pickle
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import count, islice, permutations

import cloudpickle

from fairgraph import solvers
from fairgraph.errors import InputError, InternalError
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model import Instance
from proofs_checks.oracle import Undecided, best_ranking
from proofs_checks.oracle.encoding import Encoding
from proofs_checks.oracle.search import Query
from proofs_checks.verification.watching import trusted
from reductions import Ranking, Source
from reductions.problems.base import is_built_in
from reductions.reduction import read_witness
from reductions.search import Encoded, encoded, witnesses_by_z3
from reductions.structures.lists import subsets

# Trying every choice among this many is quicker than starting Z3.
_TINY = 8
# A ranking of up to this many positions is tried in every order.
_MAX_PERMUTED = 3
# What the target of a source past the exhaustive ones may cost: in Z3's own steps, in the cells of
# a ranking whose order matters, and in the calls of brute force. None varies with the machine.
_Z3_EFFORT = 3_000_000
_MAX_CELLS = 1200
_BRUTE_CALLS = 1_000_000


class TooHard(Exception):
    """A question is past what is spent on a source that is not one of the exhaustive ones."""


@dataclass(frozen=True)
class Listing:
    """Some witnesses of a question, whether there are no others, and who says so.

    Two rankings of the same items count as one.
    """

    witnesses: list[list[int]]
    complete: bool
    by: str


def list_witnesses(question: Source, most: int, seconds: float, at_any_cost: bool) -> Listing:
    """Up to `most` witnesses, each checked. If the problem maximises, a longest comes first.

    Raises
    ------
    LimitReached
        If the seconds pass.
    TooHard
        If it would cost too much, unless it is wanted `at_any_cost`.
    """
    search = _search_ranking if isinstance(question, Ranking) else _search
    return search(question, most, seconds, at_any_cost)


def _search(question: Source, most: int, seconds: float, at_any_cost: bool) -> Listing:
    # One more than is wanted shows whether those are all, which a bare answer does not need.
    asked = most + 1 if most > 1 else 1
    by, found = "Z3", []
    try:
        by, witnesses = _judge(question, asked, seconds, at_any_cost)
        for witness in islice(witnesses, asked):
            found.append(witness)
        is_complete = len(found) < asked
    except LimitReached:
        if at_any_cost:
            raise
        if not found:
            raise TooHard from None
        is_complete = False
    if by == "Z3":
        for witness in found:
            if fault := fault_in(question, witness, seconds):
                raise misjudged(question, f"Z3 finds {witness}, but witness_fault says: {fault}")
    return Listing(found[:most], is_complete, by)


def _judge(
    question: Source, asked: int, seconds: float, at_any_cost: bool
) -> tuple[str, Iterable[list[int]]]:
    """Who searches, and the witnesses that it finds."""
    name, deadline = type(question).__name__, Deadline.after(seconds)
    with trusted(f"{name}.quick_method", seconds):
        method = question.quick_method()
    if method is not None:
        return method, own_witnesses(question, asked, seconds)

    with trusted(f"{name}.z3_encoding", seconds):
        encoding = None if question.maximises else encoded(question)
    if encoding is None and isinstance(question, Ranking):
        return "Z3", _rankings(question, deadline, at_any_cost)
    if encoding is None and at_any_cost:
        return "brute force", own_witnesses(question, asked, seconds)
    if encoding is None:
        return "brute force", cheap_witnesses(question, asked, seconds)
    if encoding.program is not None and len(encoding.entries) <= _TINY:
        return "brute force", _every_choice(question, encoding)
    return "Z3", witnesses_by_z3(encoding, deadline, 0 if at_any_cost else _Z3_EFFORT)


def _every_choice(question: Source, encoding: Encoded) -> Iterator[list[int]]:
    """What Z3 would list, which may include witnesses that are longer than they need be."""
    numbers = [number for number, _ in encoding.entries]
    sizes = [question.instance.positions] if isinstance(question, Ranking) else None
    choices = (tuple(numbers[i] for i in chosen) for chosen in subsets(len(numbers), sizes))
    for choice in dict.fromkeys(choices):
        if not question.witness_fault(choice):
            yield list(choice)


# Many sources share one instance.
_search_ranking = lru_cache(maxsize=1024)(_search)


@contextmanager
def _few_calls() -> Iterator[None]:
    """Stop a search after so many calls. Unlike an alarm, this works in every thread."""
    calls, previous = count(), sys.getprofile()

    class Spent(BaseException):
        """Not an `Exception`, so that the watch on users' code lets it pass."""

    def counted(*event: object) -> None:
        if next(calls) > _BRUTE_CALLS:
            raise Spent

    try:
        sys.setprofile(counted)
        yield
    except Spent:
        raise TooHard from None
    finally:
        sys.setprofile(previous if callable(previous) else None)


def content(question: Source) -> bytes:
    """All that a question holds, to measure it or to tell it from others."""
    try:
        held = question.to_dict() if is_built_in(type(question)) else vars(question)
        return bytes(cloudpickle.dumps(held))
    except (pickle.PicklingError, TypeError):
        return ascii(question).encode()


def misjudged(question: Source, evidence: str) -> Exception:
    """The error for a problem that contradicts itself, which is no finding about a reduction."""
    blame = InternalError if is_built_in(type(question)) else InputError
    return blame(f"{type(question).__name__} contradicts itself on {question}: {evidence}")


def fault_in(question: Source, witness: list[int], seconds: float) -> str | None:
    """What the question's own `witness_fault` says."""
    with trusted(f"{type(question).__name__}.witness_fault", seconds):
        return question.witness_fault(list(witness))


def own_witnesses(question: Source, most: int, seconds: float) -> list[list[int]]:
    """The first few of a question's own `witnesses`, checked; the longest, if it maximises."""
    name = f"{type(question).__name__}.witnesses"
    with trusted(name, seconds):
        every = (read_witness(question, name, witness) for witness in question.witnesses())
        if question.maximises:
            found = sorted(every, key=len, reverse=True)[:most]
        else:
            found = list(islice(every, most))
    with trusted(f"{type(question).__name__}.witness_fault", seconds):
        faults = [(witness, question.witness_fault(list(witness))) for witness in found]
    for witness, fault in faults:
        if fault:
            raise misjudged(question, f"it lists {witness}, but witness_fault says: {fault}")
    return found


def cheap_witnesses(question: Source, most: int, seconds: float) -> list[list[int]]:
    """`own_witnesses`, or `TooHard` if they take more than about a second's work."""
    with _few_calls():
        return own_witnesses(question, most, seconds)


def _require_few_cells(instance: Instance, at_any_cost: bool) -> None:
    if not at_any_cost and instance.items * instance.positions > _MAX_CELLS:
        raise TooHard


def _rankings(question: Ranking, deadline: Deadline, at_any_cost: bool) -> Iterator[list[int]]:
    """By the oracle's encoding, which knows positions: one for each set of items with any."""
    instance, below_goal = question.instance, None
    _require_few_cells(instance, at_any_cost)
    if question.goal is not None:
        # Every value is a multiple of this step, and so is the goal.
        denominators = (weight.denominator for row in instance.weights.matrix() for weight in row)
        below_goal = question.goal - Fraction(1, math.lcm(question.goal.denominator, *denominators))
    encoding = Encoding(instance)
    query = Query(encoding, encoding.assertions(instance.bounds(), below_goal), deadline)
    while (ranking := query.find()) is not None:
        yield ranking
        query.require(encoding.leaves_out_one_of(ranking))


@lru_cache(maxsize=1024)
def optimal_ranking(instance: Instance, seconds: float, at_any_cost: bool) -> list[int] | None:
    """The best ranking, by Z3."""
    _require_few_cells(instance, at_any_cost)
    return best_ranking(instance, time_limit=seconds)


def with_other_forms(
    question: Source, witnesses: list[list[int]], seconds: float
) -> list[list[int]]:
    """Some witnesses, and then other ways to write them, since a map may lean on their order."""
    forms = list(witnesses)
    with trusted(f"{type(question).__name__}.equivalent_witnesses", seconds):
        for witness in witnesses:
            forms += question.equivalent_witnesses(witness)
    return forms


def other_orders(question: Ranking, ranking: list[int]) -> list[list[int]]:
    """Some feasible rearrangements of a ranking, since `backward` may lean on the order."""
    if len(ranking) <= _MAX_PERMUTED:
        orders = list(map(list, permutations(ranking)))
    else:
        orders = [ranking[::-1], sorted(ranking), sorted(ranking, reverse=True)]
        # Where bounds tie items to positions, a swap of neighbours is likeliest to stay feasible.
        orders.append([ranking[1], ranking[0], *ranking[2:]])
        orders.append([*ranking[:-2], ranking[-1], ranking[-2]])
    if question.as_program() is not None:  # then the order does not matter
        return orders
    return [order for order in orders if not question.witness_fault(order)]


@lru_cache(maxsize=1024)
def agreeing_methods(
    question: Ranking, is_yes: bool, best: tuple[int, ...] | None, seconds: float
) -> list[str]:
    """Hold `auto`, and `milp`, which it takes for large gadgets, to the verdict on an instance.

    Raises
    ------
    InternalError
        If one disagrees: that is a fault of fairgraph, and none of the reduction.
    """
    instance, methods = question.instance, list[str]()
    for method in ("auto", "milp"):
        if method not in methods:
            solution = solvers.solve(instance, method, time_limit=seconds, explain=False)
            if solution.status not in ("optimal", "infeasible"):
                raise Undecided(f"{solution.method}: {solution.message}")
            ranking = solution.ranking
            says_yes = ranking is not None and not question.witness_fault(ranking)
            if says_yes != is_yes or (best and solution.value != instance.value(best)):
                raise InternalError(
                    f"the method {solution.method} says {solution.status}, with the ranking "
                    f"{ranking}, and the verifier disagrees, on the instance with {question}"
                )
            methods.append(solution.method)
    return methods
