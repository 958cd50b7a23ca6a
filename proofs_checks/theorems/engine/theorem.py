"""How a proof for all sizes becomes a check, of the kind ``induction``."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import wraps

import z3

from fairgraph.errors import InputError
from fairgraph.wording import plural
from proofs_checks.theorems.engine.check import Check, as_check
from proofs_checks.theorems.engine.examples import Example, Values
from proofs_checks.theorems.engine.judge import Credulous, Judge, Refuted
from proofs_checks.theorems.engine.kernel import Rejected
from proofs_checks.theorems.engine.proof import Proof, Script, read_off, written
from proofs_checks.theorems.engine.statement import formal_statement


def theorem(
    results: str = "",
    scope: str = "all values that meet the hypotheses",
    hypotheses: str = "",
    *,
    example: Values | None = None,
    without: Mapping[str, Values] | None = None,
    cited: Mapping[str, str] | None = None,
    discharged: str = "",
) -> Callable[[Script], Check]:
    """Make a proof into a check of the same name. Its docstring is the statement in words.

    The function is handed a `Proof`, and returns a list of its conclusions. Together they must rest
    on exactly the listed hypotheses.

    Parameters
    ----------
    results
        The results that it bears on, as words. A theorem of your own needs none.
    scope
        How far it reaches, in words.
    hypotheses
        The names of its hypotheses, as words.
    example
        A value for each parameter, such that every hypothesis is met. It shows that they do not
        contradict each other. A function is a Python function, or lists that are indexed from 1.
    without
        For a hypothesis, the changes to the example that meet all the others and break a
        conclusion. Dropping one that has no such counterexample leaves the check undecided.
    cited
        The hypotheses that are classical facts taken as given, each with its usual name.
    discharged
        Hypotheses, as words, that a release listed and the proof no longer needs. They can still
        be dropped, and the theorem then holds as before.

    Returns
    -------
    callable
        A decorator, which gives a `Check`.

    Examples
    --------
    >>> @theorem(scope="every k")
    ... def odd_numbers(proof):
    ...     '''The first k odd numbers add up to k².'''
    ...     k = z3.Int("k")
    ...     total = proof.sum("total", [k], 2 * k - 1)
    ...     return [proof.induct("a square", [k], z3.Implies(k >= 0, total(k) == k * k))]
    >>> print(odd_numbers.run().formal)
    Define
      total(K) := Σ(k ∈ 1..K) (2 · k − 1)
    Then
      a square (from no hypothesis):
        ∀ k ∈ ℤ: k ≥ 0 ⟹ total(k) = k · k
    """
    if not all(isinstance(words, str) for words in (results, scope, hypotheses)):
        raise InputError('@theorem takes strings in brackets, as in @theorem(hypotheses="a b")')
    values, changes, cited = example or {}, without or {}, cited or {}
    listed = hypotheses.split()
    if strangers := sorted({*changes, *cited}.difference(listed)):
        raise InputError(f"@theorem speaks of {', '.join(strangers)}, not listed in hypotheses")
    for name, fact in cited.items():
        scope += f"; takes as given {fact} (the hypothesis {name})"

    def decorate(script: Script) -> Check:
        @wraps(script)
        def body(judge: Judge) -> None:
            dropped = [name for name in listed if not judge.assumes(name)]
            if dropped and judge.export:  # Write every obligation, not only those before a gap.
                scribe = Credulous(judge.deadline, dropped)
                scribe.export, judge.export = judge.export, None
                written(script, Proof(scribe))
            for name in dropped:
                if name in changes:
                    _refute(judge, read_off(script, ()), dropped, {**values, **changes[name]})
            _establish(judge, written(script, Proof(judge)), set(listed), values)

        check = as_check(body, "induction", results, scope, hypotheses)
        return replace(
            check, cited=tuple(cited.values()), discharged=tuple(discharged.split()), _script=script
        )

    return decorate


def _establish(judge: Judge, proof: Proof, hypotheses: set[str], values: Values) -> None:
    """The kernel has accepted every step. See that the theorem says what it claims to."""
    conclusions = proof.kernel.conclusions
    if wrong := hypotheses ^ {name for fact in conclusions for name in fact.rests_on}:
        raise Rejected(f"the hypotheses listed and those used differ in {', '.join(sorted(wrong))}")
    if len({each.name for each in conclusions}) < len(conclusions):
        raise Rejected("two conclusions have one name, so the hypotheses of one would go unsaid")
    example = Example(proof, values, judge.deadline)
    for hypothesis in proof.hypotheses:
        if hypothesis.name in hypotheses:
            if not judge.assumes(hypothesis.name) and not z3.is_true(hypothesis.formula):
                raise Rejected(f"{hypothesis.name} is dropped, but the proof still assumes it")
            example.require(hypothesis, judge)
    for conclusion in conclusions:
        if example.breach(conclusion) is not None:
            raise Rejected(f"the example breaks '{conclusion.name}'")
    judge.proved = {each.name: tuple(sorted(each.rests_on)) for each in conclusions}
    judge.formal = formal_statement(proof.kernel)
    judge.finding = (
        f"the kernel accepts {plural(proof.lemmas, 'lemma')}, {proof.inductions} by induction, "
        "and an example meets the hypotheses"
    )


def _refute(judge: Judge, proof: Proof, dropped: Sequence[str], values: Values) -> None:
    """Raise `Refuted` if some values break a conclusion, and meet what is left of its premises."""
    example, faults = Example(proof, values, judge.deadline), []
    for conclusion in proof.kernel.conclusions:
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
