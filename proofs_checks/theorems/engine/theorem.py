"""How a proof for all sizes becomes a check, of the kind ``induction``."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, wraps
from typing import TypeAlias

import z3

from fairgraph.limits import Deadline
from fairgraph.smt import Undecided
from fairgraph.wording import plural
from proofs_checks.theorems.engine.check import Check, declare
from proofs_checks.theorems.engine.examples import Example, Values
from proofs_checks.theorems.engine.judge import Judge, Refuted
from proofs_checks.theorems.engine.kernel import Fact, Rejected
from proofs_checks.theorems.engine.proof import Proof
from proofs_checks.theorems.engine.strict import strict_terms

Script: TypeAlias = Callable[[Proof], Sequence[Fact]]
Statements: TypeAlias = tuple[Proof, Sequence[Fact]]


def theorem(
    results: str,
    scope: str,
    hypotheses: str,
    *,
    example: Values,
    without: Mapping[str, Values] | None = None,
    cited: Mapping[str, str] | None = None,
) -> Callable[[Script], Check]:
    """Make a proof into a check of the same name. Its docstring is the statement.

    The function returns its conclusions, which must rest on exactly the listed hypotheses.

    Parameters
    ----------
    results, scope, hypotheses
        As for `declare`.
    example
        Values of the parameters that meet every hypothesis.
    without
        For a hypothesis, the changes to the example that meet all the others and break a
        conclusion. Dropping one that has no such counterexample leaves the check undecided.
    cited
        The hypotheses that are classical facts taken as given, each with its usual name.
    """
    for name, fact in (cited or {}).items():
        scope += f"; takes as given {fact} (the hypothesis {name})"
    counterexamples = {name: {**example, **changes} for name, changes in (without or {}).items()}

    def as_check(script: Script) -> Check:
        @cache
        def stated() -> Statements:
            proof = Proof(_Credulous(Deadline()), unfolds=False)
            with strict_terms():
                return proof, script(proof)

        @wraps(script)
        def body(judge: Judge) -> None:
            dropped = [name for name in hypotheses.split() if not judge.assumes(name)]
            try:
                if dropped and judge.export:  # Write every obligation, not only those before a gap.
                    scribe = _Credulous(judge.deadline, dropped)
                    scribe.export, judge.export = judge.export, None
                    script(Proof(scribe))
                for name in filter(counterexamples.__contains__, dropped):
                    _refute(judge, stated(), dropped, counterexamples[name])
                _establish(judge, script, set(hypotheses.split()), example)
            except Rejected as gap:
                raise Undecided(f"{gap}, so nothing is proved") from None

        check = declare("symbolic", results, scope, hypotheses)(body)
        return replace(check, kind="induction", cited=tuple((cited or {}).values()))

    return as_check


def _establish(judge: Judge, script: Script, hypotheses: set[str], values: Values) -> None:
    proof = Proof(judge)
    conclusions = script(proof)
    if not conclusions or not all(map(proof.kernel.made, conclusions)):
        raise Rejected("a conclusion does not come from the kernel")
    if wrong := hypotheses ^ {name for fact in conclusions for name in fact.rests_on}:
        raise Rejected(f"the hypotheses listed and those used differ in {', '.join(sorted(wrong))}")
    if len({each.name for each in conclusions}) < len(conclusions):
        raise Rejected("two conclusions have one name, so the hypotheses of one would go unsaid")
    example = Example(proof, values)
    for hypothesis in proof.hypotheses:
        if hypothesis.name in hypotheses:
            if not judge.assumes(hypothesis.name) and not z3.is_true(hypothesis.formula):
                raise Rejected(f"{hypothesis.name} is dropped, but the proof still assumes it")
            example.require(hypothesis, judge)
    for conclusion in conclusions:
        if example.breach(conclusion) is not None:
            raise Rejected(f"the example breaks '{conclusion.name}'")
    judge.proved = {each.name: tuple(sorted(each.rests_on)) for each in conclusions}
    judge.finding = (
        f"the kernel accepts {plural(proof.lemmas, 'lemma')}, {proof.inductions} by induction, "
        "and an example meets the hypotheses"
    )


def _refute(judge: Judge, stated: Statements, dropped: list[str], values: Values) -> None:
    """Raise `Refuted` if some values break a conclusion, and meet what is left of its premises."""
    proof, conclusions = stated
    example, faults = Example(proof, values), []
    for conclusion in conclusions:
        if example.breach(conclusion) is None:
            continue
        try:
            for hypothesis in proof.hypotheses:
                if hypothesis.name in conclusion.rests_on.difference(dropped):
                    example.require(hypothesis, judge)
        except Rejected as fault:
            faults.append(fault)
            continue
        shown = ", ".join(f"{k} = {_shown(v)}" for k, v in values.items() if not callable(v))
        raise Refuted(f"it is false that {conclusion.name}, with {shown} (0 where not listed)")
    if faults:
        raise faults[0]


def _shown(value: object) -> str:
    return f"[{', '.join(map(_shown, value))}]" if isinstance(value, list) else str(value)


class _Credulous(Judge):
    """Lets every step pass, to read off what a proof states. Nothing holds on its word."""

    def unsatisfiable(self, step: str, formulas: Sequence[object]) -> bool:
        if self.export:
            self.export(step, self._apart(formulas).sexpr())
        return True
