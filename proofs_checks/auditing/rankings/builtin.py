"""Our own methods against Z3, which here solves every case and not only the one reported."""

from collections import Counter
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any

from fairgraph.certificates import check
from fairgraph.errors import InternalError
from fairgraph.model import Instance, Solution
from fairgraph.solvers import METHODS, solve
from fairgraph.solvers.rounded import most_violation
from fairgraph.usercode import describe_error
from fairgraph.workers import results_in_order
from proofs_checks.auditing.rankings.cases import RankingCase
from proofs_checks.auditing.rankings.families import FAMILIES, family_named
from proofs_checks.auditing.rankings.faults import Guarantee, find_fault
from proofs_checks.auditing.rankings.generation import numbered_case, read_max_items
from proofs_checks.auditing.rankings.subject import Rankings
from proofs_checks.auditing.replies import Fault, Reply, failed, hang
from proofs_checks.auditing.report import Failure
from proofs_checks.auditing.shrinking import shrink
from proofs_checks.oracle import best_ranking, certify

DEFAULT_CASES = 100
_BATCH = 10
_SECONDS = 60

_ONE_SIDED = ("disjoint-upper", "disjoint-lower", "shares")
_DISJOINT = (*_ONE_SIDED, "disjoint")
_MONGE = tuple(name for name, family in FAMILIES.items() if family.monge)
# A method that is not named here must answer in every family, so a new one cannot go unchecked.
_FAMILIES_OF = {
    "prefix": _DISJOINT,
    "flow": _DISJOINT,
    "flow-igraph": _DISJOINT,
    "lp": _DISJOINT,
    "greedy": _ONE_SIDED,
    "dp": _MONGE,
    "pruned-dp": _MONGE,
    "rounded": _MONGE,
    "approx": ("abundant",),
}


@dataclass(frozen=True)
class MethodResult:
    """How one method fared: the cases that it was given, and the first that it got wrong."""

    method: str
    families: list[str]
    cases: int
    failure: Failure | None

    def to_dict(self) -> dict[str, Any]:
        """A member of ``methods`` in the JSON of ``fairgraph audit --builtin``."""
        return {
            "method": self.method,
            "families": self.families,
            "cases": self.cases,
            "counterexample": None if self.failure is None else self.failure.instance.to_dict(),
            "failure": None if self.failure is None else self.failure.to_dict(),
        }


def audit_builtin(
    families: list[str],
    cases: int,
    seed: int,
    max_items: int,
    executor: Executor | None,
    progress: Callable[[int], None],
) -> list[MethodResult]:
    """Put `cases` cases of each family to every method that covers it."""
    batches = [
        (family_named(name).name, range(start, min(start + _BATCH, cases)))
        for name in families
        for start in range(0, cases, _BATCH)
    ]
    run = partial(_run_batch, seed, read_max_items(max_items))
    tried: Counter[str] = Counter()
    failures: dict[str, Failure] = {}
    for (family, numbers), wrong in zip(
        batches, results_in_order(run, batches, executor), strict=True
    ):
        tried.update(dict.fromkeys(_methods_for(family), len(numbers)))
        for method, case in wrong:
            if method not in failures:
                failures[method] = _reduce(method, family, case)
        progress(len(numbers))
    return [
        MethodResult(
            method,
            [family for family in families if method in _methods_for(family)],
            tried[method],
            failures.get(method),
        )
        for method in METHODS
        if tried[method]
    ]


def _methods_for(family: str) -> list[str]:
    return [method for method in METHODS if family in _FAMILIES_OF.get(method, FAMILIES)]


def _promise(method: str, instance: Instance) -> Guarantee:
    if method == "approx":
        return Guarantee(ratio=None, violation=Fraction(2))
    if method == "rounded":
        return Guarantee(slack=most_violation(instance))
    return Guarantee()


def _run_batch(
    seed: int, max_items: int, batch: tuple[str, range]
) -> list[tuple[str, RankingCase]]:
    family, numbers = batch
    cases = (numbered_case(FAMILIES[family], seed, number, max_items) for number in numbers)
    return [(method, case) for case in cases for method in _wrong(_methods_for(family), case)]


def _wrong(methods: list[str], case: RankingCase) -> dict[str, Reply]:
    """The replies of those methods that get a case wrong."""
    instance = case.instance()
    best = best_ranking(instance)
    return {
        method: reply
        for method in methods
        if (reply := _reply(method, instance)).fault
        or find_fault(instance, reply.answer, best, _promise(method, instance))
    }


def _reduce(method: str, family: str, found: RankingCase) -> Failure:
    subject = Rankings(FAMILIES[family], Guarantee(), found.items)
    case, finished = shrink(found, subject, lambda case: bool(_wrong([method], case)))
    subject = replace(subject, promise=_promise(method, case.instance()))
    failure = subject.failure(case, _reply(method, case.instance()))
    return replace(failure, shrunk=finished, original=found.instance())


def _reply(method: str, instance: Instance) -> Reply:
    try:
        solution = solve(instance, method, time_limit=_SECONDS)
    except InternalError:  # a lost worker says nothing of the method
        raise
    except Exception as error:
        return failed("crash", f"raises {describe_error(error)}")
    if solution.status == "unknown":
        return hang(_SECONDS, f": {solution.message}")
    if flaw := _flaw_in_evidence(instance, solution):
        return Reply(solution.ranking, Fault("false-evidence", f"gives false evidence: {flaw}"))
    return Reply(solution.ranking)


def _flaw_in_evidence(instance: Instance, solution: Solution) -> str | None:
    """What is wrong with the stated value, certificate or conflict, beyond the ranking itself."""
    verdict = check(instance, solution)
    if not (verdict or verdict.violations or verdict.undecided):
        return verdict.reasons[0]
    if solution.status == "infeasible":
        judgement = certify(instance, solution)
        if judgement.status == "refuted" and judgement.ranking is None:
            return judgement.message
    return None
