"""A family of flow problems as an audit or an assignment sees it."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fairgraph.errors import InputError, InternalError
from fairgraph.model.numbers import require_choice
from proofs_checks.auditing.flows import steps
from proofs_checks.auditing.flows.adopting import adopted
from proofs_checks.auditing.flows.cases.networks import Network
from proofs_checks.auditing.flows.cases.reading import StatedFlow
from proofs_checks.auditing.flows.failure import FlowFailure
from proofs_checks.auditing.flows.families import FlowFamily
from proofs_checks.auditing.flows.faults import (
    DEFAULT_TOLERANCE,
    AnswerKey,
    find_fault,
    key_of,
    verdict_on_flow,
)
from proofs_checks.auditing.flows.ideas.catalogue import ideas_of, numbered_case
from proofs_checks.auditing.flows.ideas.drawing import Idea
from proofs_checks.auditing.flows.scope import Scope
from proofs_checks.auditing.replies import Fault, Reply

_PROMISES = {
    "max-flow": "a maximum flow",
    "min-cut": "a minimum cut",
    "matching": "a largest matching",
    "assignment": "a cheapest assignment",
}


@dataclass(frozen=True)
class Flows:
    """A `Subject`: the networks in some `scope`. The `tolerance` is for costs that are floats."""

    scope: Scope
    tolerance: Fraction = DEFAULT_TOLERANCE

    @property
    def family(self) -> FlowFamily:
        """What the solver may assume, and how it is called."""
        return self.scope.family

    @property
    def promise(self) -> str:
        min_cost = "a cheapest flow" if self.family.has_supplies else "a cheapest maximum flow"
        promise = _PROMISES.get(self.family.problem, min_cost)
        if "float-costs" in self.family.extras:
            return f"{promise}, within a tolerance of {float(self.tolerance):g} for float costs"
        return promise

    @property
    def ideas(self) -> dict[str, Idea]:
        """What a solver must get right, by name, in the order of an assignment's parts."""
        return {idea.name: idea for idea in ideas_of(self.scope)}

    def cases_for(self, idea: str, seed: object) -> list[Network]:
        """The cases that test one idea. There are none if the scope leaves no room for it."""
        require_choice("idea", idea, self.ideas)
        return self.ideas[idea].cases(self.scope, seed)

    def case(self, seed: int, number: int) -> Network:
        return numbered_case(self.scope, seed, number)

    def adopt(self, given: Any) -> Network:
        """From what a solver would be called with."""
        case = adopted(given, self.family)
        if objection := self.family.objection(case):
            raise InputError(f"is not in the family {self.family.name}: {objection}")
        return case

    def admits(self, case: Network) -> bool:
        return self.scope.admits(case)

    def key(self, case: Network) -> AnswerKey:
        """A case's answer, worked out once for all who are to be judged on it."""
        return key_of(case)

    def right_answer(self, case: Network, key: AnswerKey | None = None) -> Any:
        """What a right function returns, in its fullest form."""
        key = key or key_of(case)
        if key.flow is None:
            return case.written(None)
        return case.written(StatedFlow(key.flow, key.cost, key.value, tuple(key.cut or ())))

    def fault(
        self, case: Network, answer: StatedFlow | None, key: AnswerKey | None = None
    ) -> Fault | None:
        return find_fault(case, answer, key, self.tolerance)

    def size(self, case: Network) -> tuple[object, ...]:
        return steps.size(case)

    def effort(self, case: Network) -> int:
        return 1 + len(case.arcs) // 50

    def variants(self, case: Network) -> Iterator[Network]:
        return steps.variants(case, self.scope)

    def instance(self, case: Network) -> Network:
        """With the maximum flow as its supply, so that its file is the same problem."""
        return case if case.terminals is None else case.sending(key_of(case).value or 0)

    def failure(self, case: Network, reply: Reply) -> FlowFailure:
        key, answer = key_of(case), reply.answer
        fault = reply.fault or self.fault(case, answer, key)
        if fault is None:
            raise InternalError(f"a bug in the audit: there is no fault on {case}")
        cut = cycle = path = None
        if key.cut is not None and (key.flow is None or not self.family.has_costs):
            cut = list(key.cut)
        if fault.kind in ("suboptimal", "not-maximum") and answer.flow is not None:
            verdict = verdict_on_flow(case, answer, key)
            if verdict.cycle:
                cycle = [move.tail for move in verdict.cycle]
            if verdict.path:
                path = [verdict.path[0].tail, *(move.head for move in verdict.path)]
        return FlowFailure(
            instance=self.instance(case),
            kind=fault.kind,
            message=fault.message,
            answer=answer,
            printed=reply.printed,
            optimum=None if key.flow is None else list(map(int, key.flow)),
            key=key,
            cut=cut,
            cycle=cycle,
            path=path,
            case=case,
        )
