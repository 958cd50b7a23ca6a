"""Rankings as the audit sees them. A search over sets screens each case; Z3 confirms a failure."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from fairgraph.errors import InputError, InternalError
from fairgraph.model import Bound, Instance
from fairgraph.model.numbers import readable, shown
from fairgraph.solvers import solve
from proofs_checks.auditing.accepting import ACCEPT_ALL, MOST_REFUSALS, Acceptance, none_accepted
from proofs_checks.auditing.rankings import steps
from proofs_checks.auditing.rankings.cases import RankingCase
from proofs_checks.auditing.rankings.families import Family
from proofs_checks.auditing.rankings.faults import Guarantee, find_fault
from proofs_checks.auditing.rankings.generation import MOST_ITEMS, numbered_case
from proofs_checks.auditing.rankings.subsets import best_by_subsets
from proofs_checks.auditing.replies import Fault, Reply
from proofs_checks.auditing.report import Failure
from proofs_checks.oracle import best_ranking, certify


@dataclass(frozen=True)
class Rankings:
    """A `Subject`: a family of instances of up to `max_items` items, and a promise on them."""

    family: Family
    promise: Guarantee
    max_items: int
    accepts: Acceptance = ACCEPT_ALL

    def case(self, seed: int, number: int) -> RankingCase:
        for attempt in range(MOST_REFUSALS):
            # Each attempt has a number that no other case's has, and the first has its own.
            case = numbered_case(self.family, seed, number + attempt * 10**9, self.max_items)
            if self.accepts(case):
                return case
        raise none_accepted()

    def admits(self, case: RankingCase) -> bool:
        return self.accepts(case)

    def adopt(self, given: Any) -> RankingCase:
        """From an `Instance`, or its JSON form."""
        instance = Instance.from_dict(given) if isinstance(given, dict) else given
        if not isinstance(instance, Instance) or not instance.items:
            raise InputError(f"expected a fairgraph.Instance with items, not {shown(given)}")
        if objection := self.family.objection(instance):
            raise InputError(f"is not in the family {self.family.name}: {objection}")
        return RankingCase.of(instance)

    def fault(
        self, case: RankingCase, answer: list[int] | None, key: list[int] | None = None
    ) -> Fault | None:
        return find_fault(case.instance(), answer, key or _screened(case), self.promise)

    def size(self, case: RankingCase) -> tuple[object, ...]:
        return steps.size(case)

    def variants(self, case: RankingCase) -> Iterator[RankingCase]:
        return filter(self.accepts, steps.variants(case, self.family))

    def effort(self, case: RankingCase) -> int:
        return 1

    def instance(self, case: RankingCase) -> Instance:
        return case.instance()

    def failure(self, case: RankingCase, reply: Reply) -> "RankingFailure":
        """Judge a faulty reply again, this time by Z3's answer."""
        instance = case.instance()
        optimum = best_ranking(instance)
        fault = reply.fault or find_fault(instance, reply.answer, optimum, self.promise)
        if fault is None:
            raise InternalError(f"a bug in the audit: Z3 finds no fault on {case.to_dict()}")
        conflict = certify(instance).conflict if optimum is None else None
        return RankingFailure(
            instance=instance,
            kind=fault.kind,
            message=fault.message,
            answer=reply.answer,
            printed=reply.printed,
            optimum=optimum,
            conflict=conflict,
            case=case,
        )


@lru_cache(maxsize=4096)  # a class is graded on the same cases
def _screened(case: RankingCase) -> list[int] | None:
    """An optimal ranking. A user's case may be too large for the search over sets."""
    if case.items <= MOST_ITEMS:
        return best_by_subsets(case)
    solution = solve(case.instance(), explain=False)
    if solution.status not in ("optimal", "infeasible"):
        raise InputError(f"a case of {case.items:,} items is too hard to judge: {solution.message}")
    return solution.ranking


@dataclass(frozen=True)
class RankingFailure(Failure):
    """With the `optimum` that Z3 proved or, if there is no ranking, a minimal `conflict`."""

    instance: Instance
    conflict: list[Bound] | None

    def to_dict(self) -> dict[str, Any]:
        conflict = None if self.conflict is None else [bound.to_dict() for bound in self.conflict]
        return super().to_dict() | {"conflict": conflict}

    def saved_as(self) -> tuple[str, str]:
        return ".json", json.dumps(self.instance.to_dict()) + "\n"

    def advice(self, file: str) -> str:
        return f"Saved. To see it solved: fairgraph solve {file}"

    def _evidence(self) -> Iterator[str]:
        instance = self.instance
        for name, value in {"positions": instance.positions, **instance.weights.to_dict()}.items():
            yield f"  {name:<10} {value}"
        for group in instance.properties:
            bounds = "".join(f"; {b}" for b in instance.bounds() if b.property == group.name)
            yield f"  group {group.name:<4} items {group.items.tolist()}{bounds}"
        if self.optimum is not None:
            value = readable(instance.value(self.optimum))
            yield f"Z3 proves that {self.optimum} is optimal, of value {value}."
        else:
            cause = "; ".join(map(str, self.conflict or ())) or "there are too few items"
            yield f"Z3 proves that there is no ranking: {cause}."
